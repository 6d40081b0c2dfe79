-- Two bodies that share a model, which is part textured and part coloured.
local kn = require "knead"

local shape = kn.union {
  kn.mesh { file = "wedge.obj" },
  kn.sphere { radius = 0.3, color = "#4080ff" },
}

return kn.scene {
  duration = 2,
  colliders = { kn.ground { height = -1 } },
  bodies = {
    kn.body { name = 'a "tumbling" \\ 猫', shape = shape, vertices = 300, spin = { 400, 0, 500 } },
    kn.body { shape = shape, vertices = 300, position = { 3, 0, 0 } },
  },
}
