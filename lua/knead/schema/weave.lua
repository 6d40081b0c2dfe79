-- The schema of woven cloth, which is one of the shapes.
local C = require "knead.schema.common"
local T = require "knead.types"

local MOST_CROSSINGS = 40000

local stripe = T.tuple("{color, count}", "{ [1]: string|kn.Vector, [2]: integer }",
  T.either(T.hex_color, C.rgb), T.integer(1, 2000))

local yarn = T.record({ "diameter", C.length, required = true },
  { "spacing", C.length, required = true },
  { "colors", T.list(T.either(T.hex_color, stripe), 1, 2000) })

local matrix = T.where(T.list(T.list(T.integer(0, 1), 1, 2000), 1, 2000), function(rows)
  for i, row in ipairs(rows) do
    if #row ~= #rows[1] then
      return ("[%d] has %d cells, but its first row has %d; make them alike"):format(
        i, #row, #rows[1])
    end
  end
end)

local count = T.integer(2, 2000)

---@type Constructor
return {
  name = "weave", class = "Shape",
  doc = "Cloth in the XY plane, yarn by yarn. It is the whole of its body's shape.",
  { "threads", T.tuple("{warps, wefts}", "integer[]", count, count), required = true,
    doc = ("Warps run along Y. They may cross %d times."):format(MOST_CROSSINGS) },
  { "warp", yarn, unit = "m", required = true,
    doc = "`colors` repeat from the left. Each is a colour, or `{color, count}`." },
  { "weft", yarn, unit = "m", shown = "as the warp", doc = "Its `colors` repeat from the top." },
  { "crimp_height", C.extent, unit = "m", shown = "the weft's diameter",
    doc = "How far a warp rises from under to over. The weft has the rest of both diameters." },
  { "draft", T.either(T.choice("plain", "twill", "satin", "basket"), matrix), default = "plain",
    doc = "Rows from the top, with 1 where the warp is in front. It repeats." },
  { "detail", T.integer(1, 8), default = 4,
    doc = "Squares along each side of a patch, unless a host asks for another." },
  objection = function(fields)
    local both = fields.warp.fields.diameter + (fields.weft or fields.warp).fields.diameter
    local scale = type(fields.scale) == "table" and fields.scale or { fields.scale }
    if fields.threads[1] * fields.threads[2] > MOST_CROSSINGS then
      return "threads", (" cross over %d times; use fewer"):format(MOST_CROSSINGS)
    elseif (fields.crimp_height or 0) > both * (1 + 1e-9) then
      return "crimp_height", (" is more than both diameters; use at most %g"):format(both)
    elseif math.min(table.unpack(scale)) < 0 then
      return "scale", " cannot mirror a weave; mirror its draft"
    end
  end,
}
