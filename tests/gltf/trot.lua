local kn = require "knead"

return kn.scene {
  bodies = {
    kn.body {
      shape = kn.mesh { file = "../../scenes/models/piglet.glb" },
      animation = kn.clip { name = "Trot", travel = true },
    },
  },
}
