-- A tartan banner of 64 x 64 yarns in a gusting wind, held along its left edge.
local kn = require "knead"

local red, green, navy, gold = "#b8232b", "#1d5c3c", "#1c2a52", "#e8bd4a"

-- A tartan has one run of colours, its sett, in both warp and weft.
local yarn = {
  diameter = 0.0125, spacing = 0.022,
  colors = {
    { red, 5 }, { navy, 2 }, { red, 2 }, { green, 6 }, { gold, 2 }, { green, 6 }, { red, 2 },
    { navy, 2 }, { red, 5 },
  },
}

return kn.scene {
  duration = 6,
  gravity = { 0, -9.81, 0 },
  wind = kn.wind { velocity = { kn.param("wind", 7), 0, 0 }, gusts = 0.55, size = 1.8 },
  bodies = {
    kn.body {
      name = "banner",
      shape = kn.weave {
        threads = { 64, 64 }, draft = "twill", warp = yarn, detail = kn.param("detail", 4),
      },
      cage = kn.lattice { cells = { 32, 32, 1 } },
      material = kn.modal {
        young = 4e4, density = 8, modes = 50, warp = true,
        damping = { stiffness = 0.004 },
      },
      pins = { function(x) return x < -0.7 end },
    },
  },
}
