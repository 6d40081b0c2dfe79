-- One rigged file, twice. The piglet in front is only skinned, and the one behind it has flesh.
local kn = require "knead"

local piglet = kn.mesh { file = "models/piglet.glb" }
local routine = { kn.clip { name = "Trot" }, kn.clip { name = "Shake", start = 2, loop = false } }

return kn.scene {
  colliders = { kn.ground {} },
  bodies = {
    kn.body { name = "skinned", shape = piglet, animation = routine, follow = 1,
      position = { 0, 0, 0.5 } },
    kn.body { name = "fleshy", shape = piglet, animation = routine, position = { 0, 0, -0.5 } },
  },
}
