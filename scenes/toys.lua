-- Rubber toys, poured into a bowl. No material has a setting: the bake makes each stand.
local kn = require "knead"

local ink, white, cream, pink, orange = "#2a1e24", "#ffffff", "#fff3e2", "#f59aa5", "#f5822e"

-- Toys are modelled in centimetres, facing +Z.
local function blob(radii, position, color, rotation)
  return kn.ellipsoid { radii = radii, position = position, color = color, rotation = rotation }
end

local function ball(radius, position, color)
  return kn.sphere { radius = radius, position = position, color = color }
end

local function both_sides(part)
  return kn.union { part, kn.transform { part, scale = { -1, 1, 1 } } }
end

local function eyes(position)
  return both_sides(ball(0.55, position, ink))
end

-- The flesh is blended, and the features stay crisp.
local function toy(flesh, ...)
  flesh.smooth = 0.8
  return kn.union { kn.union(flesh), kn.union { ... }, smooth = 0.1, scale = 0.01 }
end

local duck = toy({
  blob({ 4, 3.2, 5 }, { 0, -1.8, -0.5 }),
  ball(2.9, { 0, 2.6, 1.6 }),
  blob({ 1.6, 1.2, 2.2 }, { 0, 0, -4.8 }, nil, { 40, 0, 0 }),
  both_sides(blob({ 1, 1.7, 2.8 }, { 3.5, -1.2, -0.8 }, nil, { 15, 0, 0 })),
}, blob({ 1.7, 0.7, 1.6 }, { 0, 2, 4.3 }, orange), eyes { 1.5, 3.5, 3.5 })

local bear = toy({
  blob({ 3.2, 3.4, 2.8 }, { 0, -2.2, 0 }),
  blob({ 3.3, 2.8, 2.8 }, { 0, 2.9, 0.2 }),
  both_sides(blob({ 1.3, 1.3, 0.9 }, { 2.6, 5.3, 0 })),
  both_sides(blob({ 2.1, 1.2, 1.2 }, { 3.6, -0.7, 0.6 }, nil, { 0, -20, -20 })),
  both_sides(blob({ 1.4, 1.4, 2.2 }, { 2.2, -4.6, 1.6 })),
}, blob({ 1.4, 1.1, 1 }, { 0, 2.2, 2.6 }, cream), ball(0.5, { 0, 2.6, 3.4 }, ink),
  blob({ 2, 2.2, 1.5 }, { 0, -2.1, 1.6 }, cream), eyes { 1.4, 3.6, 2.35 })

local pig = toy({
  blob({ 3.8, 3.6, 4.8 }),
  both_sides(blob({ 1.2, 1.6, 1.2 }, { 2, -3.1, 2 })),
  both_sides(blob({ 1.2, 1.6, 1.2 }, { 2, -3.1, -2 })),
  both_sides(blob({ 1.1, 1.5, 0.7 }, { 2.2, 3.2, 2.4 }, nil, { 25, 0, -30 })),
  ball(0.8, { 0, 1, -4.9 }),
}, kn.cylinder { radius = 1.5, length = 2, round = 0.5, position = { 0, -0.2, 4.6 },
  rotation = { 90, 0, 0 }, color = "#ee7790" }, eyes { 1.7, 1.4, 3.6 })

local whale = toy({
  blob({ 3.7, 3.4, 4.4 }, { 0, 0, 1.6 }),
  kn.tube { path = { { 0, -0.4, 0 }, { 0, -0.4, -3.4 }, { 0, 1.8, -5.4 } },
    radius = { 2.8, 1.8, 1 } },
  both_sides(blob({ 1.9, 0.8, 1.2 }, { 1.5, 2.5, -5.8 }, nil, { 0, 25, 15 })),
  both_sides(blob({ 1.8, 0.7, 1.2 }, { 3.9, -1.3, 1.6 }, nil, { 0, 20, -25 })),
}, blob({ 3.2, 2.4, 3.8 }, { 0, -1.2, 2 }, cream), eyes { 2.2, 1, 4.6 })

