-- The schema of what bodies are in.
local C = require "knead.schema.common"
local T = require "knead.types"

local friction = T.number(0, 100)
local density = T.number(1e-3, 1e6)
local far = T.number(-1e9, 1e9)
local drag = { "drag", T.number(0, 1000), default = 1.2,
  doc = "The drag coefficient of a flat plate." }

---@type Chapter
return {
  title = "Surroundings",
  {
    name = "ground", class = "Collider", doc = "A level floor without end.",
    { "height", far, unit = "m", default = 0, doc = "Its Y." },
    { "friction", friction, default = 0.6, doc = "Coulomb's coefficient while sliding." },
    { "static_friction", friction, shown = "`friction`", doc = "The same, to start sliding." },
    objection = function(fields)
      if (fields.static_friction or math.huge) < fields.friction then
        return "static_friction", " is less than friction; raise it, or leave it out"
      end
    end,
  },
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
