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

local tear = { "tear", C.field(1e-3, 1e6), shown = "it never does",
  doc = "The strain at which it parts: 0.5 is half as long again. It gives the body `cutting`." }

---@type table<string, table<string, number>>
local FABRICS = {
  silk = { weight = 0.05, bending_length = 0.012, shear = 0.01 },
  cotton = { weight = 0.15, bending_length = 0.02, shear = 0.03 },
  wool = { weight = 0.3, bending_length = 0.025, shear = 0.02 },
  denim = { weight = 0.45, bending_length = 0.04, shear = 0.1 },
  leather = { weight = 1, bending_length = 0.06, shear = 1 },
  paper = { weight = 0.08, bending_length = 0.09, shear = 1 },
  latex = { weight = 0.04, bending_length = 0.01, shear = 1 },
}

---Shares and strains, which hold at any size. The bake reads `preset_sag`, the most that a body
---gives, and `preset_damping`, a factor on the usual damping. The foot of a column is strained
---by twice its sag, and by twice that again as it is set down. Clay yields just there, so it
---stands, and any fall dents it.
---@type table<string, table<string, number>>
local SOLIDS = {
  jelly = { preset_sag = 0.06, preset_damping = 0.2, poisson = 0.45 },
  flesh = { preset_sag = 0.03, preset_damping = 4, poisson = 0.45 },
  rubber = { preset_sag = 0.008, preset_damping = 0.15, poisson = 0.45 },
  clay = { preset_sag = 0.005, preset_damping = 1, poisson = 0.4, yield = 0.02 },
}

-- A preset is for any shape, and thin legs take the most as they land. Other steps stop early.
local PRESET_ITERATIONS = 100

---@param fields table
---@param given table
local function apply_solid(fields, given)
  for name, value in pairs(SOLIDS[fields.preset] or {}) do
    if given[name] == nil then
      fields[name] = value
    end
  end
  if fields.preset and given.iterations == nil then
    fields.iterations = PRESET_ITERATIONS
  end
  if fields.sag or fields.young then
    fields.preset_sag = nil
  end
end

---Refuses what says how clay flows, on a body that does not.
---@param fields table
---@return string?, string?
local function object_to_elastic(fields)
  if fields.creep and not fields.yield and fields.preset ~= "clay" then
    return "creep", " is of clay; give a yield too, such as 0.05"
  elseif fields.sag and fields.young then
    return "sag", " and young both set the stiffness; keep one"
  end
end

---@param fields table
---@return string?, string?
local function object_to_soft(fields)
  if fields.sag and fields.iterations then
    return "sag", " and iterations both set the stiffness; keep one"
  end
end

---A number, or keys of it in time.
---@param range Type
---@return Type
local function keyed(range)
  local key = T.record({ "time", C.extent, required = true }, { "value", range, required = true })
  return T.either(range, C.in_order(T.list(key, 1, 1000)))
end

---@type Chapter
return {
  title = "Cages and materials",
  {
    name = "fit", class = "Cage",
    doc = "A cage made to fit the body's shape. Parts thinner than about half the spacing of the "
      .. "nodes are thickened in the cage, and drawn as they are.",
    { "nodes", T.integer(12, 500000), default = 500,
      doc = "The budget, met within 30%." },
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
    { "size", C.length, unit = "m", shown = "the file's own coordinates",
      doc = "Centres it, and scales its longest side to this." },
    { "up", T.choice("y", "z"), default = "y", doc = "The file's upward axis." },
  },
  {
    name = "soft", class = "Material", doc = "Shape matching: fast, and stable at any step.",
    sag,
    { "iterations", T.integer(1, 1000), shown = "stiff enough to stand, and at least 4",
      doc = "In place of `sag`, the paper's method. More is stiffer, and costs more. While the "
        .. "body may touch something, substeps of the same stiffness stand in for them." },
    substeps,
    objection = object_to_soft,
    { "damping", T.number(0, 1e6), unit = "1/s", default = 5,
      doc = "How fast ripples die away. It never slows flight or spin." },
    { "settling", T.number(0, 1e6), unit = "1/s", shown = "`damping / 5`",
      doc = "The same for slow swaying and bouncing, which damping hardly touches." },
    body_density,
    tear,
  },
  {
    name = "elastic", class = "Material",
    doc = "Neo-Hookean finite elements. Its stiffness is physical, whatever the cage and the step.",
    { "preset", T.choice("jelly", "flesh", "rubber", "clay"), shown = "none",
      doc = "A [kind of matter](first-scene.md#choose-what-it-is-made-of) that is right at any "
        .. "size. It gives the stiffness, the damping, `poisson` and `yield`, unless you do." },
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
    { "iterations", T.integer(1, 1000), default = 12, shown = "`12`, or `100` with a preset",
      doc = "On the implicit path, the most that a substep may take." },
    { "yield", C.field(0, 1e6), shown = "it never does",
      doc = "The strain past which it keeps its new shape, as [clay](clay.md) does." },
    { "creep", T.number(1e-3, 1e6), unit = "1/s", shown = "at once",
      doc = "How fast it gives way past `yield`." },
    { "yield_limit", T.number(0, 10), default = 2,
      doc = "The most strain that it keeps. At 2, it may become three times as long or as flat." },
    tear,
    objection = object_to_elastic,
    derive = apply_solid,
  },
  {
    name = "cloth", class = "Material",
    doc = "A [sheet that drapes](cloth.md). Its cage is of triangles, on the surface of its shape.",
    { "preset", T.choice("silk", "cotton", "wool", "denim", "leather", "paper", "latex"),
      default = "cotton", doc = "Gives the next three." },
    { "weight", T.number(1e-4, 1e4), unit = "kg/m²", shown = "`0.15` for cotton", doc = "" },
    { "bending_length", T.number(0, 100), unit = "m", shown = "`0.02` for cotton",
      doc = "Peirce's. A strip that overhangs by twice this droops by 41.5 degrees." },
    { "shear", T.number(0, 1), shown = "`0.03` for cotton",
      doc = "Its stiffness on the bias, as a share of that along the yarns. A film has 1." },
    { "stiffness", T.number(1e-3, 1e9), unit = "N/m", shown = "it stretches by 1.5% as it hangs",
      doc = "Its tension over its strain, along the warp and the weft." },
    { "damping", T.number(0, 1e6), unit = "1/s", default = 2,
      doc = "How fast its swaying dies away, besides by the air." },
    { "drag", T.number(0, 100), default = 1,
      doc = "A factor on the push of the air, which cloth feels even with no wind." },
    tear,
    derive = function(fields)
      for name, value in pairs(FABRICS[fields.preset]) do
        fields[name] = fields[name] or value
      end
    end,
  },
  {
    name = "gas", class = "Gas", doc = "What fills a closed cloth, or the cavities of a solid.",
    { "amount", keyed(T.number(0, 125)), default = 1,
      doc = "It is sealed in. This is its volume in the open air, over the volume at rest." },
    { "pressure", keyed(T.number(-1e5, 1e7)), unit = "Pa",
      doc = "In place of `amount`: gas comes and goes so as to keep this, over the air's." },
    { "density", T.number(0, 1e4), unit = "kg/m³", default = 1.2,
      doc = "Below the air's 1.2 it lifts. Helium has 0.17." },
    objection = function(fields)
      if fields.pressure and fields.amount ~= 1 then
        return "pressure", " and amount both say how full it is; keep one"
      end
    end,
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
