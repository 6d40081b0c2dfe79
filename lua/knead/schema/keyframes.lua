-- The schema of keyframes and trajectories.
local C = require "knead.schema.common"
local T = require "knead.types"

local time = { "time", C.extent, required = true }
local far = C.triple(T.number(-1e9, 1e9))
local loop = { "loop", T.number(1e-3, 1e6), unit = "s", shown = "the last key is held",
  doc = "It comes back to its start at this time, and repeats." }

---@param fields table
---@return string?, string?
local function object_to_times(fields)
  for i, key in ipairs(fields.items) do
    local now, before = key.fields.time, i > 1 and fields.items[i - 1].fields.time
    if before and now < before + 1e-6 then
      return "key", (" %d is at %g s, no later than key %d at %g s; list keys in order of time")
        :format(i, now, i - 1, before)
    elseif now > (fields.loop or math.huge) then
      return "loop", (" ends before key %d at %g s; make it longer"):format(i, now)
    end
  end
end

---@param fields table
---@return string?, string?
local function object_to_trajectory(fields)
  for i, key in ipairs(fields.items) do
    if not key.fields.position and not key.fields.rotation then
      return "key", (" %d has only a time; give it a position or a rotation"):format(i)
    end
  end
  if #fields.items == 0 and not fields.hold and not fields.upright then
    return "key", "s are missing; give one, or say upright = true or hold = true"
  elseif fields.loop and (fields.hold or fields.release) then
    return "loop", " does not go with hold or release; leave one out"
  end
  return object_to_times(fields)
end

---@type Chapter
return {
  title = "Keyframes and trajectories",
  {
    name = "keyframes", class = "Keyframes",
    doc = "Rest shapes in time. A key with no pose is the body's own shape, and so is time 0 "
      .. "unless it has a key.",
    items = T.list(T.record(time, { "pose", C.pose }), 1, 1000), item = "key",
    loop,
    { "ease", T.boolean, default = true, doc = "Slow into each key and out of it." },
    { "between", T.choice("physical", "linear"), default = "physical",
      doc = "The body relaxes from key to key, or each place goes in a straight line." },
    objection = object_to_times,
  },
  {
    name = "trajectory", class = "Trajectory",
    doc = "A smooth path for the centre of mass, in the world. `rotation` is in degrees, as the "
      .. "body's; if no key has one, the body rotates freely, and likewise for `position`. It "
      .. "starts from where the body is placed, unless time 0 has a key.",
    items = T.list(T.record(time, { "position", far }, { "rotation", C.vector }), 0, 100000),
    item = "key",
    { "strength", T.number(0, 1), default = 1, doc = "1 is exact, and less is a spring." },
    { "upright", T.boolean, default = false,
      doc = "Holds its tilt, and leaves it free to turn about the vertical." },
    { "hold", T.boolean, default = false,
      doc = "Keep to the path that the body takes without its keyframes, for the scene's "
        .. "duration. Keys are then offsets from that." },
    loop,
    { "release", T.boolean, default = false, doc = "Let go after the last key, at its speed." },
    { "ease", T.boolean, default = false, doc = "Start and end at rest." },
    objection = object_to_trajectory,
  },
}
