-- A snake. The amplitude is 1 on its left and -1 on its right, so one graph shortens one flank as
-- it lengthens the other, and the body bends. Scales slide along the body and grip across it.
local kn = require "knead"

local LENGTH, RADIUS = 2, 0.05

local trunk = kn.tube {
  path = { { -1, -0.04, 0 }, { -0.5, -0.006, 0 }, { 0, 0, 0 }, { 0.5, -0.004, 0 }, { 0.88, 0, 0 } },
  radius = { 0.008, 0.03, 0.044, RADIUS, RADIUS, RADIUS, 0.046, 0.04, 0.032 },
  scale = { 1, 0.8, 1 },
}
local skull = kn.ellipsoid { radii = { 0.07, 0.032, 0.054 }, position = { 0.91, 0.006, 0 } }
local snout = kn.ellipsoid { radii = { 0.05, 0.022, 0.03 }, position = { 0.97, 0, 0 } }

local function eye(z)
  return kn.sphere { radius = 0.013, position = { 0.945, 0.02, z }, color = "#15130f" }
end

local function clamp(t)
  return math.max(0, math.min(t, 1))
end

local slither = kn.muscle {
  name = "slither",
  fibers = { 1, 0, 0 },
  amplitude = function(x, _, z)
    local neck = clamp((0.85 - x) / 0.25) -- the head stays steady
    return neck * z / RADIUS
  end,
  phase = function(x) return 0.5 - x / LENGTH end,
  speed = 0.36,
  graph = kn.graph { period = 1.5, along = { { 0, 1.9 }, { 0.75, 1 / 1.9 } }, ease_in = 1 },
}

return kn.scene {
  step = 1 / 300,
  duration = 10,
  colliders = { kn.ground { friction = kn.param("friction", 0.6) } },
  bodies = {
    kn.body {
      name = "snake",
      shape = kn.union { kn.union { trunk, skull, snout, smooth = 0.03 }, eye(0.034), eye(-0.034) },
      vertices = 12000,
      cage = kn.fit { nodes = kn.param("nodes", 700) },
      material = kn.soft { iterations = 12, damping = 20 },
      muscles = { slither },
      grip = kn.grip { direction = { 1, 0, 0 }, forward = 0.03, backward = 0.3 },
      position = { 0, RADIUS, 0 },
      color = function(x, y, z)
        local diamond = x > 0.84 and 2 or math.abs(x * 9 % 1 - 0.5) * 2 + math.abs(z) / 0.05
        local dark, belly = clamp((0.9 - diamond) * 5), clamp(-y / 0.03 - 0.1 + math.min(x, 0))
        return 0.45 - 0.3 * dark + 0.45 * belly, 0.62 - 0.32 * dark + 0.24 * belly,
          0.24 - 0.1 * dark + 0.36 * belly
      end,
    },
  },
}
