-- A star-shaped stamp is pressed into a round of dough, which keeps the print.
local kn = require "knead"

-- The stamp's plate has its face at y = 0. Each arm of the star is a square, made a rhombus.
local parts = {
  kn.cylinder { radius = 0.052, length = 0.01, round = 0.003, position = { 0, 0.005, 0 } },
  kn.capsule { radius = 0.009, length = 0.04, position = { 0, 0.025, 0 } },
  kn.sphere { radius = 0.016, position = { 0, 0.047, 0 } },
}
local square = kn.box { size = { 0.033, 0.012, 0.033 }, round = 0.002, rotation = { 0, 45, 0 } }
local arm = kn.transform { square, scale = { 0.55, 1, 1.15 }, position = { 0, 0, 0.018 } }
for i = 1, 5 do parts[#parts + 1] = kn.transform { arm, rotation = { 0, 72 * i + 36, 0 } } end

return kn.scene {
  duration = 1.6,
  colliders = {
    kn.ground {},
    kn.collider {
      name = "stamp", shape = kn.union(parts), color = "#8f5f3c", friction = 0.1, vertices = 8000,
      position = { 0, 0.026, 0 },
      path = {
        { time = 0.6, position = { 0, 0.0165, 0 } },
        { time = 0.8, position = { 0, 0.0165, 0 } },
        { time = 1.2, position = { 0.02, 0.09, 0 }, rotation = { 0, 0, 0 } },
        { time = 1.6, position = { 0.125, 0.044, -0.012 }, rotation = { -128, -25, 0 } },
      },
    },
  },
  bodies = {
    kn.body {
      name = "dough", color = "#dcae74", vertices = 30000,
      shape = kn.cylinder { radius = 0.062, length = 0.019, round = 0.009 },
      cage = kn.fit { nodes = kn.param("nodes", 12000) },
      material = kn.elastic { young = 2e4, yield = kn.param("yield", 0.02) },
      position = { 0, 0.0095, 0 },
    },
  },
}
