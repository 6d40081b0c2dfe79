-- A tartan cloth, woven yarn by yarn, falls on a round table and hangs in folds.
local kn = require "knead"

local red, green, navy, gold = "#b8232b", "#1d5c3c", "#1c2a52", "#e8bd4a"
local yarn = {
  diameter = 0.0062, spacing = 0.011,
  colors = {
    { red, 5 }, { navy, 2 }, { red, 2 }, { green, 6 }, { gold, 2 }, { green, 6 }, { red, 2 },
    { navy, 2 }, { red, 5 },
  },
}

local function part(radius, length, y)
  return kn.collider {
    shape = kn.cylinder { radius = radius, length = length }, position = { 0, y, 0 },
    color = "#9a6b43",
  }
end

return kn.scene {
  duration = 4,
  colliders = { kn.ground {}, part(0.36, 0.04, 0.73), part(0.04, 0.7, 0.36), part(0.2, 0.03, 0.015) },
  bodies = {
    kn.body {
      name = "cloth",
      shape = kn.weave { threads = { 128, 128 }, draft = "twill", warp = yarn, detail = 1 },
      material = kn.cloth { preset = kn.param("preset", "wool") },
      rotation = { -90, 20, 0 }, position = { 0, 0.85, 0 },
    },
  },
}
