-- The schema of sketches and examples.
local C = require "knead.schema.common"
local T = require "knead.types"

local angles = T.tuple("{azimuth, elevation}", "number[]", T.number(-360, 360), T.number(-90, 90))
local is_table = angles.fits
function angles.fits(value)
  return is_table(value) and rawlen(value) > 0
end

local camera = T.record({ "eye", C.vector, required = true }, { "target", C.vector },
  { "up", C.direction })
local point = T.tuple("{x, y}", "number[]", C.coordinate, C.coordinate)

local view = { "view",
  T.either(T.choice("front", "back", "left", "right", "top", "bottom"), angles, camera),
  shown = '"front"',
  doc = "In the rest frame. Angles are as for `--view`; a camera has perspective." }
local outline = { "outline", T.list(point, 0, 100000), unit = "m",
  doc = "Right and up from the origin, or from a camera's target." }
local file = { "file", C.path, doc = "An SVG or a PNG, in place of `outline`." }
local id = { "id", C.name, shown = "the topmost shape", doc = "The shape or group of an SVG." }
local whole = { "whole", T.boolean, shown = "false",
  doc = "Takes the silhouette of all the shapes of an SVG, or of those under `id`." }
local size = { "size", C.length, unit = "m", shown = "as it is drawn",
  doc = "Centres the outline on the body, and scales its longest side to this." }

---@param fields table
---@return string?, string?
local function object_to_stroke(fields)
  if (fields.outline == nil) == (fields.file == nil) then
    return "outline", " or file must be given, and not both"
  elseif fields.outline and #fields.outline < 3 then
    return "outline", " has under three points; give at least three"
  end
end

local one_view = T.where(T.record(view, outline, file, id, whole, size), function(record)
  local name, problem = object_to_stroke(record.fields)
  return name and ": " .. name .. problem
end)

---@type Chapter
return {
  title = "Sketches and examples",
  {
    name = "sketch", class = "Pose", doc = "A pose in which the body's silhouette is an outline.",
    view, outline, file, id, whole, size,
    { "views", T.list(one_view, 1, 16), doc = "Several at once, each with the fields above." },
    { "keep_volume", T.boolean, default = false, doc = "Swell or shrink where no view shows it." },
    objection = function(fields)
      if not fields.views then
        return object_to_stroke(fields)
      elseif fields.view or fields.outline or fields.file or fields.id or fields.whole
        or fields.size then
        return "views",
          " takes the place of view, outline, file, id, whole and size; move those into it"
      end
    end,
  },
  {
    name = "examples", class = "Examples",
    doc = "Poses that a body deforms into more easily than into any other.",
    items = T.list(C.pose, 1, 256), item = "pose",
    { "name", C.name, shown = '"examples1", ...', doc = "How a host finds them." },
    { "strength", T.number(0, 1), default = 0.9,
      doc = "Near 1 they take little force. At 1 nothing brings the body back." },
    { "where", C.region, shown = "everywhere", doc = "The part that they watch and reshape." },
  },
}
