-- A slug. To see it crawl: knead run scene.lua -o scene.gif
local kn = require "knead"

local wave = kn.muscle {
  fibers = { 1, 0, 0 },
  graph = kn.graph { period = 1, along = { { 0, 1.2 }, { 0.5, 0.7 } }, keep_volume = true },
  phase = function(x) return 0.5 - x / 2 end, -- 0 at the head, 1 at the tail
}

return kn.scene {
  duration = 4,
  edits = "scene.edits.lua", -- where `knead studio scene.lua` saves what you paint and draw
  colliders = { kn.ground {} },
  bodies = {
    kn.body {
      name = "slug",
      shape = kn.ellipsoid { radii = { 1, 0.2, 0.3 } },
      cage = kn.fit { nodes = kn.param("nodes", 500) },
      muscles = { wave },
      grip = kn.grip { direction = { 1, 0, 0 }, forward = kn.param("slip", 0.2) },
      position = { 0, 0.2, 0 },
    },
  },
}
