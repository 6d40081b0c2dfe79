-- A fish that has learnt to swim, and to steer. `knead train scenes/fish.lua` found fish.gait.lua.
local kn = require "knead"

local function fin(radii, position, tilt)
  return kn.ellipsoid {
    radii = radii, position = position, rotation = { 0, 0, tilt }, color = "#f2c14e",
  }
end

local function eye(side)
  return kn.sphere { radius = 0.018, position = { 0.39, 0.03, 0.028 * side }, color = "#14141c" }
end

local flesh = kn.union {
  smooth = 0.03,
  kn.ellipsoid { radii = { 0.33, 0.15, 0.06 }, position = { 0.15, 0, 0 } },
  kn.ellipsoid { radii = { 0.25, 0.06, 0.03 }, position = { -0.12, 0, 0 } },
  fin({ 0.14, 0.05, 0.016 }, { -0.41, 0.07, 0 }, -45),
  fin({ 0.14, 0.05, 0.016 }, { -0.41, -0.07, 0 }, 45),
  fin({ 0.16, 0.06, 0.014 }, { 0.04, 0.14, 0 }, -15),
  fin({ 0.1, 0.04, 0.014 }, { -0.04, -0.12, 0 }, 20),
}

return kn.scene {
  duration = 10,
  water = kn.water {},
  bodies = {
    kn.body {
      name = "fish",
      shape = kn.union { flesh, eye(1), eye(-1) },
      vertices = 9000,
      color = function(x, y)
        local belly, stripe = 0.5 - y / 0.4, math.max(math.cos(24 * x), 0) ^ 2
        return 0.95, 0.4 + 0.2 * belly + 0.35 * stripe, 0.12 + 0.15 * belly + 0.6 * stripe
      end,
      gait = kn.gait {
        forward = { 1, 0, 0 }, file = "fish.gait.lua", speed = 0.6,
        passive = function(x) return x > 0.22 end, -- its head
        toward = {
          { time = 0, position = { 3, 0, 0 } },
          { time = 5, position = { 3, 0.6, 2.5 } },
          { time = 10, position = { 0, 0, 3 } },
        },
      },
    },
  },
}
