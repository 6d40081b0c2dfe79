-- The schema of scenes and bodies.
local C = require "knead.schema.common"
local census = require "knead.census"
local T = require "knead.types"

-- Enough for four legs, and a third as slow to train as the usual cage.
local GAIT_NODES = 240
-- Enough for the folds of a tablecloth, in a few milliseconds a step.
local CLOTH_NODES = 3000
-- A tear wanders and forks, and so takes more room than a cut.
local TEAR_CUTS = 8

local RESHAPES =
  { keyframes = true, examples = true, animation = true, gait = true, muscles = true }
local IS_OF_THE_WHOLE = {
  keyframes = true, trajectory = true, examples = true, animation = true, gait = true,
}

local friction = T.number(0, 100)
local examples = T.object("Examples", "a kn.examples")
local clip = T.object("Clip", "a kn.clip")
local host = T.choice("host")
local check_host = host.check
function host.check(value)
  local result, problem = check_host(value)
  return result, problem and (" is text; to play a clip, write kn.clip { name = %q }"):format(value)
end
local far = T.number(-1e9, 1e9)

---Refuses a list in which two objects have one name.
---@param list Type
---@return Type
local function named_apart(list)
  return T.where(list, function(objects)
    local seen = {}
    for i, object in ipairs(objects) do
      local name = type(object) == "table" and object.fields.name
      if seen[name] then
        return ("[%d] and [%d] are both named '%s'; rename one"):format(seen[name], i, name)
      elseif name then
        seen[name] = i
      end
    end
  end)
end

---@param objects Object[]
---@param name string?
---@return Object?
local function find(objects, name)
  for _, object in ipairs(objects) do
    if not name or object.fields.name == name then
      return object
    end
  end
end

---@param objects (Object|function)[]
---@param name string
---@return boolean
local function any_has(objects, name)
  for _, object in ipairs(objects) do
    if type(object) == "table" and object.fields[name] then
      return true
    end
  end
  return false
end

---@param objects Object[]
---@return table<string, Object>
local function index_by_name(objects)
  local named = {}
  for _, object in ipairs(objects) do
    if object.fields.name then
      named[object.fields.name] = object
    end
  end
  return named
end

---@param fields table
---@param bodies table<string, Object>
---@return string?, string?
local function object_to_bindings(fields, bodies)
  for i, glove in ipairs(fields.gloves) do
    for _, binding in ipairs(glove.fields.puppets) do
      local puppet = bodies[binding.fields.name]
      if not puppet or puppet.kind ~= "puppet" then
        return "gloves", ("[%d] works '%s', but no kn.puppet has that name"):format(
          i, binding.fields.name)
      end
    end
    for _, binding in ipairs(glove.fields.muscles) do
      local body = bodies[binding.fields.body]
      if not body or not find(body.fields.muscles or {}, binding.fields.name) then
        return "gloves", ("[%d] pulls a muscle of '%s', but no body of that name has it"):format(
          i, binding.fields.body)
      end
    end
  end
end

---@param fields table
---@return string?, string?
local function object_to_modal(fields)
  local advice = " cannot go with kn.modal; use kn.elastic or kn.soft"
  for _, name in ipairs { "keyframes", "trajectory", "grip", "examples", "gait", "cutting",
    "gas" } do
    if fields[name] then
      return name, advice
    end
  end
  if #fields.muscles > 0 then
    return "muscles", advice
  end
  if any_has(fields.pins, "releasable") then
    return "pins", " that are releasable" .. advice
  elseif any_has(fields.pins, "on") or any_has(fields.pins, "bone") then
    return "pins", " that ride on something" .. advice
  end
end

---@param fields table
---@param bodies table<string, Object>
---@return string?, string?
local function object_to_events(fields, bodies)
  for i, event in ipairs(fields.events) do
    for _, name in ipairs { event.fields.body, event.fields.to } do
      local body = bodies[name]
      if not body or body.kind ~= "body" or body.fields.material.kind == "modal" then
        local lack = "no soft, elastic or cloth body has that name"
        return "events", ("[%d] names '%s', but %s"):format(i, name, lack)
      elseif event.kind == "cut" and not body.fields.cutting then
        return "events", ("[%d] cuts '%s'; give that body cutting = {}"):format(i, name)
      end
    end
  end