local frog = toy({
  blob({ 4.2, 3, 4 }),
  both_sides(ball(1.6, { 2, 2.7, 1.6 })),
  both_sides(blob({ 1.5, 1.8, 2.6 }, { 3.9, -1.2, -1 })),
  both_sides(blob({ 1.2, 0.9, 1.6 }, { 2.4, -2.3, 3 })),
}, blob({ 3.3, 1.9, 3 }, { 0, -0.8, 1.15 }, "#f3f0b8"),
  both_sides(ball(1.1, { 2, 2.9, 2.4 }, white)), eyes { 2, 3, 3.15 })

local arm = kn.tube { path = { { 0, 1, 0 }, { 0, 5.2, 0 } }, radius = { 2.1, 1.1 } }
local arms = { blob({ 3, 3, 2.3 }) }
for i = 1, 5 do arms[i + 1] = kn.transform { arm, rotation = { 0, 0, 72 * i } } end
local star = toy(arms, eyes { 1.1, 0.7, 2.15 }, both_sides(ball(0.7, { 1.9, -0.5, 1.65 }, pink)))

local rabbit = toy({
  blob({ 3.4, 3.2, 3.2 }, { 0, -3.4, 0 }),
  blob({ 2.9, 2.5, 2.5 }, { 0, 0.6, 0.3 }),
  both_sides(blob({ 1.1, 2.8, 0.9 }, { 1.5, 4.6, 0 }, nil, { 0, 0, -12 })),
  both_sides(blob({ 1.2, 0.9, 2 }, { 1.9, -5.7, 1.4 })),
  ball(1.2, { 0, -4.6, -3.2 }, white),
}, both_sides(blob({ 0.6, 1.9, 0.6 }, { 1.55, 4.8, 0.45 }, pink, { 0, 0, -12 })),
  ball(0.45, { 0, 0.3, 2.75 }, pink), eyes { 1.2, 1.1, 2.2 })

local toys = {
  { whale, "#5aa9e6" }, { frog, "#6cc24a" }, { pig, "#f7a8b8" }, { star, "#f2643c" },
  { bear, "#b97a4b" }, { duck, "#ffd23c" }, { whale, "#8f86e0" }, { rabbit, "#f4efe8" },
  { star, "#3cc7b7" }, { pig, "#f7a8b8" }, { bear, "#e2a75f" }, { duck, "#ffd23c" },
}

local cage = kn.fit { nodes = kn.param("nodes", 120, { 60, 600 }) }
local bodies = {}
for i = 0, kn.param("count", #toys, { 1, 36 }) - 1 do
  local kind, angle = toys[i % #toys + 1], 2 * math.pi / 3 * i + i // 3
  bodies[i + 1] = kn.body {
    shape = kind[1],
    color = kind[2],
    cage = cage,
    material = i % 2 == 0 and kn.soft {} or kn.elastic {},
    position = { 0.078 * math.cos(angle), 0.11 + 0.135 * (i // 3), 0.078 * math.sin(angle) },
    rotation = { math.random(-35, 0), math.random(-30, 50), math.random(-20, 20) },
  }
end

-- Its cross-section, as {radius, y}: along the foot, up the outside, and down the inside.
local bowl = kn.lathe {
  curved = true,
  profile = {
    { 0, 0 }, { 0.08, 0 }, { 0.12, 0.004 }, { 0.18, 0.04 }, { 0.218, 0.095 }, { 0.23, 0.135 },
    { 0.226, 0.147 }, { 0.214, 0.15 }, { 0.205, 0.14 }, { 0.194, 0.098 }, { 0.162, 0.052 },
    { 0.1, 0.02 }, { 0, 0.015 },
  },
}

return kn.scene {
  duration = 4,
  colliders = {
    kn.ground {},
    kn.collider { name = "bowl", shape = bowl, vertices = 12000, color = "#dfe8ee" },
  },
  bodies = bodies,
}
