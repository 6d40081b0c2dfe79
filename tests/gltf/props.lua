-- Colliders of each sort: endless, moving, still and unseen.
local kn = require "knead"

return kn.scene {
  duration = 1,
  colliders = {
    kn.ground { name = "floor", height = -1 },
    kn.collider {
      name = "paddle",
      shape = kn.box { size = { 2, 1, 0.5 } },
      path = {
        { time = 0, position = { 5, 0, 0 } },
        { time = 1, position = { 5, 3, 0 }, rotation = { 0, 0, 90 } },
      },
    },
    kn.collider { name = "marble", shape = kn.sphere { radius = 0.5 }, position = { -5, 1, 0 } },
    kn.plane { name = "unseen", position = { 0, -2, 0 }, visible = false },
  },
  bodies = { kn.body { name = "ball", shape = kn.sphere { radius = 0.3 }, vertices = 200 } },
}
