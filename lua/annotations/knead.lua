---@meta knead
-- Generated from lua/knead/schema by `make docs`.

---@class kn
local kn = {}

---@alias kn.Vector number[]

---The value of `--set name=...`, or else `default`. A setting is read as the type of its default: a
---number (such as `2.5` or `1/120`), `true` or `false`, text, or numbers with commas between them.
---`range`, such as `{ 100, 2000 }`, is that of the studio's slider.
---@generic T
---@param name string
---@param default T
---@param range? number[]
---@return T
function kn.param(name, default, range) end

---@class kn.Scene

---@class (exact) kn.scene_fields
---Output lists them in this order.
---@field bodies kn.Body[]
---The time of one step: how often a host looks. Bodies cut it into substeps. In s. Default: 1 / 60.
---@field step? number
---How long `knead run` runs it. In s. Default: `4`.
---@field duration? number
---Y is up. In m/s². Default: `{0, -9.81, 0}`.
---@field gravity? kn.Vector
---Each a kn.ground, kn.plane or kn.collider. Default: `{}`.
---@field colliders? kn.Collider[]
---What is done to bodies, and when. Default: `{}`.
---@field events? kn.Event[]
---The file that [the studio](studio.md) saves to. It need not exist yet. Default: none.
---@field edits? string
---Bodies that have come to rest stop being stepped. Default: `true`.
---@field sleep? boolean
---What bodies swim in. Default: none.
---@field water? kn.Water
---What blows on them. Default: none.
---@field wind? kn.Wind
---Hands that work puppets and muscles. Default: `{}`.
---@field gloves? kn.Glove[]

---What a scene file returns.
---@param fields kn.scene_fields
---@return kn.Scene
function kn.scene(fields) end

---@class kn.Body

---@class (exact) kn.body_fields
---How a host finds it. Default: "body1", "body2", ....
---@field name? string
---The render mesh. Default: the cage's boundary.
---@field shape? kn.Shape
---About how many vertices the render mesh of a built-in shape has. Default: `6000`.
---@field vertices? integer
---sRGB. A shape's own colour lies over it. Default: one of a palette.
---@field color? string|kn.Vector|(fun(x: number, y: number, z: number): number, number, number)
---What is simulated. The default has 240 nodes with a gait, and 3000 for cloth. Default: `kn.fit
---{}`.
---@field cage? kn.Cage
---How the cage moves. Default: `kn.soft {}`.
---@field material? kn.Material
---Where they overlap, their stretches multiply. Default: `{}`.
---@field muscles? kn.Muscle[]
---Lets it walk or swim by its own muscles. Default: none.
---@field gait? kn.Gait
---Nodes that stay where they are at frame 0, until a host moves them. Default: `{}`.
---@field pins? ((fun(x: number, y: number, z: number): boolean)|kn.Shape|kn.Dabs|kn.VertexColors|kn.ByBone|kn.Pin)[]
---Friction that depends on direction. Default: none.
---@field grip? kn.Grip
---If not, it passes through everything. Default: `true`.
---@field collides? boolean
---Two things collide if each has the other's group in `meets`. The ground and gloves are in 1.
---Default: `1`.
---@field group? integer
---The groups that it collides with. Default: all.
---@field meets? integer[]
---Its parts collide with each other. Default: only for cloth.
---@field self_collision? boolean
---Against other bodies. Default: `0.5`.
---@field friction? number
---Lets it be cut. Default: none.
---@field cutting? kn.Cutting|kn.cutting_fields
---Fills it, as a balloon or a ball is filled. Default: none.
---@field gas? kn.Gas|kn.gas_fields
---Points of its rest frame to follow, in a .csv or from a host. In m. Default: `{}`.
---@field probes? { name: string, point: kn.Vector }[]
---Its shape at frame 0. Default: at rest.
---@field start? (fun(x: number, y: number, z: number): number, number, number)|kn.Pose
---Its rest shape over time. Default: none.
---@field keyframes? kn.Keyframes|kn.keyframes_fields
---Clips for the skeleton of its kn.mesh, one after another. With "host", a program sets its bones.
---`false` says that the mesh's clips are left out on purpose. Default: none.
---@field animation? kn.Clip|kn.Clip[]|"host"|boolean
---How closely it keeps to its keyframes or its animation: 0 is free, 0.5 wobbles three times a
---second, and 1 is exact. Default: 0 for keyframes; by depth over the bones for an animation.
---@field follow? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---The farthest that flesh may stray from its animation. In m. Default: 8% of its longest side.
---@field max_distance? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---Where it goes. Default: none.
---@field trajectory? kn.Trajectory|kn.trajectory_fields
---Shapes that it would rather take, when it must deform. Default: none.
---@field examples? kn.Examples|kn.Examples[]
---Where the origin of its rest frame goes. In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---About that origin: X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---At frame 0. In m/s. Default: `{0, 0, 0}`.
---@field velocity? kn.Vector
---At frame 0, about its centre of mass, on the world's axes. In degrees/s. Default: `{0, 0, 0}`.
---@field spin? kn.Vector
---How far into their time its muscles, keyframes, clips and trajectory start. In s. Default: `0`.
---@field time_offset? number

---One soft body. It needs a `shape`, or a `cage` from a file, or both. Bodies that differ only in
---name, placement, motion, `time_offset` or plain colour are stored once.
---@param fields kn.body_fields
---@return kn.Body
function kn.body(fields) end

---@class kn.Pin

---@class (exact) kn.pin_fields
---How a host finds it. Default: "pin1", "pin2", ....
---@field name? string
---It holds the nodes that are inside.
---@field where (fun(x: number, y: number, z: number): boolean)|kn.Shape|kn.Dabs|kn.VertexColors|kn.ByBone
---The collider that it rides on, or with `bone` the body. Default: nothing, or with `bone` its own
---body.
---@field on? string
---The bone that it rides on. Default: none.
---@field bone? string
---A host may release it from an elastic body. On the implicit path, steps then cost more. Default:
---`false`.
---@field releasable? boolean