end

---@param fields table
---@return string?, string?
local function object_to_matter(fields)
  local material = fields.material
  local parting = material.fields.tear and "tear" or fields.cutting and "cutting"
  for _, name in ipairs { "keyframes", "trajectory", "examples", "animation", "gait", "muscles",
    "start", "grip" } do
    local is_given = fields[name] and (name ~= "muscles" or #fields.muscles > 0)
    if is_given and material.kind == "cloth" then
      return name, " cannot go with kn.cloth; move cloth by pins, grabs and colliders"
    elseif is_given and material.fields.yield and RESHAPES[name] then
      return name, " cannot go with yield, since both give the body its rest shape; leave one out"
    elseif is_given and parting and IS_OF_THE_WHOLE[name] then
      return name, (" cannot go with %s, since it is of one whole body; leave one out"):format(
        parting)
    end
  end
  if material.kind == "cloth" and fields.cage.kind == "tets" then
    return "cage", " of a kn.cloth is of triangles; give a shape, and leave out the kn.tets"
  elseif parting and fields.shape and fields.shape.kind == "weave" then
    return "shape", (" is a kn.weave, which cannot go with %s; use a kn.sheet"):format(parting)
  end
end

---@param shape Object?
---@return boolean
local function is_one_mesh(shape)
  return shape ~= nil
    and (shape.kind == "mesh" or shape.kind == "transform" and is_one_mesh(shape.fields.items[1]))
end

---@param fields table
---@return string?, string?
local function object_to_animation(fields)
  local spin, path = fields.spin, fields.trajectory and fields.trajectory.fields
  if fields.animation == true then
    return "animation", " is true; give kn.clip {} to play the first clip"
  elseif not is_one_mesh(fields.shape) then
    return "animation", " needs a shape that is one kn.mesh, from a glTF or an FBX"
  elseif fields.material.kind == "modal" then
    return "animation", " cannot go with kn.modal; use kn.elastic or kn.soft"
  elseif spin[1] ~= 0 or spin[2] ~= 0 or spin[3] ~= 0 then
    return "spin", " cannot go with an animation; turn the body by a trajectory"
  elseif path and (path.hold or path.release or path.strength < 1) then
    return "trajectory", " of an animated body is exact; leave out hold, release and strength"
  end
  for _, name in ipairs { "keyframes", "start" } do
    if fields[name] then
      return name, " cannot go with an animation, which gives the body its shape"
    end
  end
end

---@type Constructor
local scene = {
  name = "scene", class = "Scene", doc = "What a scene file returns.",
  { "bodies", named_apart(T.list(T.object("Body", "a kn.body or kn.puppet"), 1, census.MOST.Body)),
    required = true, doc = "Output lists them in this order." },
  { "step", T.number(1e-5, 1), unit = "s", default = 1 / 60, shown = "1 / 60",
    doc = "The time of one step: how often a host looks. Bodies cut it into substeps." },
  { "duration", T.number(0, 1e6), unit = "s", default = 4,
    doc = "How long `knead run` runs it." },
  { "gravity", C.vector, unit = "m/s²", default = { 0, -9.81, 0 }, doc = "Y is up." },
  { "colliders", named_apart(T.list(T.object("Collider", "a collider"), 0, census.MOST.Collider)),
    default = {}, doc = "Each a kn.ground, kn.plane or kn.collider." },
  { "events", T.list(T.object("Event", "a kn.grab, kn.attach or kn.cut"), 0, 1000), default = {},
    doc = "What is done to bodies, and when." },
  { "edits", T.where(T.text(200), function(name)
    return not name:find "^[^/%c]+%.edits%.lua$"
      and ' must be a file beside the scene, named as in "worm.edits.lua"' or nil
  end), doc = "The file that [the studio](studio.md) saves to. It need not exist yet." },
  { "sleep", T.boolean, default = true, doc = "Bodies that have come to rest stop being stepped." },
  { "water", T.object("Water", "a kn.water"), doc = "What bodies swim in." },
  { "wind", T.object("Wind", "a kn.wind"), doc = "What blows on them." },
  { "gloves", named_apart(T.list(T.object("Glove", "a kn.glove"), 0, 64)), default = {},
    doc = "Hands that work puppets and muscles." },
  objection = function(fields)
    local grounds = 0
    for _, collider in ipairs(fields.colliders) do
      grounds = grounds + (collider.kind == "ground" and 1 or 0)
    end
    if grounds > 1 then
      return "colliders", " has more than one kn.ground; keep the highest"
    end
    local bodies = index_by_name(fields.bodies)
    local name, problem = object_to_events(fields, bodies)
    if name then
      return name, problem
    end
    return object_to_bindings(fields, bodies)
  end,
}

---@type Constructor
local body = {
  name = "body", class = "Body",
  doc = "One soft body. It needs a `shape`, or a `cage` from a file, or both. Bodies that differ "
    .. "only in name, placement, motion, `time_offset` or plain colour are stored once.",
  { "name", C.name, shown = '"body1", "body2", ...', doc = "How a host finds it." },
  { "shape", C.shape, shown = "the cage's boundary", doc = "The render mesh." },
  { "vertices", T.integer(100, 200000), default = 6000,
    doc = "About how many vertices the render mesh of a built-in shape has." },
  { "color", C.color, shown = "one of a palette",
    doc = "sRGB. A shape's own colour lies over it." },
  { "cage", T.object("Cage", "a kn.fit, kn.lattice or kn.tets"), made_by = "fit",
    doc = "What is simulated. The default has 240 nodes with a gait, and 3000 for cloth." },
  { "material", T.object("Material", "a kn.soft, kn.elastic, kn.cloth or kn.modal"),
    made_by = "soft",
    doc = "How the cage moves." },
  { "muscles", named_apart(T.list(T.object("Muscle", "a kn.muscle"), 0, 64)), default = {},
    doc = "Where they overlap, their stretches multiply." },
  { "gait", T.object("Gait", "a kn.gait"), doc = "Lets it walk or swim by its own muscles." },
  { "pins", named_apart(T.list(T.either(C.region, T.object("Pin", "a kn.pin")), 0, 1000)),
    default = {}, doc = "Nodes that stay where they are at frame 0, until a host moves them." },
  { "grip", T.object("Grip", "a kn.grip"), doc = "Friction that depends on direction." },
  { "collides", T.boolean, default = true, doc = "If not, it passes through everything." },
  C.group, C.meets,
  { "self_collision", T.boolean, default = false, shown = "only for cloth",
    doc = "Its parts collide with each other." },
  { "friction", friction, default = 0.5, doc = "Against other bodies." },
  { "cutting", T.shorthand("cutting", "Cutting"), doc = "Lets it be cut." },
  { "gas", T.shorthand("gas", "Gas"), doc = "Fills it, as a balloon or a ball is filled." },
  { "probes", named_apart(T.list(T.record({ "name", C.name, required = true },
    { "point", C.triple(far), required = true }), 0, 1000)), unit = "m", default = {},
    doc = "Points of its rest frame to follow, in a .csv or from a host." },
  { "start", C.pose, shown = "at rest", doc = "Its shape at frame 0." },
  { "keyframes", T.shorthand("keyframes", "Keyframes"), doc = "Its rest shape over time." },
  { "animation", T.either(clip, T.list(clip, 1, 1000), host, T.boolean),
    doc = 'Clips for the skeleton of its kn.mesh, one after another. With "host", a program sets '
      .. "its bones. `false` says that the mesh's clips are left out on purpose." },
  { "follow", C.field(0, 1), shown = "0 for keyframes; by depth over the bones for an animation",
    doc = "How closely it keeps to its keyframes or its animation: 0 is free, 0.5 wobbles three "
      .. "times a second, and 1 is exact." },
  { "max_distance", C.field(0, 1e6), unit = "m", shown = "8% of its longest side",
    doc = "The farthest that flesh may stray from its animation." },
  { "trajectory", T.shorthand("trajectory", "Trajectory"), doc = "Where it goes." },
  { "examples", T.either(examples, named_apart(T.list(examples, 1, 256))),
    doc = "Shapes that it would rather take, when it must deform." },
  { "position", C.triple(far), unit = "m", default = { 0, 0, 0 },
    doc = "Where the origin of its rest frame goes." },
  { "rotation", C.vector, unit = "degrees", default = { 0, 0, 0 },
    doc = "About that origin: X, then Y, then Z." },
  { "velocity", C.vector, unit = "m/s", default = { 0, 0, 0 }, doc = "At frame 0." },
  { "spin", C.vector, unit = "degrees/s", default = { 0, 0, 0 },
    doc = "At frame 0, about its centre of mass, on the world's axes." },
  { "time_offset", C.coordinate, unit = "s", default = 0,
    doc = "How far into their time its muscles, keyframes, clips and trajectory start." },
  objection = function(fields)
    if not fields.shape and fields.cage.kind ~= "tets" then
      return "shape", " is missing; give one such as kn.sphere { radius = 1 }, or a kn.tets cage"
    elseif object_to_matter(fields) then
      return object_to_matter(fields)
    elseif fields.gait and fields.animation then
      return "gait", " cannot go with an animation; leave one out"
    elseif fields.gait and fields.gait.fields.modes == 0 and #fields.muscles == 0 then
      return "gait", " has no muscles to work; give the body some, or leave out modes"
    elseif fields.animation then
      return object_to_animation(fields)
    elseif (fields.follow or 0) ~= 0 and not fields.keyframes then
      return "follow", " has nothing to follow; give keyframes or an animation, or leave it out"
    elseif fields.max_distance then
      return "max_distance", " is from an animation; give one, or leave it out"
    elseif any_has(fields.muscles, "joint") then
      return "muscles", " have a joint, but the body has no bones; give it an animation"
    elseif fields.material.kind == "modal" then
      return object_to_modal(fields)
    end
  end,
  derive = function(fields, given)
    if fields.gait and given.cage == nil then
      fields.cage = T.objects[T.constructors.fit { nodes = GAIT_NODES, mirror = true }]
    elseif fields.material.kind == "cloth" and given.cage == nil then
      fields.cage, fields.chooses_cage = T.objects[T.constructors.fit { nodes = CLOTH_NODES }], true
    end
    if fields.material.kind == "cloth" and given.self_collision == nil then
      fields.self_collision = true
    end
    if fields.material.fields.tear and not fields.cutting then
      fields.cutting = T.objects[T.constructors.cutting { cuts = TEAR_CUTS }]
    end
  end,
}

---@type Chapter
return {
  title = "Scenes and bodies",
  scene,
  body,
  {
    name = "pin", class = "Pin", doc = "A pin with a name.",
    { "name", C.name, shown = '"pin1", "pin2", ...', doc = "How a host finds it." },
    { "where", C.region, required = true, doc = "It holds the nodes that are inside." },
    { "on", C.name, shown = "nothing, or with `bone` its own body",
      doc = "The collider that it rides on, or with `bone` the body." },
    { "bone", C.name, doc = "The bone that it rides on." },
    { "releasable", T.boolean, default = false,
      doc = "A host may release it from an elastic body. "
        .. "On the implicit path, steps then cost more." },
  },
  {
    name = "grip", class = "Grip",
    doc = "Bristles or scales: factors on the friction of each contact, "
      .. "by the way that a place slides.",
    { "direction", T.either(C.direction, C.vector_function), required = true,
      doc = "Forward, in the rest frame. It rotates with the body." },
    { "forward", friction, default = 1, doc = "For sliding along `direction`." },
    { "backward", friction, default = 1, doc = "For sliding against it." },
    { "sideways", friction, default = 1, doc = "For sliding across it." },
  },
}
