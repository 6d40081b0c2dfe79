-- A jellyfish. One ring muscle squeezes the bell quickly and lets go slowly. Drag grows with the
-- square of speed, so the quick stroke pushes harder than the slow one, and the animal swims.
local kn = require "knead"

-- Half of the bell's cross-section, as {radius, y}: down the outside, and back up the inside.
local bell = kn.lathe {
  curved = true,
  profile = {
    { 0, 0.36 }, { 0.24, 0.30 }, { 0.42, 0.14 }, { 0.50, -0.06 }, { 0.485, -0.115 },
    { 0.45, -0.07 }, { 0.35, 0.08 }, { 0.19, 0.17 }, { 0, 0.19 },
  },
}

local tentacle = kn.tube {
  path = { { 0.47, -0.09, 0 }, { 0.46, -0.3, 0.01 }, { 0.42, -0.55, -0.02 }, { 0.43, -0.8, 0.01 } },
  radius = { 0.018, 0.014, 0.012 },
  color = "#ffd9ec",
}

local arm = kn.tube {
  path = { { 0.03, 0.2, 0 }, { 0.08, -0.1, 0.03 }, { 0.06, -0.4, -0.04 }, { 0.12, -0.7, 0.03 },
    { 0.08, -1.0, -0.02 } },
  radius = { 0.05, 0.045, 0.035, 0.012 },
  color = "#ff9ab8",
}

local parts = { bell, smooth = 0.04 }
for i = 1, 8 do
  table.insert(parts, kn.transform { tentacle, rotation = { 0, 45 * i, 0 } })
end
for i = 1, 4 do
  table.insert(parts, kn.transform { arm, rotation = { 0, 90 * i + 20, 0 } })
end

local function clamp(t)
  return math.max(0, math.min(t, 1))
end

local ring = kn.muscle {
  name = "ring",
  fibers = function(x, _, z) return -z, 0, x end,
  -- Strongest at the rim; the tentacles and arms only trail.
  amplitude = function(x, y, z)
    return clamp(math.sqrt(x * x + z * z) / 0.3) * clamp((y + 0.25) / 0.1)
  end,
  -- The squeeze starts at the crown and runs down to the rim.
  phase = function(_, y) return clamp((0.36 - y) / 0.5) end,
  speed = 12,
  graph = kn.graph { period = 1, along = { { 0, 1 }, { 0.22, 0.62 } } },
}

return kn.scene {
  step = 1 / 120,
  duration = 10,
  gravity = { 0, 0, 0 },
  water = kn.param("water", true) and kn.water {} or nil,
  bodies = {
    kn.body {
      name = "jellyfish",
      shape = kn.union(parts),
      cage = kn.fit { nodes = kn.param("nodes", 854, { 200, 3000 }) },
      material = kn.soft { iterations = 2, damping = 8 },
      muscles = { ring },
      rotation = { 0, 0, -20 },
      color = function(x, y, z)
        local rib = (0.5 + 0.5 * math.cos(8 * math.atan(z, x))) ^ 3 * clamp((0.34 - y) * 6)
        local down = clamp((0.36 - y) / 0.45)
        return 0.98 - 0.16 * rib, 0.52 + 0.26 * down - 0.3 * rib, 0.68 + 0.24 * down - 0.15 * rib
      end,
    },
  },
}
