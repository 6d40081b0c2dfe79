-- For bullet.cpp: 12 kg of foam on the floor. Its top is at 0.3 m.
local kn = require "knead"

return kn.scene {
  colliders = { kn.ground {} },
  bodies = {
    kn.body {
      name = "mattress",
      shape = kn.box { size = { 1, 0.3, 1 } },
      position = { 0, 0.15, 0 },
      cage = kn.lattice { cells = { 8, 3, 8 } },
      material = kn.elastic {
        young = kn.param("young", 2e4),
        density = 40,
        damping = { stiffness = 0.02 },
      },
    },
  },
}
