-- A star-shaped stamp is pressed into a round of dough, which keeps the print.
local kn = require "knead"

-- The stamp's face is at y = 0. Each arm of its star is a cone that lies half sunk in the plate.
local parts = {
  smooth = 0.002,
  kn.cylinder { radius = 0.05, length = 0.01, round = 0.003, position = { 0, 0.005, 0 } },
  kn.capsule { radius = 0.009, length = 0.04, position = { 0, 0.025, 0 } },
  kn.sphere { radius = 0.016, position = { 0, 0.047, 0 } },
}
for i = 1, 5 do
  parts[#parts + 1] = kn.tube {
    path = { { 0, 0, 0.004 }, { 0, 0, 0.04 } }, radius = { 0.012, 0.0045 },
    rotation = { 0, 72 * i + 36, 0 }, position = { 0, -0.002, 0 },
  }
end

return kn.scene {
  duration = 1.6,
  colliders = {
    kn.ground {},
    kn.collider {
      name = "stamp", shape = kn.union(parts), color = "#8f5f3c", friction = 0.1,
      position = { 0, 0.038, 0 },
      path = {
        { time = 0.6, position = { 0, 0.0225, 0 } },
        { time = 0.8, position = { 0, 0.0225, 0 } },
        { time = 1.2, position = { 0.02, 0.08, 0 }, rotation = { 0, 0, 0 } },
        { time = 1.6, position = { 0.115, 0.04, -0.015 }, rotation = { -128, -25, 0 } },
      },
    },
  },
  bodies = {
    kn.body {
      name = "dough", color = "#e2b97e", vertices = 30000,
      shape = kn.cylinder { radius = 0.062, length = 0.023, round = 0.01 },
      cage = kn.fit { nodes = kn.param("nodes", 14000) },
      material = kn.elastic { young = 2e4, yield = kn.param("yield", 0.01) },
      position = { 0, 0.0115, 0 },
    },
  },
}
