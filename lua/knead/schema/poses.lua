-- The schema of poses.
local C = require "knead.schema.common"
local T = require "knead.types"

local angle = { "angle", T.number(-3600, 3600), unit = "degrees", required = true,
  doc = "From `from` to `to`." }
local axis = { "axis", C.direction, default = { 0, 1, 0 }, doc = "The way that it runs." }
local through = { "through", C.vector, unit = "m", shown = "the middle of the body",
  doc = "A point on the axis." }
local from = { "from", C.coordinate, unit = "m", shown = "the body's near end",
  doc = "The height along the axis at which it starts. This stays where it is." }
local to = { "to", C.coordinate, unit = "m", shown = "its far end",
  doc = "Where it ends. What lies beyond is carried along." }

---@param fields table
---@return string?, string?
local function object_to_range(fields)
  if (fields.to or math.huge) <= (fields.from or -math.huge) then
    return "to", " is not beyond from; swap them, or reverse the axis"
  end
end

---@param fields table
---@return string?, string?
local function object_to_bend(fields)
  local a, t = fields.axis, fields.toward
  local across = (a[2] * t[3] - a[3] * t[2]) ^ 2 + (a[3] * t[1] - a[1] * t[3]) ^ 2
    + (a[1] * t[2] - a[2] * t[1]) ^ 2
  if across <= 1e-12 * (a[1] * t[1] + a[2] * t[2] + a[3] * t[3]) ^ 2 then
    return "toward", " lies along the axis; give a direction across it"
  end
  return object_to_range(fields)
end

---@type Chapter
return {
  title = "Poses",
  doc = "A pose gives each place of a body a new place. It is one of these, or a function of "
    .. "place that returns three numbers.",
  {
    name = "bend", class = "Pose", doc = "Bends the axis into an arc.",
    angle, axis,
    { "toward", C.direction, default = { 1, 0, 0 }, doc = "The way that the far end goes." },
    through, from, to,
    objection = object_to_bend,
  },
  {
    name = "twist", class = "Pose", doc = "Twists about the axis.",
    angle, axis, through, from, to,
    objection = object_to_range,
  },
  {
    name = "squash", class = "Pose", doc = "Squashes or stretches along the axis.",
    { "ratio", T.number(0.05, 20), required = true, doc = "Of the length." },
    { "keep_volume", T.boolean, default = true, doc = "It widens as it shortens." },
    axis, through, from,
  },
  {
    name = "taper", class = "Pose", doc = "Narrows or widens towards the far end.",
    { "ratio", T.number(0.05, 20), required = true, doc = "Of the width at `to`." },
    axis, through, from, to,
    objection = object_to_range,
  },
  {
    name = "drag", class = "Pose",
    doc = "Drags points of the body, and the rest follows elastically. `from` is on the body at "
      .. "rest; with no `to`, that point is held where it is.",
    items = T.list(T.record({ "from", C.vector, required = true }, { "to", C.vector }), 1, 10000),
    item = "point",
    { "radius", C.length, unit = "m", shown = "it is elastic",
      doc = "Bend space within this of each point instead, as a puppet's handles do." },
    C.kernel,
  },
  {
    name = "sculpt", class = "Pose",
    doc = "Fits the cage to a copy of the render mesh whose vertices were moved. Where the copy "
      .. "lies and how it is rotated do not matter.",
    { "file", C.path, required = true, doc = "Relative to the scene." },
    { "part", C.name, shown = "all of it", doc = "The name of an object or a group in the file." },
    { "scale", T.number(1e-12, 1e12), unit = "m", shown = "1, or that of the shape's own file",
      doc = "The length of one of the file's units." },
  },
  {
    name = "compose", class = "Pose", doc = "Each pose in turn, on what the one before has made.",
    items = T.list(C.pose, 1, 1000), item = "pose",
  },
}
