-- A flag on a pole, in a gusting wind. 
local kn = require "knead"

local function stripes(x, y)
  if (x + 0.2) ^ 2 + y ^ 2 < 0.04 then
    return 0.95, 0.75, 0.2
  elseif math.abs(y) > 0.27 then
    return 0.95, 0.94, 0.9
  end
  return 0.12, 0.3, 0.62
end

return kn.scene {
  duration = 5,
  wind = kn.wind { velocity = { kn.param("wind", 7), 0, 0.5 }, gusts = 0.3, size = 2 },
  colliders = {
    kn.collider {
      shape = kn.capsule { radius = 0.015, length = 1.6 }, position = { -0.62, 1.65, 0 },
      color = "#d8d4cc",
    },
  },
  bodies = {
    kn.body {
      name = "flag",
      shape = kn.sheet { size = { 1.2, 0.8 } }, color = stripes, vertices = 30000,
      material = kn.cloth { weight = 0.1 },
      pins = { function(x) return x < -0.599 end },
      position = { 0, 2, 0 },
    },
  },
}
