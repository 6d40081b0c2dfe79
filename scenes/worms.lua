-- Worms that crawl into a heap, and over each other.
local kn = require "knead"

local worm = require("worm").bodies[1]
local cage, material = kn.fit { nodes = 73 }, kn.soft { iterations = 1, damping = 20 }
local colors = { "#d9827a", "#c96f6a", "#e39a8a", "#b8655f" }

local bodies = {}
for i = 1, kn.param("count", 101) do
  -- As the seeds of a sunflower lie, each heading roughly for the middle.
  local angle, radius = 137.508 * i, 0.5 + 0.27 * math.sqrt(i)
  bodies[i] = kn.body {
    shape = worm.shape,
    vertices = 3000,
    muscles = worm.muscles,
    grip = worm.grip,
    cage = cage,
    material = material,
    friction = 0.2,
    position = { radius * math.cos(math.rad(angle)), 0.04, radius * math.sin(math.rad(angle)) },
    rotation = { 0, 180 - angle + math.random(-12, 12), 0 },
    time_offset = math.random(),
    color = colors[math.random(#colors)],
  }
end

return kn.scene {
  step = 1 / 240,
  duration = 8,
  colliders = { kn.ground { friction = 0.8 } },
  bodies = bodies,
}
