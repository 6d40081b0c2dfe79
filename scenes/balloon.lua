-- A balloon on a nozzle is blown up with helium. With --set amount=40, it bursts.
local kn = require "knead"

local full = kn.param("amount", 8)

local profile = {
  { 0, 0 }, { 0.012, 0.002 }, { 0.014, 0.025 }, { 0.04, 0.07 }, { 0.065, 0.13 }, { 0.05, 0.185 },
  { 0, 0.205 },
}

-- Rows of dots, which grow with the rubber.
local function dotted(x, y, z)
  local radius, row = math.sqrt(x * x + z * z), math.floor(y / 0.03)
  local turn = (math.atan(z, x) / (2 * math.pi) * 8 + row / 2) % 1 - 0.5
  local gap = math.sqrt((turn * 2 * math.pi / 8 * radius) ^ 2 + (y - 0.03 * (row + 0.5)) ^ 2)
  local white = row > 1 and row < 6 and math.min(math.max((0.0085 - gap) / 0.003, 0), 1) or 0
  return 0.89 + 0.1 * white, 0.22 + 0.74 * white, 0.2 + 0.72 * white
end

local nozzle = kn.lathe {
  profile = {
    { 0, 0 }, { 0.06, 0 }, { 0.06, 0.012 }, { 0.02, 0.018 }, { 0.018, 0.045 }, { 0, 0.045 },
  },
}

return kn.scene {
  duration = 4,
  colliders = { kn.ground {}, kn.collider { shape = nozzle, color = "#c9a24a", meets = {} } },
  bodies = {
    kn.body {
      name = "balloon", color = dotted, vertices = 30000,
      shape = kn.lathe { profile = profile, curved = true },
      cage = kn.fit { nodes = 1200 },
      material = kn.cloth { preset = "latex", tear = 2.2 },
      gas = kn.gas {
        density = 0.17,
        amount = {
          -- In three breaths
          { time = 0.3, value = 1 },
          { time = 1, value = 0.33 * full }, { time = 1.4, value = 0.33 * full },
          { time = 2.1, value = 0.67 * full }, { time = 2.5, value = 0.67 * full },
          { time = 3.2, value = full },
        },
      },
      pins = { function(_, y) return y < 0.02 end },
      position = { 0, 0.035, 0 },
    },
  },
}
