-- The schema of shapes.
local C = require "knead.schema.common"
local T = require "knead.types"

local factor = T.where(C.coordinate, function(value)
  return math.abs(value) < 1e-6 and " is 0, which leaves nothing; use 1 for no change" or nil
end)

local radius = { "radius", C.length, unit = "m", required = true, doc = "" }
local round = { "round", C.extent, unit = "m", default = 0, doc = "The radius of its edges." }
local smooth = { "smooth", C.extent, unit = "m", default = 0, doc = "The width of the blend." }

---@param fields table
---@param most number
---@return string?, string?
local function limit_round(fields, most)
  if fields.round > most then
    return "round", (" is %g, more than the shape has room for; use at most %g"):format(
      fields.round, most)
  end
end

---Defaults hide what a scene has stated, which decides how an FBX is read.
---@param fields table
---@param given table
local function note_settings(fields, given)
  fields.sets_size = (given.size or given.scale) and true
  fields.sets_axes = (given.up or given.rotation) and true
end

---@param name string
---@param doc string
---@return Constructor
local function combination(name, doc)
  return {
    name = name, class = "Shape", doc = doc,
    items = T.list(C.shape, 1, 10000), item = "shape",
    smooth,
  }
end

---@type Chapter
return {
  title = "Shapes",
  doc = "Each is centred on the origin, with its axis along Y. Every shape also takes these "
    .. "fields. It is scaled, then rotated, then moved.",
  shared = {
    { "scale", T.either(factor, C.triple(factor)), default = 1, doc = "Below 0 mirrors it." },
    { "rotation", C.vector, unit = "degrees", default = { 0, 0, 0 },
      doc = "About X, then Y, then Z." },
    { "position", C.vector, unit = "m", default = { 0, 0, 0 }, doc = "" },
    { "color", T.either(T.hex_color, C.rgb), shown = "that of what holds it", doc = "sRGB." },
  },
  { name = "sphere", class = "Shape", doc = "A ball.", radius },
  {
    name = "ellipsoid", class = "Shape", doc = "A ball with a radius for each axis.",
    { "radii", C.triple(C.length), unit = "m", required = true, doc = "" },
  },
  {
    name = "box", class = "Shape", doc = "A box.",
    { "size", C.triple(C.length), unit = "m", required = true, doc = "From side to side." },
    round,
    objection = function(fields)
      return limit_round(fields, math.min(table.unpack(fields.size)) / 2)
    end,
  },
  {
    name = "capsule", class = "Shape", doc = "A rod with round ends.",
    radius,
    { "length", C.length, unit = "m", required = true, doc = "From tip to tip." },
    objection = function(fields)
      if fields.length < 2 * fields.radius then
        return "length", (" runs from tip to tip, so it must be at least %g"):format(
          2 * fields.radius)
      end
    end,
  },
  {
    name = "cylinder", class = "Shape", doc = "A rod with flat ends.",
    radius,
    { "length", C.length, unit = "m", required = true, doc = "From end to end." },
    round,
    objection = function(fields)
      return limit_round(fields, math.min(fields.radius, fields.length / 2))
    end,
  },
  {
    name = "torus", class = "Shape", doc = "A ring.",
    { "radius", C.length, unit = "m", required = true, doc = "To the middle of its tube." },
    { "tube_radius", C.length, unit = "m", required = true, doc = "" },
  },
  {
    name = "lathe", class = "Shape",
    doc = "An outline revolved about Y. The outline closes itself: along the axis if both ends are "
      .. "on it, and otherwise from its last point to its first.",
    { "profile", T.list(T.tuple("{radius, y}", "number[]", C.extent, C.coordinate), 3, 2000),
      unit = "m", required = true, doc = "" },
    { "curved", T.boolean, default = false, doc = "Join the points by a smooth curve." },
  },
  {
    name = "tube", class = "Shape", doc = "A tube along a curve, with round ends.",
    { "path", T.list(C.vector, 2, 2000), unit = "m", required = true, doc = "Its middle." },
    { "radius", T.either(C.length, T.list(C.extent, 2, 2000)), unit = "m", required = true,
      doc = "A list is spread evenly over the points of the path, from first to last." },
    { "curved", T.boolean, default = true, doc = "Join the points by a smooth curve." },
  },
  {
    name = "mesh", class = "Shape",
    doc = "A mesh from an OBJ, glTF, GLB, FBX, STL, PLY or OFF file. It may be open or faulty. "
      .. "Of a file that kn.tets reads, it is the boundary.",
    { "file", C.path, required = true, doc = "Relative to the scene." },
    { "size", C.length, unit = "m", shown = "the file's own coordinates",
      doc = "Centres it, and scales its longest side to this." },
    { "part", C.name, shown = "all of it", doc = "The name of an object or a group in the file." },
    { "without", T.list(C.name, 0, 256), doc = "The names of objects or groups to leave out." },
    { "up", T.choice("y", "z"), default = "y", doc = "The file's upward axis." },
    { "convert", T.boolean, shown = "units unless `size` or `scale` is set; axes unless `up` or "
      .. "`rotation` is", doc = "Whether an FBX's own units and axes are applied first." },
    { "crease", T.number(0, 180), unit = "degrees", default = 40,
      doc = "If the file has no normals or smoothing groups, edges that bend more are hard." },
    { "colors", T.boolean, default = true,
      doc = "Draw its vertex colours. Turn this off if they are only a mask." },
    { "solid", T.boolean, shown = "judged for each piece",
      doc = "Whether open pieces are filled, or are thin sheets." },
    derive = note_settings,
  },
  {
    name = "sheet", class = "Shape", doc = "A rectangle in the XY plane, for cloth.",
    { "size", T.tuple("{width, height}", "number[]", C.length, C.length), unit = "m",
      required = true, doc = "" },
  },
  (require "knead.schema.weave"),
  combination("union", "What is in any of the shapes."),
  combination("subtract", "The first shape, less the others."),
  combination("intersect", "What is in all of the shapes."),
  {
    name = "transform", class = "Shape", doc = "A shape again, with another place or colour.",
    items = T.list(C.shape, 1, 1), item = "shape", derive = note_settings,
  },
}
