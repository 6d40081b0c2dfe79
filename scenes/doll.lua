-- Two rubber rabbits bounce side by side. The left one is a plain doll. The right one has keyed
-- poses, and is held to the path that it would take without them.
local kn = require "knead"

local function both_sides(part)
  return kn.union { part, kn.transform { part, scale = { -1, 1, 1 } } }
end

local cream, pink = "#fff3e2", "#f59aa5"
local ear = kn.union {
  kn.ellipsoid { radii = { 0.075, 0.2, 0.055 } },
  kn.ellipsoid { radii = { 0.042, 0.14, 0.04 }, position = { 0, 0.01, 0.021 }, color = pink },
  position = { 0.11, 0.56, 0 }, rotation = { 0, 0, -10 },
}

local rabbit = kn.union {
  kn.ellipsoid { radii = { 0.27, 0.25, 0.25 } },
  kn.ellipsoid { radii = { 0.22, 0.185, 0.19 }, position = { 0, 0.26, 0.01 } },
  kn.ellipsoid { radii = { 0.17, 0.16, 0.15 }, position = { 0, -0.03, 0.105 }, color = cream },
  both_sides(ear),
  both_sides(kn.capsule { radius = 0.055, length = 0.24, position = { 0.29, 0.06, 0.04 },
    rotation = { 0, 0, 55 } }),
  both_sides(kn.ellipsoid { radii = { 0.09, 0.065, 0.17 }, position = { 0.14, -0.2, 0.07 } }),
  kn.sphere { radius = 0.08, position = { 0, -0.19, -0.17 }, color = cream },
  smooth = 0.04,
}

local shape = kn.union {
  rabbit,
  both_sides(kn.sphere { radius = 0.036, position = { 0.085, 0.3, 0.16 }, color = "#2a1e24" }),
  kn.sphere { radius = 0.03, position = { 0, 0.245, 0.19 }, color = pink },
  smooth = 0.006,
}

-- Raises or lowers both paws, and sweeps both ears; the belly and the head stay put.
local function gesture(paw, ear_tip)
  return kn.drag {
    { from = { 0, -0.1, 0.1 } }, { from = { 0, -0.1, -0.1 } },
    { from = { 0.1, 0.3, 0 } }, { from = { -0.1, 0.3, 0 } },
    { from = { 0.35, 0.02, 0.04 }, to = paw },
    { from = { -0.35, 0.02, 0.04 }, to = { -paw[1], paw[2], paw[3] } },
    { from = { 0.14, 0.73, 0 }, to = ear_tip },
    { from = { -0.14, 0.73, 0 }, to = { -ear_tip[1], ear_tip[2], ear_tip[3] } },
  }
end

local cheer = gesture({ 0.36, 0.2, 0.05 }, { 0.36, 0.58, 0 })

local keyframes = {
  { time = 0.4, pose = kn.squash { ratio = 1.2 } },
  { time = 0.6 },
  { time = 0.85, pose = cheer },
  { time = 1.25, pose = kn.twist { angle = 60 } },
  { time = 1.8 },
}

local function doll(name, x, color, keys)
  return kn.body {
    name = name,
    shape = shape,
    vertices = 10000,
    color = color,
    cage = kn.fit { nodes = 250 },
    material = kn.elastic { young = 2e5, poisson = 0.4, density = 500 },
    position = { x, 1.4, 0 },
    keyframes = keys,
    follow = keys and kn.param("follow", 0.5),
    trajectory = keys and { hold = true },
  }
end

return kn.scene {
  step = 1 / 240,
  duration = 2,
  colliders = { kn.ground {} },
  bodies = { doll("plain", -0.6, "#9db8d9"), doll("keyed", 0.6, "#f2b36b", keyframes) },
}
