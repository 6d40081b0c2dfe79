-- The schema of what bodies are in.
local C = require "knead.schema.common"
local T = require "knead.types"

local friction = T.number(0, 100)
local density = T.number(1e-3, 1e6)
local far = T.number(-1e9, 1e9)
local drag = { "drag", T.number(0, 1000), default = 1.2,
  doc = "The drag coefficient of a flat plate." }

local name = { "name", C.name, shown = '"collider1", ...', doc = "How a host finds it." }
local key = T.record({ "time", C.extent, required = true }, { "position", C.triple(far) },
  { "rotation", C.vector })

local static_friction = { "static_friction", friction, shown = "`friction`",
  doc = "The same, to start sliding." }

---@param fields table
---@return string?, string?
local function object_to_friction(fields)
  if (fields.static_friction or math.huge) < fields.friction then
    return "static_friction", " is less than friction; raise it, or leave it out"
  end
end

---@param fields table
---@return string?, string?
local function object_to_motion(fields)
  local last = fields.path[#fields.path]
  if last and last.fields.time > (fields.loop or math.huge) then
    return "loop", " ends before the last key; make it longer"
  elseif last and fields.mass then
    return "path", " cannot steer a collider that has a mass; keep one of the two"
  end
  for _, field in ipairs { "inertia", "velocity", "spin" } do
    if fields[field] and not fields.mass then
      return field, " needs a mass; give one, or move the collider with a path"
    end
  end
  return object_to_friction(fields)
end

---@param constructor string
---@param doc string
---@param ... Field
---@return Constructor
local function collider(constructor, doc, ...)
  local spec = {
    name = constructor, class = "Collider", doc = doc,
    name,
    { "position", C.triple(far), unit = "m", default = { 0, 0, 0 }, doc = "As for a body." },
    { "rotation", C.vector, unit = "degrees", default = { 0, 0, 0 }, doc = "As for a body." },
    { "path", C.in_order(T.list(key, 0, 100000)), default = {}, doc = "Keys for those two." },
    { "loop", T.number(1e-3, 1e6), unit = "s", shown = "the last key is held",
      doc = "Its path comes back to its start at this time, and repeats." },
    { "ease", T.boolean, default = true, doc = "Start and end at rest." },
    { "friction", friction, default = 0.6, doc = "Coulomb's coefficient while sliding." },
    static_friction,
    C.group, C.meets,
    { "color", T.either(T.hex_color, C.rgb), default = "#a9adb5", doc = "sRGB." },
    { "visible", T.boolean, default = true, doc = "Draw it in pictures." },
    objection = object_to_motion,
  }
  for i, field in ipairs { ... } do
    table.insert(spec, i, field)
  end
  return spec
end

---@type Chapter
return {
  title = "Surroundings",
  {
    name = "ground", class = "Collider", doc = "A level floor without end.",
    name,
    { "height", far, unit = "m", default = 0, doc = "Its Y." },
    { "friction", friction, default = 0.6, doc = "Coulomb's coefficient while sliding." },
    static_friction,
    objection = object_to_friction,
  },
  collider("plane", "A wall or a slope without end. Before it is rotated, it faces +Y."),
  collider("collider", "Anything rigid. A plain sphere, capsule or box is exact.",
    { "shape", C.shape, required = true, doc = "" },
    { "vertices", T.integer(100, 200000), default = 3000,
      doc = "About how many other built-in shapes are meshed with." },
    { "mass", T.number(1e-9, 1e15), unit = "kg", shown = "nothing moves it",
      doc = "With one, it falls, and bodies push it. Its centre is that of its box." },
    { "inertia", C.triple(T.number(1e-18, 1e27)), unit = "kg m²",
      shown = "that of a solid; for a mesh, of its box",
      doc = "About its own axes." },
    { "velocity", C.vector, unit = "m/s", shown = "at rest", doc = "At frame 0." },
    { "spin", C.vector, unit = "degrees/s", shown = "at rest", doc = "At frame 0." }),
  {
    name = "water", class = "Water", doc = "Buoyancy, and drag along the surface's normals.",
    { "level", far, unit = "m", default = 1e9, shown = "far above", doc = "The Y of its surface." },
    { "density", density, unit = "kg/m³", default = 1000, doc = "Air is 1.2." },
    drag,
    { "flow", C.vector, unit = "m/s", default = { 0, 0, 0 }, doc = "A steady current." },
  },
  {
    name = "wind", class = "Wind", doc = "Moving air, which drags along the surface's normals.",
    { "velocity", C.vector, unit = "m/s", required = true, doc = "Its mean." },
    { "gusts", T.number(0, 4), default = 0.4, doc = "Their speed, as a share of the wind's." },
    { "size", T.number(1e-3, 1e6), unit = "m", default = 2, doc = "From one gust to the next." },
    { "density", density, unit = "kg/m³", default = 1.2, doc = "" },
    drag,
  },
}
