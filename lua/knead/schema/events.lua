-- The schema of grabs, attachments and cuts.
local C = require "knead.schema.common"
local T = require "knead.types"

local body = { "body", C.name, required = true, doc = "Its name." }
local time = { "time", C.extent, unit = "s", default = 0, doc = "" }
local point = { "point", C.vector, unit = "m", required = true, doc = "In the body's rest frame." }
local radius = { "radius", C.extent, unit = "m", shown = "two edges of its cage",
  doc = "Nodes this near are held too. At 0 the body swings freely about the point." }
local release = { "release", C.extent, unit = "s", shown = "never", doc = "When it lets go." }
local key = T.record({ "time", C.extent, required = true },
  { "position", C.vector, required = true })

---@param fields table
---@return string?, string?
local function object_to_hold(fields)
  if (fields.release or math.huge) <= fields.time then
    return "release", " is not after its time; make it later"
  elseif fields.path and fields.path[1] and fields.path[1].fields.time <= fields.time then
    return "path", " starts where it takes hold; make its first key later than its time"
  elseif fields.to == fields.body then
    return "to", " is the body itself; name another"
  end
end

---@param fields table
---@return string?, string?
local function object_to_blade(fields)
  local a, n = fields.along or { 0, 0, 0 }, fields.normal
  local across = (a[2] * n[3] - a[3] * n[2]) ^ 2 + (a[3] * n[1] - a[1] * n[3]) ^ 2
    + (a[1] * n[2] - a[2] * n[1]) ^ 2
  local along = (a[1] * n[1] + a[2] * n[2] + a[3] * n[3]) ^ 2
  if (fields.length or fields.width) and across <= 1e-4 * along then
    return "along", " must be a direction in the blade, to measure its length by"
  end
end

---@type Chapter
return {
  title = "Grabbing and cutting",
  {
    name = "grab", class = "Event", doc = "Takes hold of a body, and drags it.",
    body, time, point, radius,
    { "path", C.in_order(T.list(key, 0, 100000)), default = {},
      doc = "Where the point is to be, in the world." },
    release,
    objection = object_to_hold,
  },
  {
    name = "attach", class = "Event",
    doc = "Attaches a body to another where they then are. Each pulls the other.",
    body, { "to", C.name, required = true, doc = "The other's name." },
    time, point, radius, release,
    objection = object_to_hold,
  },
  {
    name = "cut", class = "Event", doc = "Cuts a body by a plane, or by a rectangle in one.",
    body, time,
    { "point", C.vector, unit = "m", shown = "the body's centre",
      doc = "The middle of the blade, in the world." },
    { "normal", C.direction, required = true, doc = "" },
    { "along", C.direction, doc = "The direction of its length." },
    { "length", C.length, unit = "m", shown = "no end", doc = "" },
    { "width", C.length, unit = "m", shown = "no end", doc = "" },
    objection = object_to_blade,
  },
  {
    name = "cutting", class = "Cutting", doc = "Room for cuts, which every instance reserves.",
    { "cuts", T.number(0, 64), default = 4,
      doc = "About how many, right through its middle. Smaller ones take less." },
    { "color", T.either(T.hex_color, C.rgb), shown = "the body's", doc = "Of the cut faces." },
  },
}
