-- A beam, clamped at x = 0, sags under its own weight. Every figure is a parameter:
--
--   knead run scenes/cantilever.lua -o sag.npy --nodes --set nodes=8000 --set young=2e7
--
-- Beam theory, with shear, has the tip of the default beam come to rest 0.40 m down. Linear tets
-- are too stiff, and approach that from below as the nodes rise.
local kn = require "knead"

local size = kn.param("size", { 4, 1, 1 })

return kn.scene {
  step = kn.param("step", 1 / 60),
  duration = kn.param("duration", 6),
  bodies = {
    kn.body {
      name = "beam",
      shape = kn.box { size = size, position = { size[1] / 2, 0, 0 } },
      cage = kn.fit { nodes = kn.param("nodes", 1000) },
      material = kn.elastic {
        young = kn.param("young", 1e7),
        poisson = kn.param("poisson", 0.3),
        density = kn.param("density", 1000),
        damping = {
          mass = kn.param("mass_damping", 2),
          stiffness = kn.param("stiffness_damping", 0),
        },
        tolerance = kn.param("tolerance", 0.05),
      },
      pins = { function(x) return x < size[1] / 200 end },
    },
  },
}
