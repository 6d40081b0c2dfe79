-- Three balls of one rubber. They land as a heart, as a star, and as a ball does.
local kn = require "knead"

-- An example that is lower than the ball is one that a landing calls up.
local heart, star = {}, {}
for i = 1, 60 do
  local t = i * math.pi / 30
  local y = 13 * math.cos(t) - 5 * math.cos(2 * t) - 2 * math.cos(3 * t) - math.cos(4 * t)
  heart[i] = { 0.7 * math.sin(t) ^ 3, 0.03 * y + 0.08 }
end
for i = 1, 10 do
  local reach = i % 2 == 0 and 1 or 0.5
  star[i] = { 0.8 * reach * math.sin(i * math.pi / 5), 0.52 * reach * math.cos(i * math.pi / 5) }
end

local function ball(x, color, outline, strength)
  return kn.body {
    shape = kn.sphere { radius = 0.5 },
    cage = kn.fit { nodes = 1000 },
    material = kn.elastic { young = 1.5e6, iterations = 100 },
    examples = outline and kn.examples { kn.sketch { outline = outline }, strength = strength },
    position = { x, 5, 0 },
    color = color,
  }
end

return kn.scene {
  step = 1 / 120,
  duration = 6,
  colliders = { kn.ground { friction = 0.1 } },
  bodies = {
    ball(-1.6, "#e0455a", heart, 0.95), ball(0, "#f2c038", star, 0.965), ball(1.6, "#6aa4d6"),
  },
}
