-- The experiment of the cloth paper: a 7 x 7 plain weave in 5 x 5 x 1 cells, held at its top edge,
-- with all 180 of its modes. It is let go from a bend.
local kn = require "knead"

return kn.scene {
  bodies = {
    kn.body {
      name = "cloth",
      shape = kn.weave {
        threads = { 7, 7 },
        warp = { diameter = 0.07, spacing = 0.14, colors = { "#d9663f" } },
        weft = { diameter = 0.07, spacing = 0.14, colors = { "#f0dfb8" } },
      },
      cage = kn.lattice { cells = { 5, 5, 1 } },
      material = kn.modal {
        young = 4e5, modes = 180, damping = { mass = 0.3, stiffness = 0.002 },
      },
      pins = { function(_, y) return y > 0.5 end },
      start = function(x, y, z)
        local down = math.max(0.5 - y, 0)
        return x, y, z + down * down * (0.2 + 0.35 * x)
      end,
    },
  },
}