---A pin with a name.
---@param fields kn.pin_fields
---@return kn.Pin
function kn.pin(fields) end

---@class kn.Grip

---@class (exact) kn.grip_fields
---Forward, in the rest frame. It rotates with the body.
---@field direction kn.Vector|(fun(x: number, y: number, z: number): number, number, number)
---For sliding along `direction`. Default: `1`.
---@field forward? number
---For sliding against it. Default: `1`.
---@field backward? number
---For sliding across it. Default: `1`.
---@field sideways? number

---Bristles or scales: factors on the friction of each contact, by the way that a place slides.
---@param fields kn.grip_fields
---@return kn.Grip
function kn.grip(fields) end

---@class kn.Cage

---@class (exact) kn.fit_fields
---The budget, met within 30%. Default: `500`.
---@field nodes? integer
---Pieces that are up to this far apart are joined by unseen struts. In m. Default: a tenth of the
---shape's size.
---@field join? number
---The cage is symmetric across this axis, in the middle of the shape. `true` finds the axis, if the
---shape has one. Default: `false`.
---@field mirror? "x"|"y"|"z"|boolean

---A cage made to fit the body's shape. Parts thinner than about half the spacing of the nodes are
---thickened in the cage, and drawn as they are.
---@param fields kn.fit_fields
---@return kn.Cage
function kn.fit(fields) end

---@class (exact) kn.lattice_fields
---Along each axis.
---@field cells kn.Vector

---The box round the body's shape, in cells of five tets. All of the box has mass.
---@param fields kn.lattice_fields
---@return kn.Cage
function kn.lattice(fields) end

---@class (exact) kn.tets_fields
---Relative to the scene.
---@field file string
---Centres it, and scales its longest side to this. In m. Default: the file's own coordinates.
---@field size? number
---The file's upward axis. Default: `"y"`.
---@field up? "y"|"z"

---A cage from a TetGen (.node or .ele), Gmsh (.msh), Medit (.mesh) or VTK (.vtk or .vtu) file. Its
---tets are used as they are, and its other solid cells are split.
---@param fields kn.tets_fields
---@return kn.Cage
function kn.tets(fields) end

---@class kn.Material

---@class (exact) kn.soft_fields
---Its stiffness, as the share by which it gives under its own weight on Earth: of its height on a
---level floor, or of its longest side if it has pins. Default: at most about 0.02.
---@field sag? number
---In place of `sag`, the paper's method. More is stiffer, and costs more. While the body may touch
---something, substeps of the same stiffness stand in for them. Default: stiff enough to stand, and
---at least 4.
---@field iterations? integer
---In each step. Default: as many as its stiffness needs.
---@field substeps? integer
---How fast ripples die away. It never slows flight or spin. In 1/s. Default: `5`.
---@field damping? number
---The same for slow swaying and bouncing, which damping hardly touches. In 1/s. Default: `damping /
---5`.
---@field settling? number
---Below the water's, it floats. In kg/m³. Default: `1000`.
---@field density? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---The strain at which it parts: 0.5 is half as long again. It gives the body `cutting`. Default: it
---never does.
---@field tear? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone

---Shape matching: fast, and stable at any step.
---@param fields kn.soft_fields
---@return kn.Material
function kn.soft(fields) end

