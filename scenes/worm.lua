-- An earthworm. A wave of contraction runs from head to tail. Where the body is short it is fat and
-- bears the weight, and its bristles keep it from slipping back; where it is long it slides ahead.
local kn = require "knead"

local LENGTH, RADIUS, RINGS = 1, 0.036, 34

-- The outline, from tail to head: a rod that tapers at both ends, with a groove between rings.
local profile = { { 0, -LENGTH / 2 } }
for i = 1, 2 * RINGS - 1 do
  local along = i / RINGS - 1
  local taper = (1 - math.abs(along) ^ 5) ^ 0.5 * (0.92 + 0.08 * along)
  local saddle = along > 0.34 and along < 0.48
  local ring = saddle and 1.07 or i % 2 == 0 and 0.93 or 1
  table.insert(profile, { RADIUS * taper * ring, along * LENGTH / 2 })
end
table.insert(profile, { 0, LENGTH / 2 })

-- Laid along X, and a little flat, so that it does not roll.
local trunk = kn.lathe {
  profile = profile, curved = true, scale = { 0.85, 1, 1.1 }, rotation = { 0, 0, -90 },
}

local wave = kn.muscle {
  name = "wave",
  fibers = { 1, 0, 0 },
  phase = function(x) return 0.5 - x / LENGTH end,
  speed = 0.85,
  graph = kn.graph {
    period = 0.8,
    along = { { 0, 1.3 }, { 0.4, 0.7 } },
    keep_volume = true,
    ease_in = 0.5,
  },
}

return kn.scene {
  step = 1 / 240,
  duration = 10,
  colliders = { kn.ground { friction = kn.param("friction", 0.8) } },
  bodies = {
    kn.body {
      name = "worm",
      shape = trunk,
      vertices = 12000,
      cage = kn.fit { nodes = kn.param("nodes", 470) },
      material = kn.soft { iterations = 6, damping = 20 },
      muscles = { wave },
      grip = kn.grip { direction = { 1, 0, 0 }, forward = 0.4 },
      position = { 0, RADIUS, 0 },
      color = function(x, y)
        local saddle, belly = math.exp(-((x - 0.205) / 0.04) ^ 4), 0.5 - 0.5 * y / RADIUS
        local groove = math.cos(math.pi * RINGS * x / LENGTH) ^ 4
        local pale = 0.2 * belly + 0.16 * saddle - 0.08 * groove * (1 - saddle)
        return 0.74 + pale, 0.38 + pale - 0.1 * x, 0.36 + 0.8 * pale
      end,
    },
  },
}
