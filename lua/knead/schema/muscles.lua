-- The schema of muscles, their fields and their graphs.
local C = require "knead.schema.common"
local T = require "knead.types"

local any = T.number(-1e12, 1e12)
local key = T.tuple("{time, ratio}", "number[]", C.extent, T.number(0.1, 10))
local channel =
  T.either(T.list(key, 1, 10000), T.func("a function of time", "fun(time: number): number"))

---@param keys number[][]
---@param period number
---@return string?
local function object_to_keys(keys, period)
  for i, this in ipairs(keys) do
    if this[1] > period * (1 + 1e-9) then
      return ("[%d] is at %g s, past the period of %g s; times are in seconds"):format(
        i, this[1], period)
    elseif i > 1 and this[1] <= keys[i - 1][1] then
      return ("[%d] is no later than the key before it; list keys in order of time"):format(i)
    end
  end
  local first, last = keys[1], keys[#keys]
  if last[1] - first[1] >= period * (1 - 1e-9) and math.abs(last[2] - first[2]) > 1e-6 then
    return " has two ratios at one moment, since the period wraps round to 0; make the last key "
      .. "equal the first, or leave it out"
  end
end

---@param fields table
---@return string?, string?
local function object_to_graph(fields)
  for _, name in ipairs { "along", "through", "across" } do
    local problem = type(fields[name]) == "table" and object_to_keys(fields[name], fields.period)
    if problem then
      return name, problem
    end
  end
  if fields.keep_volume and fields.along and fields.through and fields.across then
    return "keep_volume", " has no channel left to adjust; leave out through or across"
  end
end

---@type Chapter
return {
  title = "Muscles",
  {
    name = "muscle", class = "Muscle",
    doc = "Stretches each place by `graph(time - phase / speed) ^ amplitude`.",
    { "name", C.name, shown = '"muscle1", "muscle2", ...', doc = "How a host finds it." },
    { "graph", T.object("Graph", "a kn.graph"), required = true, doc = "What it does over time." },
    { "fibers", T.either(C.direction, C.vector_function, T.object("Strokes", "a kn.strokes")),
      required = true, doc = "The direction of the graph's `along`. Its sign does not matter." },
    { "depth", C.field(-1e6, 1e6), shown = "distance from the surface",
      doc = "Its gradient, made perpendicular to the fibre, is the direction of `through`." },
    { "amplitude", C.field(-1, 1), default = 1, doc = "0 is passive; below 0 does the opposite." },
    { "phase", C.field(0, 1), default = 0, doc = "Places with a higher phase act later." },
    { "speed", T.number(1e-3, 1e6), unit = "1/s", default = 1,
      doc = "How fast the wave travels through `phase`." },
    { "joint", T.shorthand("joint", "Joint"), doc = "Lets a bone of the body work it." },
  },
  {
    name = "graph", class = "Graph",
    doc = "Ratios of length over one period: 0.7 is 30% shorter. Keys are joined by a smooth "
      .. "curve that wraps round and never overshoots them. Ratios lie from 0.1 to 10.",
    { "period", T.number(1e-3, 1e4), unit = "s", default = 1, doc = "" },
    { "along", channel, shown = "1", doc = "Along the fibre." },
    { "through", channel, shown = "1", doc = "Through the depth." },
    { "across", channel, shown = "1", doc = "Perpendicular to both." },
    { "keep_volume", T.boolean, default = false,
      doc = "The channels that are left out share the change that keeps the volume." },
    { "ease_in", C.extent, unit = "s", default = 0,
      doc = "The time over which the muscle rises smoothly from rest." },
    objection = object_to_graph,
  },
  {
    name = "paint", class = "Paint",
    doc = "Values at a few places, spread through the body by radial basis functions. The field "
      .. "passes through each sample and stays between the least and the greatest.",
    items = T.list(T.tuple("{{x, y, z}, value}", "[kn.Vector, number]", C.vector, any),
      1, 2000),
    item = "sample",
  },
  {
    name = "dabs", class = "Dabs",
    doc = "Round spots of paint, each over those before it. A dab reaches along the body, never "
      .. "across a gap, and changes nothing beyond its `radius`. It fades over the outer 40%, and "
      .. "always covers the nearest node. One with no `value` wipes paint away. As a pin, it holds "
      .. "the nodes where the field is over 0.5.",
    items = T.list(T.record({ "at", C.vector, required = true },
      { "radius", C.length, required = true }, { "value", any }), 1, 20000),
    item = "dab",
    { "under", C.field(-1e12, 1e12), shown = "0, or for `depth` and `follow` the usual value",
      doc = "The field where there is no paint." },
  },
  {
    name = "vertex_colors", class = "VertexColors",
    doc = "A field from the vertex colours of the body's kn.mesh: each place takes the colour of "
      .. "the nearest point on it. As a pin, it holds the nodes where the field is over 0.5.",
    { "channel", T.choice("red", "green", "blue", "alpha", "gray"), default = "gray",
      doc = "Gray is the mean of red, green and blue." },
    { "low", any, default = 0, doc = "The field where the channel is empty." },
    { "high", any, default = 1, doc = "The field where it is full." },
  },
  {
    name = "strokes", class = "Strokes",
    doc = "Lines drawn on or in the body, either way round. Fibres follow them, and lie in the "
      .. "layers of `depth`.",
    items = T.list(T.list(C.vector, 2, 10000), 1, 500), item = "stroke",
  },
}
