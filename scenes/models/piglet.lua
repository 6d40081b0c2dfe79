-- Writes piglet.glb, a plain rigged character such as any modelling tool would export.
--
--   lua5.4 scenes/models/piglet.lua > scenes/models/piglet.glb
package.path = arg[0]:gsub("[^/]*$", "?.lua;") .. package.path
local glb = require "glb"
local sculpt = require "sculpt"

local PINK, ROSE, DARK = { 0.93, 0.5, 0.45 }, { 0.85, 0.3, 0.3 }, { 0.05, 0.02, 0.02 }
local HIP, ANKLE = 0.24, 0.02 -- m above the ground
local SEGMENT = 0.118 -- m: each half of a leg, which is a little bent at rest
local RATE = 30 -- keys a second

---@type Bone[], Part[]
local bones, parts = {}, {}

---@param name string
---@param parent integer?
---@param place number[]
---@return integer
local function bone(name, parent, place)
  bones[#bones + 1] = { name = name, parent = parent, place = place }
  return #bones
end

---@param on integer
---@param from number[]
---@param to number[]
---@param radii number[]
---@param more? { color: number[]?, bare: number?, blend: number?, squash: number[]? }
local function part(on, from, to, radii, more)
  more = more or {}
  parts[#parts + 1] = { bone = on, from = from, to = to, radii = radii, color = more.color or PINK,
    bare = more.bare or 0, blend = more.blend or 0.04, squash = more.squash or { 1, 1, 1 } }
end

local hips = bone("Hips", nil, { 0, 0.33, -0.15 })
local chest = bone("Chest", hips, { 0, 0.34, 0.04 })
local head = bone("Head", chest, { 0, 0.37, 0.22 })
local tail = bone("Tail", hips, { 0, 0.39, -0.28 })
part(hips, { 0, 0.32, -0.16 }, { 0, 0.3, -0.05 }, { 0.14, 0.16 })
part(chest, { 0, 0.3, 0.02 }, { 0, 0.33, 0.13 }, { 0.16, 0.13 })
part(hips, { 0, 0.22, -0.03 }, { 0, 0.22, 0 }, { 0.125, 0.125 })
part(head, { 0, 0.4, 0.27 }, { 0, 0.37, 0.34 }, { 0.11, 0.08 })
part(head, { 0, 0.36, 0.38 }, { 0, 0.36, 0.43 }, { 0.04, 0.048 }, { color = ROSE, blend = 0.012 })
part(tail, { 0, 0.39, -0.28 }, { 0, 0.44, -0.35 }, { 0.02, 0.016 }, { blend = 0.02 })
part(tail, { 0, 0.44, -0.35 }, { 0, 0.52, -0.35 }, { 0.016, 0.018 }, { blend = 0.01 })

---@type { upper: integer, lower: integer, phase: number }[]
local legs = {}
local knee_out = math.sqrt(SEGMENT ^ 2 - ((HIP - ANKLE) / 2) ^ 2)
for side, x in ipairs { 1, -1 } do
  local name = x > 0 and ".L" or ".R"
  local ear = bone("Ear" .. name, head, { 0.07 * x, 0.48, 0.27 })
  part(ear, { 0.075 * x, 0.48, 0.27 }, { 0.18 * x, 0.51, 0.29 }, { 0.03, 0.05 },
    { blend = 0.015, squash = { 1, 0.4, 1 }, color = ROSE })
  part(head, { 0.065 * x, 0.34, 0.29 }, { 0.065 * x, 0.34, 0.3 }, { 0.055, 0.055 })
  part(head, { 0.053 * x, 0.435, 0.367 }, { 0.053 * x, 0.44, 0.366 }, { 0.017, 0.017 },
    { color = DARK, bare = 0.012, blend = 0.003 })
  for pair, z in ipairs { 0.13, -0.19 } do
    local top, foot = { 0.085 * x, HIP, z }, { 0.085 * x, ANKLE, z }
    local knee = { 0.085 * x, (HIP + ANKLE) / 2, z + knee_out }
    local limb = pair == 1 and "Arm" or "Leg"
    local upper = bone("Upper" .. limb .. name, pair == 1 and chest or hips, top)
    local lower = bone("Lower" .. limb .. name, upper, knee)
    part(upper, top, knee, { 0.062, 0.034 }, { blend = 0.03 })
    part(lower, knee, { foot[1], 0.045, z + 0.01 }, { 0.032, 0.022 }, { blend = 0.015 })
    part(lower, foot, foot, { ANKLE, ANKLE }, { color = DARK, blend = 0.012 })
    legs[#legs + 1] = { upper = upper, lower = lower, phase = (side + pair) % 2 / 2 }
  end
end

---@param axis integer
---@param angle number
---@return number[]
local function turn(axis, angle)
  local q = { 0, 0, 0, math.cos(angle / 2) }
  q[axis] = math.sin(angle / 2)
  return q
end

---Bends each leg to put its foot somewhere, from hips that are only shifted.
---@param shift number[]
---@param foot_of fun(phase: number): number, number forwards and up, from where it rests
---@return Pose
local function stand(shift, foot_of)
  local pose = { [hips] = { shift = shift } }
  local rest_bend = math.acos((HIP - ANKLE) / 2 / SEGMENT)
  for _, leg in ipairs(legs) do
    local forwards, up = foot_of(leg.phase)
    local z, y = forwards - shift[3], HIP - ANKLE + shift[2] - up
    local bend = math.acos(math.min(math.sqrt(z * z + y * y) / 2 / SEGMENT, 1)) - rest_bend
    pose[leg.upper] = { rotation = turn(1, -math.atan(z, y) - bend) }
    pose[leg.lower] = { rotation = turn(1, 2 * bend) }
  end
  return pose
end

---@param t number from 0 to 1
---@return Pose
local function trot(t)
  local stride, bob = 0.34, math.cos(4 * math.pi * t)
  local pose = stand({ 0, 0.014 * bob - 0.012, stride * t }, function(phase)
    local laps, share = (t + phase) // 1, (t + phase) % 1
    local swing = math.max(2 * share - 1, 0) -- a foot is down for half of the time
    return stride * (laps - phase + 0.25 + swing * swing * (3 - 2 * swing)),
      0.05 * math.sin(math.pi * swing)
  end)
  pose[head] = { rotation = turn(1, 0.06 * bob) }
  pose[tail] = { rotation = turn(3, 0.35 * math.sin(2 * math.pi * t)) }
  return pose
end

---@param t number from 0 to 1
---@return Pose
local function shake(t)
  local swing = math.sin(8 * math.pi * t) * math.sin(math.pi * t)
  local pose = stand({ 0, -0.03 * math.sin(math.pi * t) ^ 2, 0 }, function()
    return 0, 0
  end)
  pose[head] = { rotation = turn(3, 0.6 * swing) }
  pose[tail] = { rotation = turn(3, -0.6 * swing) }
  return pose
end

io.write(glb.pack(sculpt.mesh(parts, 0.013), bones, {
  { name = "Trot", keys = 20, rate = RATE, pose_at = trot },
  { name = "Shake", keys = 36, rate = RATE, pose_at = shake },
}))
