-- Two bars go through the same keys. The left one's in-betweens are straight lines, so it shrinks
-- on the way. The right one relaxes from key to key, and keeps its volume.
local kn = require "knead"

local function stripes(r, g, b)
  return function(_, y)
    local shade = 0.85 + 0.15 * math.max(-1, math.min(3 * math.sin(4 * math.pi * y), 1))
    return r * shade, g * shade, b * shade
  end
end

local function bar(between, x, color)
  return kn.body {
    name = between,
    shape = kn.box { size = { 0.3, 2, 0.3 }, round = 0.03, position = { 0, 1, 0 } },
    color = color,
    cage = kn.fit { nodes = 400 },
    material = kn.elastic { young = 1e7 },
    position = { x, 0, 0 },
    pins = { function(_, y) return y < 0.03 end },
    keyframes = {
      { time = 1.5, pose = kn.bend { angle = 165, from = 0.05 } },
      { time = 3 },
      { time = 4.5, pose = kn.twist { angle = 225, from = 0.05 } },
      loop = 6,
      between = between,
    },
    follow = 1,
  }
end

return kn.scene {
  duration = 6,
  colliders = { kn.ground {} },
  bodies = {
    bar("linear", -1, stripes(0.6, 0.72, 0.86)),
    bar("physical", 1, stripes(1, 0.7, 0.4)),
  },
}
