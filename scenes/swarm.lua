-- Jellyfish that jostle as they swim. One is baked; each has its own place, beat and colour.
local kn = require "knead"

local jellyfish = require("jellyfish").bodies[1]
local cage, material = kn.fit { nodes = 315 }, kn.soft { iterations = 1, damping = 8 }
local colors = { "#f58fb4", "#b79cf2", "#7fc4ee", "#f7b98a" }

local count = kn.param("count", 31)
local rows = math.ceil(count ^ (1 / 3) - 1e-9)

local function jitter(size)
  return size * (2 * math.random() - 1)
end

local bodies = {}
for i = 0, count - 1 do
  local x, z, y = i % rows - (rows - 1) / 2, i // rows % rows - (rows - 1) / 2, i // rows ^ 2
  bodies[i + 1] = kn.body {
    shape = jellyfish.shape,
    muscles = jellyfish.muscles,
    cage = cage,
    material = material,
    position = { 1.2 * x + jitter(0.1), 1.55 * y + jitter(0.2), 1.2 * z + jitter(0.1) },
    -- They lean towards the middle.
    rotation = { -40 * z / rows + jitter(15), 0, 40 * x / rows + jitter(15) },
    time_offset = math.random(),
    color = colors[math.random(#colors)],
  }
end

return kn.scene {
  step = 1 / 120,
  duration = 10,
  gravity = { 0, 0, 0 },
  water = kn.water {},
  bodies = bodies,
}
