-- A bare mesh that has learnt to walk. `knead train scenes/walker.lua` found piglet.gait.lua.
local kn = require "knead"

return kn.scene {
  duration = 6,
  colliders = { kn.ground { friction = kn.param("friction", 0.8) } },
  bodies = {
    kn.body {
      name = "piglet",
      shape = kn.mesh { file = "models/piglet.glb" },
      animation = false, -- its skeleton is not used
      gait = kn.gait { forward = { 0, 0, 1 }, file = "piglet.gait.lua" },
    },
  },
}
