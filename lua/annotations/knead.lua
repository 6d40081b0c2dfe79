---@meta knead
-- Generated from lua/knead/schema by `make docs`.

---@class kn
local kn = {}

---@alias kn.Vector number[]

---The value of `--set name=...`, or else `default`. A setting is read as the type of its default: a
---number (such as `2.5` or `1/120`), `true` or `false`, text, or numbers with commas between them.
---@generic T
---@param name string
---@param default T
---@return T
function kn.param(name, default) end

---@class kn.Scene

---@class (exact) kn.scene_fields
---Output lists them in this order.
---@field bodies kn.Body[]
---The time of one step. A soft body is stiffer at a shorter step. In s. Default: 1 / 60.
---@field step? number
---How long `knead run` runs it. In s. Default: `4`.
---@field duration? number
---Y is up. In m/s². Default: `{0, -9.81, 0}`.
---@field gravity? kn.Vector
---What bodies land on. Default: `{}`.
---@field colliders? kn.Collider[]
---What bodies swim in. Default: none.
---@field water? kn.Water

---What a scene file returns.
---@param fields kn.scene_fields
---@return kn.Scene
function kn.scene(fields) end

---@class kn.Body

---@class (exact) kn.body_fields
---How a host finds it. Default: "body1", "body2", ....
---@field name? string
---What is drawn. Default: the cage's boundary.
---@field shape? kn.Shape
---About how many vertices built-in shapes are drawn with. Default: `6000`.
---@field vertices? integer
---sRGB. A shape's own colour lies over it. Default: one of a palette.
---@field color? string|kn.Vector|(fun(x: number, y: number, z: number): number, number, number)
---What is simulated. Default: `kn.fit {}`.
---@field cage? kn.Cage
---How the cage moves. Default: `kn.soft {}`.
---@field material? kn.Material
---Where they overlap, their stretches multiply. Default: `{}`.
---@field muscles? kn.Muscle[]
---Nodes that stay where they are at frame 0, until a host moves them. Default: `{}`.
---@field pins? ((fun(x: number, y: number, z: number): boolean)|kn.Shape|kn.VertexColors|kn.Pin)[]
---Friction that depends on direction. Default: none.
---@field grip? kn.Grip
---Where each place is at frame 0. Default: at rest.
---@field start? (fun(x: number, y: number, z: number): number, number, number)
---Where the origin of its rest frame goes. In m. Default: `{0, 0, 0}`.
---@field position? kn.Vector
---About that origin: X, then Y, then Z. In degrees. Default: `{0, 0, 0}`.
---@field rotation? kn.Vector
---At frame 0. In m/s. Default: `{0, 0, 0}`.
---@field velocity? kn.Vector
---At frame 0, about its centre of mass, on the world's axes. In degrees/s. Default: `{0, 0, 0}`.
---@field spin? kn.Vector
---How far into their cycles its muscles start. In s. Default: `0`.
---@field time_offset? number

---One soft body. It needs a `shape`, or a `cage` from a file, or both. Bodies that differ only in
---name, placement, motion, `time_offset` or plain colour are stored once.
---@param fields kn.body_fields
---@return kn.Body
function kn.body(fields) end

---@class kn.Cage

---@class (exact) kn.fit_fields
---The budget, met within 30%. Default: `500`.
---@field nodes? integer
---Pieces that are up to this far apart are joined by unseen struts. In m. Default: a tenth of the
---shape's size.
---@field join? number

---A cage made to fit the body's shape. Parts thinner than about half the spacing of the nodes are
---thickened in the cage, and drawn as they are.
---@param fields kn.fit_fields
---@return kn.Cage
function kn.fit(fields) end

---@class (exact) kn.tets_fields
---Relative to the scene.
---@field file string

---A cage from a TetGen (.node or .ele), Gmsh (.msh), Medit (.mesh) or legacy VTK (.vtk) file, used
---as it is.
---@param fields kn.tets_fields
---@return kn.Cage
function kn.tets(fields) end

---@class kn.Material

---@class (exact) kn.soft_fields
---More is stiffer, and costs more. Default: `4`.
---@field iterations? integer
---How fast ripples die away. It never slows flight or spin. In 1/s. Default: `5`.
---@field damping? number
---The same for slow swaying and bouncing, which damping hardly touches. In 1/s. Default: `damping /
---5`.
---@field settling? number
---Below the water's, it floats. In kg/m³. Default: `1000`.
---@field density? number

---Shape matching: fast, and stable at any step.
---@param fields kn.soft_fields
---@return kn.Material
function kn.soft(fields) end

---@class kn.Pin

---@class (exact) kn.pin_fields
---How a host finds it. Default: "pin1", "pin2", ....
---@field name? string
---It holds the nodes that are inside.
---@field where (fun(x: number, y: number, z: number): boolean)|kn.Shape|kn.VertexColors

---A pin with a name.
---@param fields kn.pin_fields
---@return kn.Pin
function kn.pin(fields) end

---@class kn.Grip

---@class (exact) kn.grip_fields
---Forward, in the rest frame. It turns with the flesh.
---@field direction kn.Vector|(fun(x: number, y: number, z: number): number, number, number)
---For sliding along `direction`. Default: `1`.
---@field forward? number
---For sliding against it. Default: `1`.
---@field backward? number
---For sliding across it. Default: `1`.
---@field sideways? number

---Bristles or scales: factors on the ground's friction, by the way that a place slides.
---@param fields kn.grip_fields
---@return kn.Grip
function kn.grip(fields) end

---@class kn.Collider

---@class (exact) kn.ground_fields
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

---An outline turned about Y. The outline closes itself: along the axis if both ends are on it, and
---otherwise from its last point to its first.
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
---The file's upward axis. Default: `"y"`.
---@field up? "y"|"z"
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

---A mesh from an OBJ, glTF, GLB, FBX, STL, PLY or OFF file. It need not be closed or clean.
---@param fields kn.mesh_fields
---@return kn.Shape
function kn.mesh(fields) end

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
---@field depth? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.VertexColors
---0 is passive; below 0 does the opposite. Default: `1`.
---@field amplitude? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.VertexColors
---Places with a higher phase act later. Default: `0`.
---@field phase? number|(fun(x: number, y: number, z: number): number)|kn.Paint|kn.VertexColors
---How fast the wave travels through `phase`. In 1/s. Default: `1`.
---@field speed? number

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

return kn
