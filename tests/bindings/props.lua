local kn = require "knead"

return kn.scene {
  colliders = { kn.ground {} },
  bodies = {
    kn.body {
      name = "block", shape = kn.box { size = { 0.2, 0.2, 0.2 } }, vertices = 100,
      cage = kn.lattice { cells = { 3, 3, 3 } }, position = { 0, 0.11, 0 }, cutting = {},
    },
  },
}
