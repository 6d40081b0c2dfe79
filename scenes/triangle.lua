-- The ball of the sketch paper, which turns triangular as it lands.
local kn = require "knead"

local triangle = kn.sketch { outline = { { -0.78, -0.26 }, { 0.78, -0.26 }, { 0, 0.66 } } }

return kn.scene {
  step = 1 / 120,
  duration = 3,
  colliders = { kn.ground { friction = 0.1 } },
  bodies = {
    kn.body {
      name = "ball",
      shape = kn.sphere { radius = 0.5 },
      cage = kn.fit { nodes = 800 },
      material = kn.elastic { young = 1e6 },
      examples = kn.examples { triangle, strength = kn.param("strength", 0.95) },
      position = { 0, 2.5, 0 },
    },
  },
}
