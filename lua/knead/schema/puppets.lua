-- The schema of puppets, gloves and their data.
local C = require "knead.schema.common"
local T = require "knead.types"

local sensors = { "thumb_roll", "thumb_mcp", "thumb_ip", "thumb_spread" }
local joints = { "tips", "all", "palm", "wrist", "thumb", "thumb_cmc", "thumb_mcp", "thumb_ip",
  "thumb_tip" }
for _, finger in ipairs { "index", "middle", "ring", "little" } do
  joints[#joints + 1] = finger
  for _, joint in ipairs { "_mcp", "_pip", "_dip" } do
    sensors[#sensors + 1], joints[#joints + 1] = finger .. joint, finger .. joint
  end
  joints[#joints + 1] = finger .. "_tip"
  sensors[#sensors + 1] = finger ~= "middle" and finger .. "_spread" or nil
end
table.move({ "palm_arch", "wrist_flex", "wrist_side" }, 1, 3, #sensors + 1, sensors)

---A table from the names of sensors to values.
---@param kind Type
---@return Type
local function by_sensor(kind)
  local fields = {}
  for i, name in ipairs(sensors) do
    fields[i] = { name, kind }
  end
  local record = T.record(table.unpack(fields))
  record.text = "{sensor = " .. kind.text .. ", ...}"
  record.lua = "table<string, " .. kind.lua .. ">"
  return record
end

local time = { "time", C.extent, required = true }
local radius = { "radius", C.length }
local angle, gain = T.number(-360, 360), T.number(-16, 16)
local column = T.either(T.integer(1, 4000), C.name)

local handle = T.where(
  T.record({ "path", T.either(
    T.func("a function of time", "fun(time: number): number, number, number"),
    C.in_order(T.list(T.record(time, { "position", C.vector, required = true }), 1, 100000))
  ) }, { "position", C.vector }, radius),
  function(record)
    if (record.fields.path == nil) == (record.fields.position == nil) then
      return " must have a path or a position, and not both"
    end
  end
)

local event = T.record(time,
  { "action", T.choice("anchor", "commit", "lift", "press"), required = true })

local columns_in_order, columns_by_name = T.list(column, 18, 78), by_sensor(column)
local is_table = columns_in_order.fits
function columns_in_order.fits(value)
  return is_table(value) and rawlen(value) > 0
end

local reading = T.tuple("{byte, degrees}", "number[]", T.number(1, 255), angle)
local readings = T.where(T.tuple("two {byte, degrees}", "number[][]", reading, reading),
  function(pair)
    if math.abs(pair[1][1] - pair[2][1]) < 1 then
      return " has one byte for both angles; read the sensor open and then closed"
    end
  end)

local span = T.where(T.tuple("{from, to}", "number[]", angle, angle), function(pair)
  return pair[1] == pair[2] and " has no range; part its ends" or nil
end)

---@type Chapter
return {
  title = "Puppets and gloves",
  doc = "A glove's sensors are " .. table.concat(sensors, ", ") .. ".",
  {
    name = "puppet", class = "Body",
    doc = "A mesh that handles bend, with no physics. It goes in a scene's `bodies`.",
    { "name", C.name, shown = '"body1", "body2", ...', doc = "How a glove or a host finds it." },
    { "shape", C.shape, required = true, doc = "" },
    { "vertices", T.integer(100, 200000), default = 6000, doc = "As for a body." },
    { "color", C.color, shown = "one of a palette", doc = "As for a body." },
    { "mode", T.choice("anchored", "sculpt"), default = "anchored",
      doc = "The shape goes back when its handles do, or keeps every move." },
    { "radius", C.length, unit = "m", required = true,
      doc = "How far a handle reaches, unless it has its own." },
    C.kernel,
    { "affine", T.boolean, default = false,
      doc = "What all handles do alike, the whole mesh does too." },
    { "handles", T.list(handle, 0, 100000), default = {},
      doc = "In its rest frame. A `path` is a function of time, or a list of `{time = ..., "
        .. "position = ...}`. One with only a `position` stays there until a host moves it." },
    { "events", C.in_order(T.list(event, 0, 100000)), default = {},
      doc = 'An `action` is "anchor", "commit", "lift" or "press".' },
    { "position", C.vector, unit = "m", default = { 0, 0, 0 }, doc = "As for a body." },
    { "rotation", C.vector, unit = "degrees", default = { 0, 0, 0 }, doc = "As for a body." },
  },
  {
    name = "glove", class = "Glove",
    doc = "A hand. Before it is placed, its wrist is at the origin, its fingers point along +Y and "
      .. "its palm faces -Z.",
    { "name", C.name, shown = '"glove1", "glove2", ...', doc = "How a host finds it." },
    { "hand", T.choice("right", "left"), default = "right", doc = "" },
    { "source", T.object("Source", "a kn.take or kn.serial"), shown = "flat, or a host's",
      doc = "Where its data comes from." },
    { "position", C.vector, unit = "m", default = { 0, 0, 0 },
      doc = "Of its wrist, in the world." },
    { "rotation", C.vector, unit = "degrees", default = { 0, 0, 0 }, doc = "As for a body." },
    { "scale", C.length, default = 1, doc = "At 1 it is 0.19 m long." },
    { "path", C.in_order(T.list(
      T.record(time, { "position", C.vector }, { "rotation", C.vector }), 0, 100000)),
      default = {}, doc = "Keys for its position and rotation, which a glove does not sense." },
    { "collides", T.boolean, default = true, doc = "Its bones push soft and elastic bodies." },
    { "puppets", T.list(T.record({ "name", C.name, required = true },
      { "joints", T.list(T.choice(table.unpack(joints)), 1, 100) }, radius), 0, 1000),
      default = {},
      doc = 'Each of the `joints` becomes a handle of the named puppet. They are "tips" (the '
        .. 'default), "all", "palm", "wrist", a finger for its tip, or one such as "index_pip".' },
    { "muscles", T.list(T.record({ "body", C.name, required = true }, { "name", C.name },
      { "sensor", T.choice(table.unpack(sensors)) }, { "angles", span },
      { "gains", T.tuple("{from, to}", "number[]", gain, gain) }), 0, 1000),
      default = {},
      doc = "The muscle's gain runs through `gains` ({0, 1}) as the `sensor` (the fingers' mean "
        .. "bend) runs through `angles` ({10, 60}). With no `name`, it is the body's first." },
    objection = function(fields)
      if #fields.path > 0 and fields.source and fields.source.kind == "serial" then
        return "path", " does not go with a live glove; record a take, and give that the path"
      end
    end,
  },
  {
    name = "take", class = "Source",
    doc = "A recording, with a row for each frame. What is not given here is worked out from the "
      .. "file, or else asked for.",
    { "file", C.path, required = true, doc = "Relative to the scene." },
    { "columns", T.either(columns_in_order, columns_by_name),
      doc = "Numbers from 1, or headings: 18, 22 or 23 in a glove's order, 63 or 78 coordinates, "
        .. "or by sensor." },
    { "time", T.either(column, T.list(column, 1, 3)),
      doc = "The column of times, or those of hours, minutes and seconds." },
    { "time_unit", T.choice("s", "ms", "us", "ns"), doc = "" },
    { "rate", T.number(1e-3, 1e5), unit = "1/s", doc = "Rows a second, in place of any times." },
    { "units", T.choice("degrees", "radians"), doc = "" },
    { "flexion", T.choice("positive", "negative"), doc = "The sign of a closing finger." },
    { "spread", T.choice("gaps", "palm"),
      doc = "In 23 columns, sideways angles are between fingers, or from each to the palm." },
    { "space", T.choice("image", "world"),
      doc = "Points are in a picture's sides with Y down, or in metres." },
    { "aspect", T.number(0.01, 100), shown = "1",
      doc = "The width over the height of the picture that the points were found in." },
    { "track", T.either(T.integer(0, 1000), C.name), shown = "the glove's side, or the longest",
      doc = "Which of several hands: its label in the rows, or the words in its headings." },
    { "loop", T.boolean, default = false, doc = "Repeat it for the scene's duration." },
  },
  {
    name = "serial", class = "Source", doc = "A CyberGlove on a serial port.",
    { "device", T.text(255), required = true, doc = "Such as `/dev/ttyUSB0`." },
    { "calibration", by_sensor(readings), default = {}, shown = "a rough guess",
      doc = "What each sensor reads at two known angles." },
  },
}
