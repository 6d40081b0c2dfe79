-- Two columns under heavy caps. The plain one sinks, and the one with an example wrings as it does.
local kn = require "knead"

local shape = kn.union {
  kn.box { size = { 0.4, 1.4, 0.4 }, round = 0.03, position = { 0, 0.7, 0 } },
  kn.box { size = { 0.8, 0.2, 0.5 }, round = 0.03, position = { 0, 1.48, 0 }, color = "#55596a" },
}

local wrung = kn.compose {
  kn.twist { angle = 150, to = 1.4 },
  function(x, y, z) return x, y - 0.25 * math.min(y, 1.4), z end,
}

local function column(x, examples)
  return kn.body {
    shape = shape,
    cage = kn.fit { nodes = 900 },
    material = kn.elastic {
      young = 2e6,
      density = function(_, y) return y > 1.4 and 8000 or 1000 end,
      damping = { mass = 0.5 },
    },
    pins = { function(_, y) return y < 0.02 end },
    examples = examples,
    position = { x, 0, 0 },
  }
end

return kn.scene {
  step = 1 / 120,
  colliders = { kn.ground {} },
  bodies = { column(-0.6), column(0.6, kn.examples { wrung, strength = 0.98 }) },
}
