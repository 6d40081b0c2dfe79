-- A balloon on a nozzle is blown up with helium. With --set amount=40, it bursts.
local kn = require "knead"

local profile = {
  { 0, 0 }, { 0.012, 0.002 }, { 0.014, 0.025 }, { 0.04, 0.07 }, { 0.065, 0.13 }, { 0.05, 0.185 },
  { 0, 0.205 },
}

return kn.scene {
  duration = 4,
  colliders = { kn.ground {} },
  bodies = {
    kn.body {
      name = "balloon", color = "#e2403a",
      shape = kn.lathe { profile = profile, curved = true },
      cage = kn.fit { nodes = 1200 },
      material = kn.cloth { preset = "latex", tear = 2.2 },
      gas = kn.gas {
        density = 0.17,
        amount = {
          { time = 0.5, value = 1 }, { time = 3.5, value = kn.param("amount", 8) },
        },
      },
      pins = { function(_, y) return y < 0.02 end },
      position = { 0, 0.002, 0 },
    },
  },
}
