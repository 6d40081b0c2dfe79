-- The schema of cages and materials.
local C = require "knead.schema.common"
local T = require "knead.types"

local body_density = { "density", C.field(1e-3, 1e6), unit = "kg/m³", default = 1000,
  doc = "Below the water's, it floats." }
local young = { "young", C.field(1, 1e12), unit = "Pa", default = 1e5, shown = "`1e5`",
  doc = "Young's modulus. Jelly is about 1e4, and rubber 1e6." }
local poisson = { "poisson", T.number(0, 0.49), default = 0.3,
  doc = "Near 0.5, it keeps its volume." }
local rayleigh = { "damping", T.record({ "mass", C.extent }, { "stiffness", T.number(0, 100) }),
  unit = "1/s, s", default = {}, shown = "both 0",
  doc = "Rayleigh's. `mass` slows all motion, as air does; `stiffness` calms only wobbles." }

---@type Chapter
return {
  title = "Cages and materials",
  {
    name = "fit", class = "Cage",
    doc = "A cage made to fit the body's shape. Parts thinner than about half the spacing of the "
      .. "nodes are thickened in the cage, and drawn as they are.",
    { "nodes", T.integer(12, 500000), default = 500, doc = "The budget, met within 30%." },
    { "join", C.extent, unit = "m", shown = "a tenth of the shape's size",
      doc = "Pieces that are up to this far apart are joined by unseen struts." },
  },
  {
    name = "lattice", class = "Cage",
    doc = "The box round the body's shape, in cells of five tets. All of the box has mass.",
    { "cells", C.triple(T.integer(1, 1000)), required = true, doc = "Along each axis." },
    objection = function(fields)
      local x, y, z = table.unpack(fields.cells)
      if (x + 1) * (y + 1) * (z + 1) > 500000 then
        return "cells", " make over 500000 nodes; use fewer"
      end
    end,
  },
  {
    name = "tets", class = "Cage",
    doc = "A cage from a TetGen (.node or .ele), Gmsh (.msh), Medit (.mesh) or legacy VTK (.vtk) "
      .. "file, used as it is.",
    { "file", C.path, required = true, doc = "Relative to the scene." },
  },
  {
    name = "soft", class = "Material", doc = "Shape matching: fast, and stable at any step.",
    { "iterations", T.integer(1, 1000), default = 4, doc = "More is stiffer, and costs more." },
    { "damping", T.number(0, 1e6), unit = "1/s", default = 5,
      doc = "How fast ripples die away. It never slows flight or spin." },
    { "settling", T.number(0, 1e6), unit = "1/s", shown = "`damping / 5`",
      doc = "The same for slow swaying and bouncing, which damping hardly touches." },
    body_density,
  },
  {
    name = "elastic", class = "Material",
    doc = "Corotational finite elements, stepped implicitly. Its stiffness is physical, whatever "
      .. "the cage and the step.",
    young, poisson, body_density, rayleigh,
    { "tolerance", T.number(0, 1), default = 0.05,
      doc = "The error that a step may keep, as a share of what forces move the nodes by in it." },
    { "iterations", T.integer(1, 1000), default = 50, doc = "The most that a step may take." },
  },
  {
    name = "modal", class = "Material",
    doc = "Linear finite elements, as a sum of vibrations that are each solved exactly. It is the "
      .. "fastest, and is for small bends. It takes no direction, and collides with nothing.",
    young, poisson, body_density, rayleigh,
    { "modes", T.integer(1, 1000), default = 30,
      doc = "How many of the lowest to keep. A cage has three for each free node." },
    { "warp", T.boolean, default = false, doc = "Keep large bends from swelling." },
  },
}
