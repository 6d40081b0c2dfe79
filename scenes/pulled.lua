-- Two hands pull a jelly until it tears in two, and then drop the halves.
local kn = require "knead"

local function pull(side)
  return kn.grab {
    body = "jelly", point = { 0.13 * side, 0, 0 }, radius = 0.05, release = 2.2,
    path = { { time = 1.9, position = { 0.25 * side, 0.12, 0 } } },
  }
end

return kn.scene {
  duration = 3.2,
  colliders = { kn.ground {} },
  events = { pull(-1), pull(1) },
  bodies = {
    kn.body {
      name = "jelly", color = "#d8364e",
      shape = kn.box { size = { 0.3, 0.09, 0.11 }, round = 0.025 },
      cage = kn.fit { nodes = 1200 },
      material = kn.elastic {
        young = 1.2e4,
        tear = function(x) return 0.9 + 40 * x * x end, -- it is weakest in the middle
      },
      cutting = { color = "#f58a94" },
      position = { 0, 0.045, 0 },
    },
  },
}
