-- An intestine. A ring of contraction runs along it, and pushes a ball ahead.
-- `--section z=0` shows the inside.
local kn = require "knead"

local LENGTH, BORE, WALL, POUCHES = 2, 0.12, 0.07, 10

-- The wall's cross-section: along the outside, which is pouched, and back along the inside.
local profile = {}
for i = 0, 2 * POUCHES do
  table.insert(profile, { BORE + WALL + i % 2 * 0.018, LENGTH * (i / (2 * POUCHES) - 0.5) })
end
for i = 2 * POUCHES, 0, -1 do
  table.insert(profile, { BORE, LENGTH * (i / (2 * POUCHES) - 0.5) })
end

local rings = kn.muscle {
  name = "rings",
  fibers = function(_, y, z) return 0, -z, y end,
  depth = function(_, y, z) return math.sqrt(y * y + z * z) end,
  phase = function(x) return x / LENGTH + 0.5 end,
  speed = 0.2,
  graph = kn.graph {
    period = 2.5,
    along = { { 0, 0.5 }, { 0.55, 1.1 }, { 1.9, 1.1 } },
    through = { { 0, 1.5 }, { 0.55, 0.95 }, { 1.9, 0.95 } },
    ease_in = 0.5,
  },
}

return kn.scene {
  step = 1 / 120,
  duration = 5,
  gravity = { 0, 0, 0 },
  bodies = {
    kn.body {
      name = "intestine",
      shape = kn.lathe { profile = profile, curved = true, rotation = { 0, 0, -90 } },
      vertices = 14000,
      cage = kn.fit { nodes = 1576 },
      material = kn.soft { iterations = 6, damping = 20, settling = 10 },
      muscles = { rings },
      pins = { function(x, y) return math.abs(x) > 0.45 * LENGTH and y > BORE end },
      friction = 0.2,
      color = "#e79a92",
    },
    kn.body {
      name = "ball",
      shape = kn.sphere { radius = 0.135 },
      cage = kn.fit { nodes = 60 },
      material = kn.soft { iterations = 8 },
      friction = 0.2,
      position = { -0.7, 0, 0 },
      color = "#7fae5a",
    },
  },
}
