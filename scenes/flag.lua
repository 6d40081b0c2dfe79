-- A flag on a pole, in a gusting wind.
local kn = require "knead"

local blue, white, gold = { 0.13, 0.36, 0.74 }, { 0.97, 0.96, 0.93 }, { 0.98, 0.76, 0.18 }

-- Colours are kept at vertices, so an edge fades over the gap between two, or it would be jagged.
local function paint(under, over, depth)
  local share = math.min(math.max(0.5 + depth / 0.009, 0), 1)
  local mixed = {}
  for i = 1, 3 do mixed[i] = under[i] + share * (over[i] - under[i]) end
  return mixed
end

local function design(x, y)
  local striped = paint(blue, white, 0.045 - math.abs(math.abs(y) - 0.29))
  return table.unpack(paint(striped, gold, 0.18 - math.sqrt((x + 0.2) ^ 2 + y ^ 2)))
end

return kn.scene {
  duration = 4,
  wind = kn.wind { velocity = { kn.param("wind", 6.5), 0, 0.5 }, gusts = 0.3, size = 2 },
  colliders = {
    kn.collider {
      shape = kn.capsule { radius = 0.015, length = 2.44 }, position = { -0.61, 1.22, 0 },
      color = "#a9754a", meets = {},
    },
    kn.collider {
      shape = kn.sphere { radius = 0.03 }, position = { -0.61, 2.45, 0 }, color = "#e8b73a",
    },
  },
  bodies = {
    kn.body {
      name = "flag",
      shape = kn.sheet { size = { 1.2, 0.8 } }, color = design, vertices = 30000,
      cage = kn.fit { nodes = kn.param("nodes", 2000) },
      material = kn.cloth { weight = 0.15, bending_length = 0.05, shear = 0.1 },
      pins = { function(x) return x < -0.599 end },
      position = { 0, 2, 0 },
    },
  },
}