---@class (exact) kn.elastic_fields
---A [kind of matter](first-scene.md#choose-what-it-is-made-of) that is right at any size. It gives
---the stiffness, the damping, `poisson` and `yield`, unless you do. Default: none.
---@field preset? "jelly"|"flesh"|"rubber"|"clay"
---Its stiffness, as the share by which it gives under its own weight on Earth: of its height on a
---level floor, or of its longest side if it has pins. Default: at most about 0.02.
---@field sag? number
---Young's modulus. Jelly is about 1e4, and rubber 1e6. In Pa. Default: stiff enough to stand, and
---at least `1e5`.
---@field young? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---Near 0.5, it keeps its volume. Default: `0.3`.
---@field poisson? number
---In place of `poisson`: nearly incompressible, and as easy to bend as it should be. Default:
---`false`.
---@field keep_volume? boolean
---Below the water's, it floats. In kg/m³. Default: `1000`.
---@field density? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---Rayleigh's. `mass` slows all motion, as air does; `stiffness` calms only wobbles. In 1/s, s.
---Default: that of a rubber toy.
---@field damping? { mass?: number, stiffness?: number }
---In each step. Default: as many as its stiffness needs.
---@field substeps? integer
---On the implicit path, the error that a substep may keep, as a share of what forces move the nodes
---by in it. Default: `0.05`.
---@field tolerance? number
---On the implicit path, the most that a substep may take. Default: `12`, or `100` with a preset.
---@field iterations? integer
---A factor on the stiffness that `sag` or `young` gives, for softer and firmer parts. Default: 1.
---@field stiffening? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---The strain past which it keeps its new shape, as [clay](clay.md) does. Default: it never does.
---@field yield? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---How fast it gives way past `yield`. In 1/s. Default: at once.
---@field creep? number
---The most strain that it keeps. At 2, it may become three times as long or as flat. Default: `2`.
---@field yield_limit? number
---The strain at which it parts: 0.5 is half as long again. It gives the body `cutting`. Default: it
---never does.
---@field tear? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone

---Neo-Hookean finite elements. Its stiffness is physical, whatever the cage and the step.
---@param fields kn.elastic_fields
---@return kn.Material
function kn.elastic(fields) end

---@class (exact) kn.cloth_fields
---Gives the next three. Default: `"cotton"`.
---@field preset? "silk"|"cotton"|"wool"|"denim"|"leather"|"paper"|"latex"
---In kg/m². Default: `0.15` for cotton.
---@field weight? number
---Peirce's. A strip that overhangs by twice this droops by 41.5 degrees. In m. Default: `0.02` for
---cotton.
---@field bending_length? number
---Its stiffness on the bias, as a share of that along the yarns. A film has 1. Default: `0.03` for
---cotton.
---@field shear? number
---Its tension over its strain, along the warp and the weft. In N/m. Default: it stretches by 1.5%
---as it hangs.
---@field stiffness? number
---How fast its swaying dies away, besides by the air. In 1/s. Default: `2`.
---@field damping? number
---A factor on the push of the air, which cloth feels even with no wind. Default: `1`.
---@field drag? number
---The strain at which it parts: 0.5 is half as long again. It gives the body `cutting`. Default: it
---never does.
---@field tear? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone

---A [sheet that drapes](cloth.md). Its cage is of triangles, on the surface of its shape.
---@param fields kn.cloth_fields
---@return kn.Material
function kn.cloth(fields) end

---@class kn.Gas

---@class (exact) kn.gas_fields
---It is sealed in. This is its volume in the open air, over the volume at rest. Default: `1`.
---@field amount? number|{ time: number, value: number }[]
---In place of `amount`: gas comes and goes so as to keep this, over the air's. In Pa. Default:
---none.
---@field pressure? number|{ time: number, value: number }[]
---Below the air's 1.2 it lifts. Helium has 0.17. In kg/m³. Default: `1.2`.
---@field density? number

---What fills a closed cloth, or the cavities of a solid.
---@param fields kn.gas_fields
---@return kn.Gas
function kn.gas(fields) end

---@class (exact) kn.modal_fields
---Young's modulus. Jelly is about 1e4, and rubber 1e6. In Pa. Default: `1e5`.
---@field young? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---Near 0.5, it keeps its volume. Default: `0.3`.
---@field poisson? number
---Below the water's, it floats. In kg/m³. Default: `1000`.
---@field density? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---Rayleigh's. `mass` slows all motion, as air does; `stiffness` calms only wobbles. In 1/s, s.
---Default: both 0.
---@field damping? { mass?: number, stiffness?: number }
---How many of the lowest to keep. A cage has three for each free node. Default: `30`.
---@field modes? integer
---Keep large bends from swelling. Default: `false`.
---@field warp? boolean

---Linear finite elements, as a sum of vibrations that are each solved exactly. It is the fastest,
---and is for small bends. It takes no direction.
---@param fields kn.modal_fields
---@return kn.Material
function kn.modal(fields) end

---@class kn.Collider

---@class (exact) kn.ground_fields
---How a host finds it. Default: "collider1", ....
---@field name? string
---Its Y. In m. Default: `0`.
---@field height? number
---Coulomb's coefficient while sliding. Default: `0.6`.
---@field friction? number
---The same, to start sliding. Default: `friction`.
---@field static_friction? number

---A level floor without end.
---@param fields kn.ground_fields
---@return kn.Collider
function kn.ground(fields) end

---@class (exact) kn.plane_fields
---How a host finds it. Default: "collider1", ....
---@field name? string
---As for a body. In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---As for a body. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---Keys for those two. Default: `{}`.
---@field path? { time: number, position?: kn.Vector, rotation?: kn.Vector }[]
---Its path comes back to its start at this time, and repeats. In s. Default: the last key is held.
---@field loop? number
---Start and end at rest. Default: `true`.
---@field ease? boolean
---Coulomb's coefficient while sliding. Default: `0.6`.
---@field friction? number
---The same, to start sliding. Default: `friction`.
---@field static_friction? number
---Two things collide if each has the other's group in `meets`. The ground and gloves are in 1.
---Default: `1`.
---@field group? integer
---The groups that it collides with. Default: all.
---@field meets? integer[]
---sRGB. Default: `"#a9adb5"`.
---@field color? string|kn.Vector
---Draw it in pictures. Default: `true`.
---@field visible? boolean

---A wall or a slope without end. Before it is rotated, it faces +Y.
---@param fields kn.plane_fields
---@return kn.Collider
function kn.plane(fields) end

---@class (exact) kn.collider_fields
---@field shape kn.Shape
---About how many other built-in shapes are meshed with. Default: `3000`.
---@field vertices? integer
---With one, it falls, and bodies push it. Its centre is that of its box. In kg. Default: nothing
---moves it.
---@field mass? number
---About its own axes. In kg m². Default: that of a solid; for a mesh, of its box.
---@field inertia? kn.Vector
---At frame 0. In m/s. Default: at rest.
---@field velocity? kn.Vector
---At frame 0. In degrees/s. Default: at rest.
---@field spin? kn.Vector
---How a host finds it. Default: "collider1", ....
---@field name? string
---As for a body. In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---As for a body. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---Keys for those two. Default: `{}`.
---@field path? { time: number, position?: kn.Vector, rotation?: kn.Vector }[]
---Its path comes back to its start at this time, and repeats. In s. Default: the last key is held.
---@field loop? number
---Start and end at rest. Default: `true`.
---@field ease? boolean
---Coulomb's coefficient while sliding. Default: `0.6`.
---@field friction? number
---The same, to start sliding. Default: `friction`.
---@field static_friction? number
---Two things collide if each has the other's group in `meets`. The ground and gloves are in 1.
---Default: `1`.
---@field group? integer
---The groups that it collides with. Default: all.
---@field meets? integer[]
---sRGB. Default: `"#a9adb5"`.
---@field color? string|kn.Vector
---Draw it in pictures. Default: `true`.
---@field visible? boolean

---Anything rigid. A plain sphere, capsule or box is exact.
---@param fields kn.collider_fields
---@return kn.Collider
function kn.collider(fields) end

---@class kn.Water

---@class (exact) kn.water_fields
---The Y of its surface. In m. Default: far above.
---@field level? number
---Air is 1.2. In kg/m³. Default: `1000`.
---@field density? number
---The drag coefficient of a flat plate. Default: `1.2`.
---@field drag? number
---A steady current. In m/s. Default: `{0, 0, 0}`.
---@field flow? kn.Vector

---Buoyancy, and drag along the surface's normals.
---@param fields kn.water_fields
---@return kn.Water
function kn.water(fields) end

---@class kn.Wind

---@class (exact) kn.wind_fields
---Its mean. In m/s.
---@field velocity kn.Vector
---Their speed, as a share of the wind's. Default: `0.4`.
---@field gusts? number
---From one gust to the next. In m. Default: `2`.
---@field size? number
---In kg/m³. Default: `1.2`.
---@field density? number
---The drag coefficient of a flat plate. Default: `1.2`.
---@field drag? number

---Moving air, which drags along the surface's normals.
---@param fields kn.wind_fields
---@return kn.Wind
function kn.wind(fields) end

---@class kn.Event

---@class (exact) kn.grab_fields
---Its name.
---@field body string
---In s. Default: `0`.
---@field time? number
---In the body's rest frame. In m.
---@field point kn.Vector
---Nodes this near are held too. At 0 the body swings freely about the point. In m. Default: two
---edges of its cage.
---@field radius? number
---Where the point is to be, in the world. Default: `{}`.
---@field path? { time: number, position: kn.Vector }[]
---When it lets go. In s. Default: never.
---@field release? number

---Takes hold of a body, and drags it.
---@param fields kn.grab_fields
---@return kn.Event
function kn.grab(fields) end

---@class (exact) kn.attach_fields
---Its name.
---@field body string
---The other's name.
---@field to string
---In s. Default: `0`.
---@field time? number
---In the body's rest frame. In m.
---@field point kn.Vector
---Nodes this near are held too. At 0 the body swings freely about the point. In m. Default: two
---edges of its cage.
---@field radius? number
---When it lets go. In s. Default: never.
---@field release? number

---Attaches a body to another where they then are. Each pulls the other.
---@param fields kn.attach_fields
---@return kn.Event
function kn.attach(fields) end

---@class (exact) kn.cut_fields
---Its name.
---@field body string
---In s. Default: `0`.
---@field time? number
---The middle of the blade, in the world. In m. Default: the body's centre.
---@field point? kn.Vector
---@field normal kn.Vector
---The direction of its length. Default: none.
---@field along? kn.Vector
---In m. Default: no end.
---@field length? number
---In m. Default: no end.
---@field width? number

---Cuts a body by a plane, or by a rectangle in one.
---@param fields kn.cut_fields
---@return kn.Event
function kn.cut(fields) end

---@class kn.Cutting

---@class (exact) kn.cutting_fields
---About how many, right through its middle. Smaller ones take less. Default: `4`.
---@field cuts? number
---Of the cut faces. Default: the body's.
---@field color? string|kn.Vector

---Room for cuts, which every instance reserves.
---@param fields kn.cutting_fields
---@return kn.Cutting
function kn.cutting(fields) end

---@class kn.Shape

---@class (exact) kn.sphere_fields
---In m.
---@field radius number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A ball.
---@param fields kn.sphere_fields
---@return kn.Shape
function kn.sphere(fields) end

---@class (exact) kn.ellipsoid_fields
---In m.
---@field radii kn.Vector
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A ball with a radius for each axis.
---@param fields kn.ellipsoid_fields
---@return kn.Shape
function kn.ellipsoid(fields) end

---@class (exact) kn.box_fields
---From side to side. In m.
---@field size kn.Vector
---The radius of its edges. In m. Default: `0`.
---@field round? number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A box.
---@param fields kn.box_fields
---@return kn.Shape
function kn.box(fields) end

---@class (exact) kn.capsule_fields
---In m.
---@field radius number
---From tip to tip. In m.
---@field length number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A rod with round ends.
---@param fields kn.capsule_fields
---@return kn.Shape
function kn.capsule(fields) end

---@class (exact) kn.cylinder_fields
---In m.
---@field radius number
---From end to end. In m.
---@field length number
---The radius of its edges. In m. Default: `0`.
---@field round? number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A rod with flat ends.
---@param fields kn.cylinder_fields
---@return kn.Shape
function kn.cylinder(fields) end

---@class (exact) kn.torus_fields
---To the middle of its tube. In m.
---@field radius number
---In m.
---@field tube_radius number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A ring.
---@param fields kn.torus_fields
---@return kn.Shape
function kn.torus(fields) end

---@class (exact) kn.lathe_fields
---In m.
---@field profile number[][]
---Join the points by a smooth curve. Default: `false`.
---@field curved? boolean
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---An outline revolved about Y. The outline closes itself: along the axis if both ends are on it,
---and otherwise from its last point to its first.
---@param fields kn.lathe_fields
---@return kn.Shape
function kn.lathe(fields) end

---@class (exact) kn.tube_fields
---Its middle. In m.
---@field path kn.Vector[]
---A list is spread evenly over the points of the path, from first to last. In m.
---@field radius number|number[]
---Join the points by a smooth curve. Default: `true`.
---@field curved? boolean
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A tube along a curve, with round ends.
---@param fields kn.tube_fields
---@return kn.Shape
function kn.tube(fields) end

---@class (exact) kn.mesh_fields
---Relative to the scene.
---@field file string
---Centres it, and scales its longest side to this. In m. Default: the file's own coordinates.
---@field size? number
---The name of an object or a group in the file. Default: all of it.
---@field part? string
---The names of objects or groups to leave out. Default: none.
---@field without? string[]
---The file's upward axis. Default: `"y"`.
---@field up? "y"|"z"
---Whether an FBX's own units and axes are applied first. Default: units unless `size` or `scale` is
---set; axes unless `up` or `rotation` is.
---@field convert? boolean
---If the file has no normals or smoothing groups, edges that bend more are hard. In degrees.
---Default: `40`.
---@field crease? number
---Draw its vertex colours. Turn this off if they are only a mask. Default: `true`.
---@field colors? boolean
---Whether open pieces are filled, or are thin sheets. Default: judged for each piece.
---@field solid? boolean
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A mesh from an OBJ, glTF, GLB, FBX, STL, PLY or OFF file. It may be open or faulty. Of a file
---that kn.tets reads, it is the boundary.
---@param fields kn.mesh_fields
---@return kn.Shape
function kn.mesh(fields) end

---@class (exact) kn.sheet_fields
---In m.
---@field size number[]
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A rectangle in the XY plane, for cloth.
---@param fields kn.sheet_fields
---@return kn.Shape
function kn.sheet(fields) end

---@class (exact) kn.weave_fields
---Warps run along Y. They may cross 40000 times.
---@field threads integer[]
---`colors` repeat from the left. Each is a colour, or `{color, count}`. In m.
---@field warp { diameter: number, spacing: number, colors?: (string|{ [1]: string|kn.Vector, [2]: integer })[] }
---Its `colors` repeat from the top. In m. Default: as the warp.
---@field weft? { diameter: number, spacing: number, colors?: (string|{ [1]: string|kn.Vector, [2]: integer })[] }
---How far a warp rises from under to over. The weft has the rest of both diameters. In m. Default:
---the weft's diameter.
---@field crimp_height? number
---Rows from the top, with 1 where the warp is in front. It repeats. Default: `"plain"`.
---@field draft? "plain"|"twill"|"satin"|"basket"|integer[][]
---Squares along each side of a patch, unless a host asks for another. Default: `4`.
---@field detail? integer
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---Cloth in the XY plane, yarn by yarn. It is the whole of its body's shape.
---@param fields kn.weave_fields
---@return kn.Shape
function kn.weave(fields) end

---@class (exact) kn.union_fields
---@field [integer] kn.Shape
---The width of the blend. In m. Default: `0`.
---@field smooth? number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---What is in any of the shapes.
---@param fields kn.union_fields
---@return kn.Shape
function kn.union(fields) end

---@class (exact) kn.subtract_fields
---@field [integer] kn.Shape
---The width of the blend. In m. Default: `0`.
---@field smooth? number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---The first shape, less the others.
---@param fields kn.subtract_fields
---@return kn.Shape
function kn.subtract(fields) end

---@class (exact) kn.intersect_fields
---@field [integer] kn.Shape
---The width of the blend. In m. Default: `0`.
---@field smooth? number
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---What is in all of the shapes.
---@param fields kn.intersect_fields
---@return kn.Shape
function kn.intersect(fields) end

---@class (exact) kn.transform_fields
---@field [integer] kn.Shape
---Below 0 mirrors it. Default: `1`.
---@field scale? number|kn.Vector
---About X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---sRGB. Default: that of what holds it.
---@field color? string|kn.Vector

---A shape again, with another place or colour.
---@param fields kn.transform_fields
---@return kn.Shape
function kn.transform(fields) end

---@class kn.Muscle

---@class (exact) kn.muscle_fields
---How a host finds it. Default: "muscle1", "muscle2", ....
---@field name? string
---What it does over time.
---@field graph kn.Graph
---The direction of the graph's `along`. Its sign does not matter.
---@field fibers kn.Vector|(fun(x: number, y: number, z: number): number, number, number)|kn.Strokes
---Its gradient, made perpendicular to the fibre, is the direction of `through`. Default: distance
---from the surface.
---@field depth? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---0 is passive; below 0 does the opposite. Default: `1`.
---@field amplitude? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---Places with a higher phase act later. Default: `0`.
---@field phase? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone
---How fast the wave travels through `phase`. In 1/s. Default: `1`.
---@field speed? number
---Lets a bone of the body work it. Default: none.
---@field joint? kn.Joint|kn.joint_fields

---Stretches each place by `graph(time - phase / speed) ^ amplitude`.
---@param fields kn.muscle_fields
---@return kn.Muscle
function kn.muscle(fields) end

---@class kn.Graph

---@class (exact) kn.graph_fields
---In s. Default: `1`.
---@field period? number
---Along the fibre. Default: 1.
---@field along? number[][]|(fun(time: number): number)
---Through the depth. Default: 1.
---@field through? number[][]|(fun(time: number): number)
---Perpendicular to both. Default: 1.
---@field across? number[][]|(fun(time: number): number)
---The channels that are left out share the change that keeps the volume. Default: `false`.
---@field keep_volume? boolean
---The time over which the muscle rises smoothly from rest. In s. Default: `0`.
---@field ease_in? number

---Ratios of length over one period: 0.7 is 30% shorter. Keys are joined by a smooth curve that
---wraps round and never overshoots them. Ratios lie from 0.1 to 10.
---@param fields kn.graph_fields
---@return kn.Graph
function kn.graph(fields) end

---@class kn.Paint

---@class (exact) kn.paint_fields
---@field [integer] [kn.Vector, number]

---Values at a few places, spread through the body by radial basis functions. The field passes
---through each sample and stays between the least and the greatest.
---@param fields kn.paint_fields
---@return kn.Paint
function kn.paint(fields) end

---@class kn.Dabs

---@class (exact) kn.dabs_fields
---@field [integer] { at: kn.Vector, radius: number, value?: number }
---The field where there is no paint. Default: 0, or for `depth` and `follow` the usual value.
---@field under? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.Dabs|kn.VertexColors|kn.ByBone

---Round spots of paint, each over those before it. A dab reaches along the body, never across a
---gap, and changes nothing beyond its `radius`. It fades over the outer 40%, and always covers the
---nearest node. One with no `value` wipes paint away. As a pin, it holds the nodes where the field
---is over 0.5.
---@param fields kn.dabs_fields
---@return kn.Dabs
function kn.dabs(fields) end

---@class kn.VertexColors

---@class (exact) kn.vertex_colors_fields
---Gray is the mean of red, green and blue. Default: `"gray"`.
---@field channel? "red"|"green"|"blue"|"alpha"|"gray"
---The field where the channel is empty. Default: `0`.
---@field low? number
---The field where it is full. Default: `1`.
---@field high? number

---A field from the vertex colours of the body's kn.mesh: each place takes the colour of the nearest
---point on it. As a pin, it holds the nodes where the field is over 0.5.
---@param fields kn.vertex_colors_fields
---@return kn.VertexColors
function kn.vertex_colors(fields) end

---@class kn.Strokes

---@class (exact) kn.strokes_fields
---@field [integer] kn.Vector[]

---Lines drawn on or in the body, either way round. Fibres follow them, and lie in the layers of
---`depth`.
---@param fields kn.strokes_fields
---@return kn.Strokes
function kn.strokes(fields) end

---@class kn.Gait

---@class (exact) kn.gait_fields
---The way that it faces, in its rest frame.
---@field forward kn.Vector
---In its rest frame. Default: `{0, 1, 0}`.
---@field up? kn.Vector
---Where `knead train` keeps what it has found.
---@field file string
---A goal in the world, or keys for one that moves. In m. Default: straight on.
---@field toward? kn.Vector|{ time: number, position: kn.Vector }[]
---The goal comes back to its start at this time, and repeats. In s. Default: the last key is held.
---@field loop? number
---It stops when its centre is this near to the goal. In m. Default: a third of its length.
---@field within? number
---0 stands still, and 1 is as it was trained. Default: `1`.
---@field pace? number
---What training aims for. In m/s. Default: by its size.
---@field speed? number
---Of one stride. In s. Default: found by training.
---@field period? number
---Whether its two sides take turns, as in a trot, or move together, as in a hop. Default: found by
---training.
---@field alternates? boolean
---The most that the muscles which it makes may lengthen or shorten any place by. Default: `2`.
---@field stretch? number
---Parts in which it makes no muscle. Default: none.
---@field passive? (fun(x: number, y: number, z: number): boolean)|kn.Shape|kn.Dabs|kn.VertexColors|kn.ByBone
---How many muscles it makes. With 0, it works the body's own. Default: 12, or 0 if the body has
---muscles.
---@field modes? integer

---Muscles and a rhythm that `knead train` finds. Until then, the creature rests.
---@param fields kn.gait_fields
---@return kn.Gait
function kn.gait(fields) end

---@class kn.Keyframes

---@class (exact) kn.keyframes_fields
---@field [integer] ({ time: number, pose?: (fun(x: number, y: number, z: number): number, number, number)|kn.Pose })
---It comes back to its start at this time, and repeats. In s. Default: the last key is held.
---@field loop? number
---Slow into each key and out of it. Default: `true`.
---@field ease? boolean
---The body relaxes from key to key, or each place goes in a straight line. Default: `"physical"`.
---@field between? "physical"|"linear"

---Rest shapes in time. A key with no pose is the body's own shape, and so is time 0 unless it has a
---key.
---@param fields kn.keyframes_fields
---@return kn.Keyframes
function kn.keyframes(fields) end

---@class kn.Trajectory

---@class (exact) kn.trajectory_fields
---@field [integer] { time: number, position?: kn.Vector, rotation?: kn.Vector }
---1 is exact, and less is a spring. Default: `1`.
---@field strength? number
---Holds its tilt, and leaves it free to turn about the vertical. Default: `false`.
---@field upright? boolean
---Keep to the path that the body takes without its keyframes, for the scene's duration. Keys are
---then offsets from that. Default: `false`.
---@field hold? boolean
---It comes back to its start at this time, and repeats. In s. Default: the last key is held.
---@field loop? number
---Let go after the last key, at its speed. Default: `false`.
---@field release? boolean
---Start and end at rest. Default: `false`.
---@field ease? boolean

---A smooth path for the centre of mass, in the world. `rotation` is in degrees, as the body's; if
---no key has one, the body rotates freely, and likewise for `position`. It starts from where the
---body is placed, unless time 0 has a key.
---@param fields kn.trajectory_fields
---@return kn.Trajectory
function kn.trajectory(fields) end

---@class kn.Clip

---@class (exact) kn.clip_fields
---`knead info` lists them. Default: the file's first.
---@field name? string
---A glTF or an FBX whose bones have the same names. Default: the body's mesh.
---@field file? string
---0 holds its first pose. Default: `1`.
---@field speed? number
---If not, its last pose is held. Default: `true`.
---@field loop? boolean
---Each lap, and the next clip, goes on from where its root motion has led. Default: true only in a
---list of clips.
---@field travel? boolean
---When it begins. In s. Default: when the clip before it has played once.
---@field start? number
---The time in which it takes over from the clip before it. In s. Default: `0.25`.
---@field fade? number

---Plays a clip on the skeleton and the morph targets of the body's kn.mesh.
---@param fields kn.clip_fields
---@return kn.Clip
function kn.clip(fields) end

---@class kn.ByBone

---@class (exact) kn.by_bone_fields
---@field [integer] [string, number]
---For other bones. Default: 0, or for `follow` the usual value.
---@field otherwise? number

---A field from the body's skin weights. A value holds for a bone and for all that hang from it,
---unless they have their own. As a pin, it holds the nodes where it is over 0.5.
---@param fields kn.by_bone_fields
---@return kn.ByBone
function kn.by_bone(fields) end

---@class kn.Joint

---@class (exact) kn.joint_fields
---For an elbow, the forearm.
---@field bone string
---In degrees. Default: `{0, 90}`.
---@field angles? number[]
---At those angles. Default: `{0, 1}`.
---@field gains? number[]

---Sets a muscle's gain by how far a bone has turned against its parent, since the rest pose. The
---gain is level outside the two angles.
---@param fields kn.joint_fields
---@return kn.Joint
function kn.joint(fields) end

---@class kn.Pose

---@class (exact) kn.bend_fields
---From `from` to `to`. In degrees.
---@field angle number
---The way that it runs. Default: `{0, 1, 0}`.
---@field axis? kn.Vector
---The way that the far end goes. Default: `{1, 0, 0}`.
---@field toward? kn.Vector
---A point on the axis. In m. Default: the middle of the body.
---@field through? kn.Vector
---The height along the axis at which it starts. This stays where it is. In m. Default: the body's
---near end.
---@field from? number
---Where it ends. What lies beyond is carried along. In m. Default: its far end.
---@field to? number

---Bends the axis into an arc.
---@param fields kn.bend_fields
---@return kn.Pose
function kn.bend(fields) end

---@class (exact) kn.twist_fields
---From `from` to `to`. In degrees.
---@field angle number
---The way that it runs. Default: `{0, 1, 0}`.
---@field axis? kn.Vector
---A point on the axis. In m. Default: the middle of the body.
---@field through? kn.Vector
---The height along the axis at which it starts. This stays where it is. In m. Default: the body's
---near end.
---@field from? number
---Where it ends. What lies beyond is carried along. In m. Default: its far end.
---@field to? number

---Twists about the axis.
---@param fields kn.twist_fields
---@return kn.Pose
function kn.twist(fields) end

---@class (exact) kn.squash_fields
---Of the length.
---@field ratio number
---It widens as it shortens. Default: `true`.
---@field keep_volume? boolean
---The way that it runs. Default: `{0, 1, 0}`.
---@field axis? kn.Vector
---A point on the axis. In m. Default: the middle of the body.
---@field through? kn.Vector
---The height along the axis at which it starts. This stays where it is. In m. Default: the body's
---near end.
---@field from? number

---Squashes or stretches along the axis.
---@param fields kn.squash_fields
---@return kn.Pose
function kn.squash(fields) end

---@class (exact) kn.taper_fields
---Of the width at `to`.
---@field ratio number
---The way that it runs. Default: `{0, 1, 0}`.
---@field axis? kn.Vector
---A point on the axis. In m. Default: the middle of the body.
---@field through? kn.Vector
---The height along the axis at which it starts. This stays where it is. In m. Default: the body's
---near end.
---@field from? number
---Where it ends. What lies beyond is carried along. In m. Default: its far end.
---@field to? number

---Narrows or widens towards the far end.
---@param fields kn.taper_fields
---@return kn.Pose
function kn.taper(fields) end

---@class (exact) kn.drag_fields
---@field [integer] { from: kn.Vector, to?: kn.Vector }
---Bend space within this of each point instead, as a puppet's handles do. In m. Default: it is
---elastic.
---@field radius? number
---How smooth the basis function is. `c0` has a point at each handle. Default: `"c2"`.
---@field kernel? "c0"|"c2"|"c4"

---Drags points of the body, and the rest follows elastically. `from` is on the body at rest; with
---no `to`, that point is held where it is.
---@param fields kn.drag_fields
---@return kn.Pose
function kn.drag(fields) end

---@class (exact) kn.sculpt_fields
---Relative to the scene.
---@field file string
---The name of an object or a group in the file. Default: all of it.
---@field part? string
---The length of one of the file's units. In m. Default: 1, or that of the shape's own file.
---@field scale? number

---Fits the cage to a copy of the render mesh whose vertices were moved. Where the copy lies and how
---it is rotated do not matter.
---@param fields kn.sculpt_fields
---@return kn.Pose
function kn.sculpt(fields) end

---@class (exact) kn.compose_fields
---@field [integer] ((fun(x: number, y: number, z: number): number, number, number)|kn.Pose)

---Each pose in turn, on what the one before has made.
---@param fields kn.compose_fields
---@return kn.Pose
function kn.compose(fields) end

---@class (exact) kn.sketch_fields
---In the rest frame. Angles are as for `--view`; a camera has perspective. Default: "front".
---@field view? "front"|"back"|"left"|"right"|"top"|"bottom"|number[]|{ eye: kn.Vector, target?: kn.Vector, up?: kn.Vector }
---Right and up from the origin, or from a camera's target. In m. Default: none.
---@field outline? number[][]
---An SVG or a PNG, in place of `outline`. Default: none.
---@field file? string
---The shape or group of an SVG. Default: the topmost shape.
---@field id? string
---Takes the silhouette of all the shapes of an SVG, or of those under `id`. Default: false.
---@field whole? boolean
---Centres the outline on the body, and scales its longest side to this. In m. Default: as it is
---drawn.
---@field size? number
---Several at once, each with the fields above. Default: none.
---@field views? ({ view?: "front"|"back"|"left"|"right"|"top"|"bottom"|number[]|{ eye: kn.Vector, target?: kn.Vector, up?: kn.Vector }, outline?: number[][], file?: string, id?: string, whole?: boolean, size?: number })[]
---Swell or shrink where no view shows it. Default: `false`.
---@field keep_volume? boolean

---A pose in which the body's silhouette is an outline.
---@param fields kn.sketch_fields
---@return kn.Pose
function kn.sketch(fields) end

---@class kn.Examples

---@class (exact) kn.examples_fields
---@field [integer] ((fun(x: number, y: number, z: number): number, number, number)|kn.Pose)
---How a host finds them. Default: "examples1", ....
---@field name? string
---Near 1 they take little force. At 1 nothing brings the body back. Default: `0.9`.
---@field strength? number
---The part that they watch and reshape. Default: everywhere.
---@field where? (fun(x: number, y: number, z: number): boolean)|kn.Shape|kn.Dabs|kn.VertexColors|kn.ByBone

---Poses that a body deforms into more easily than into any other.
---@param fields kn.examples_fields
---@return kn.Examples
function kn.examples(fields) end

---@class (exact) kn.puppet_fields
---How a glove or a host finds it. Default: "body1", "body2", ....
---@field name? string
---@field shape kn.Shape
---As for a body. Default: `6000`.
---@field vertices? integer
---As for a body. Default: one of a palette.
---@field color? string|kn.Vector|(fun(x: number, y: number, z: number): number, number, number)
---The shape goes back when its handles do, or keeps every move. Default: `"anchored"`.
---@field mode? "anchored"|"sculpt"
---How far a handle reaches, unless it has its own. In m.
---@field radius number
---How smooth the basis function is. `c0` has a point at each handle. Default: `"c2"`.
---@field kernel? "c0"|"c2"|"c4"
---What all handles do alike, the whole mesh does too. Default: `false`.
---@field affine? boolean
---In its rest frame. A `path` is a function of time, or a list of `{time = ..., position = ...}`.
---One with only a `position` stays there until a host moves it. Default: `{}`.
---@field handles? ({ path?: (fun(time: number): number, number, number)|{ time: number, position: kn.Vector }[], position?: kn.Vector, radius?: number })[]
---An `action` is "anchor", "commit", "lift" or "press". Default: `{}`.
---@field events? ({ time: number, action: "anchor"|"commit"|"lift"|"press" })[]
---As for a body. In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---As for a body. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector

---A mesh that handles bend, with no physics. It goes in a scene's `bodies`.
---@param fields kn.puppet_fields
---@return kn.Body
function kn.puppet(fields) end

---@class kn.Glove

---@class (exact) kn.glove_fields
---How a host finds it. Default: "glove1", "glove2", ....
---@field name? string
---Default: `"right"`.
---@field hand? "right"|"left"
---Where its data comes from. Default: flat, or a host's.
---@field source? kn.Source
---Of its wrist, in the world. In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---As for a body. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---At 1 it is 0.19 m long. Default: `1`.
---@field scale? number
---Keys for its position and rotation, which a glove does not sense. Default: `{}`.
---@field path? { time: number, position?: kn.Vector, rotation?: kn.Vector }[]
---Its bones push soft and elastic bodies. Default: `true`.
---@field collides? boolean
---Each of the `joints` becomes a handle of the named puppet. They are "tips" (the default), "all",
---"palm", "wrist", a finger for its tip, or one such as "index_pip". Default: `{}`.
---@field puppets? ({ name: string, joints?: ("tips"|"all"|"palm"|"wrist"|"thumb"|"thumb_cmc"|"thumb_mcp"|"thumb_ip"|"thumb_tip"|"index"|"index_mcp"|"index_pip"|"index_dip"|"index_tip"|"middle"|"middle_mcp"|"middle_pip"|"middle_dip"|"middle_tip"|"ring"|"ring_mcp"|"ring_pip"|"ring_dip"|"ring_tip"|"little"|"little_mcp"|"little_pip"|"little_dip"|"little_tip")[], radius?: number })[]
---The muscle's gain runs through `gains` ({0, 1}) as the `sensor` (the fingers' mean bend) runs
---through `angles` ({10, 60}). With no `name`, it is the body's first. Default: `{}`.
---@field muscles? ({ body: string, name?: string, sensor?: "thumb_roll"|"thumb_mcp"|"thumb_ip"|"thumb_spread"|"index_mcp"|"index_pip"|"index_dip"|"index_spread"|"middle_mcp"|"middle_pip"|"middle_dip"|"ring_mcp"|"ring_pip"|"ring_dip"|"ring_spread"|"little_mcp"|"little_pip"|"little_dip"|"little_spread"|"palm_arch"|"wrist_flex"|"wrist_side", angles?: number[], gains?: number[] })[]

