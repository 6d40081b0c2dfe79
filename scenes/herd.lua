-- The piglets of walker.lua run after a ball, each by its own muscles.
local kn = require "knead"

local LAP, RADIUS, KEYS = 36, 2.4, 12 -- s, m

---Round a circle, shifted by some metres, and ahead by some radians.
---@param x number
---@param z number
---@param lead number
---@return table[]
local function lap(x, z, lead)
  local keys = {}
  for i = 1, KEYS do
    local angle = lead + 2 * math.pi * (i - 1) / KEYS
    keys[i] = {
      time = LAP * (i - 1) / KEYS,
      position = { x + RADIUS * (1 - math.cos(angle)), 0.5, z + 1 + RADIUS * math.sin(angle) },
    }
  end
  return keys
end

local ball = lap(0, 0, 0.4)
local shape = kn.mesh { file = "models/piglet.glb" }

-- They do not see each other, so each makes for its own place behind the ball.
local herd = {}
for i, place in ipairs { { 0, 0 }, { -1.1, -0.4 }, { 1.1, -0.5 }, { -0.3, -1.3 }, { 0.8, -1.6 } } do
  local x, z = table.unpack(place)
  herd[i] = kn.body {
    shape = shape, animation = false, position = { x, 0, z }, time_offset = 0.17 * i,
    gait = kn.gait {
      forward = { 0, 0, 1 }, file = "piglet.gait.lua", toward = lap(x, z, 0), loop = LAP,
    },
  }
end

return kn.scene {
  duration = 18,
  colliders = {
    kn.ground { friction = 0.8 },
    kn.collider {
      shape = kn.sphere { radius = 0.08 }, color = "#d94a38", meets = {},
      position = ball[1].position, path = ball, loop = LAP,
    },
  },
  bodies = herd,
}
