-- The schema of cages and materials.
local C = require "knead.schema.common"
local T = require "knead.types"

local body_density = { "density", C.field(1e-3, 1e6), unit = "kg/m³", default = 1000,
  doc = "Below the water's, it floats." }
local modulus = C.field(1, 1e12)
local modulus_doc = "Young's modulus. Jelly is about 1e4, and rubber 1e6."
local poisson = { "poisson", T.number(0, 0.49), default = 0.3,
  doc = "Near 0.5, it keeps its volume." }
local rayleigh = T.record({ "mass", C.extent }, { "stiffness", T.number(0, 100) })
local rayleigh_doc = "Rayleigh's. `mass` slows all motion, as air does; `stiffness` calms only "
  .. "wobbles."
local sag = { "sag", T.number(1e-6, 1), shown = "at most about 0.02",
  doc = "Its stiffness, as the share by which it gives under its own weight on Earth: of its "
    .. "height on a level floor, or of its longest side if it has pins." }
local substeps = { "substeps", T.integer(1, 1024), shown = "as many as its stiffness needs",
  doc = "In each step." }

---Refuses `sag` beside the other field that states a stiffness.
---@param other string
---@return fun(fields: table): string?, string?
local function one_stiffness(other)
  return function(fields)
    if fields.sag and fields[other] then
      return "sag", (" and %s both set the stiffness; keep one"):format(other)
    end
  end
end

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
    { "mirror", T.either(T.choice("x", "y", "z"), T.boolean), default = false,
      doc = "The cage is symmetric across this axis, in the middle of the shape. `true` finds the "
        .. "axis, if the shape has one." },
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
    doc = "A cage from a TetGen (.node or .ele), Gmsh (.msh), Medit (.mesh) or VTK (.vtk or .vtu) "
      .. "file. Its tets are used as they are, and its other solid cells are split.",
    { "file", C.path, required = true, doc = "Relative to the scene." },
  },
  {
    name = "soft", class = "Material", doc = "Shape matching: fast, and stable at any step.",
    sag,
    { "iterations", T.integer(1, 1000), shown = "stiff enough to stand, and at least 4",
      doc = "In place of `sag`, the paper's method. More is stiffer, and costs more. While the "
        .. "body may touch something, substeps of the same stiffness stand in for them." },
    substeps,
    objection = one_stiffness("iterations"),
    { "damping", T.number(0, 1e6), unit = "1/s", default = 5,
      doc = "How fast ripples die away. It never slows flight or spin." },
    { "settling", T.number(0, 1e6), unit = "1/s", shown = "`damping / 5`",
      doc = "The same for slow swaying and bouncing, which damping hardly touches." },
    body_density,
  },
  {
    name = "elastic", class = "Material",
    doc = "Neo-Hookean finite elements. Its stiffness is physical, whatever the cage and the step.",
    sag,
    { "young", modulus, unit = "Pa", shown = "stiff enough to stand, and at least `1e5`",
      doc = modulus_doc },
    poisson,
    { "keep_volume", T.boolean, default = false,
      doc = "In place of `poisson`: nearly incompressible, and as easy to bend as it should be." },
    body_density,
    { "damping", rayleigh, unit = "1/s, s", shown = "that of a rubber toy", doc = rayleigh_doc },
    substeps,
    { "tolerance", T.number(0, 1), default = 0.05,
      doc = "On the implicit path, the error that a substep may keep, as a share of what forces "
        .. "move the nodes by in it." },
    { "iterations", T.integer(1, 1000), default = 12,
      doc = "On the implicit path, the most that a substep may take." },
    objection = one_stiffness("young"),
  },
  {
    name = "modal", class = "Material",
    doc = "Linear finite elements, as a sum of vibrations that are each solved exactly. It is the "
      .. "fastest, and is for small bends. It takes no direction.",
    { "young", modulus, unit = "Pa", default = 1e5, shown = "`1e5`", doc = modulus_doc },
    poisson, body_density,
    { "damping", rayleigh, unit = "1/s, s", default = {}, shown = "both 0", doc = rayleigh_doc },
    { "modes", T.integer(1, 1000), default = 30,
      doc = "How many of the lowest to keep. A cage has three for each free node." },
    { "warp", T.boolean, default = false, doc = "Keep large bends from swelling." },
  },
}