---A hand. Before it is placed, its wrist is at the origin, its fingers point along +Y and its palm
---faces -Z.
---@param fields kn.glove_fields
---@return kn.Glove
function kn.glove(fields) end

---@class kn.Source

---@class (exact) kn.take_fields
---Relative to the scene.
---@field file string
---Numbers from 1, or headings: 18, 22 or 23 in a glove's order, 63 or 78 coordinates, or by sensor.
---Default: none.
---@field columns? (integer|string)[]|table<string, integer|string>
---The column of times, or those of hours, minutes and seconds. Default: none.
---@field time? integer|string|(integer|string)[]
---Default: none.
---@field time_unit? "s"|"ms"|"us"|"ns"
---Rows a second, in place of any times. In 1/s. Default: none.
---@field rate? number
---Default: none.
---@field units? "degrees"|"radians"
---The sign of a closing finger. Default: none.
---@field flexion? "positive"|"negative"
---In 23 columns, sideways angles are between fingers, or from each to the palm. Default: none.
---@field spread? "gaps"|"palm"
---Points are in a picture's sides with Y down, or in metres. Default: none.
---@field space? "image"|"world"
---The width over the height of the picture that the points were found in. Default: 1.
---@field aspect? number
---Which of several hands: its label in the rows, or the words in its headings. Default: the glove's
---side, or the longest.
---@field track? integer|string
---Repeat it for the scene's duration. Default: `false`.
---@field loop? boolean

---A recording, with a row for each frame. What is not given here is worked out from the file, or
---else asked for.
---@param fields kn.take_fields
---@return kn.Source
function kn.take(fields) end

---@class (exact) kn.serial_fields
---Such as `/dev/ttyUSB0`.
---@field device string
---What each sensor reads at two known angles. Default: a rough guess.
---@field calibration? table<string, number[][]>

---A CyberGlove on a serial port.
---@param fields kn.serial_fields
---@return kn.Source
function kn.serial(fields) end

return kn
