-- A heart. Its fibres wind one way at the outside of the wall and the other way at the inside. The
-- outer ones have the longer lever, so it wrings itself as it beats, and its wall thickens.
-- `--section z=0` shows the chambers, and `--set cut=true` cuts it open while it beats.
local kn = require "knead"

local function clamp(t)
  return math.max(0, math.min(t, 1))
end

local ventricles = kn.lathe {
  curved = true,
  profile = {
    { 0, -0.62 }, { 0.15, -0.55 }, { 0.31, -0.3 }, { 0.41, 0.02 }, { 0.37, 0.26 }, { 0.2, 0.38 },
    { 0, 0.4 },
  },
}

local function vessel(color, radius, ...)
  return kn.tube { path = { ... }, radius = radius, color = color }
end

local outside = kn.union {
  smooth = 0.05,
  ventricles,
  kn.ellipsoid {
    radii = { 0.28, 0.38, 0.3 }, position = { -0.22, -0.02, 0 }, rotation = { 0, 0, 20 },
  },
  kn.ellipsoid { radii = { 0.17, 0.14, 0.17 }, position = { -0.33, 0.36, 0 }, color = "#b8505c" },
  kn.ellipsoid { radii = { 0.15, 0.11, 0.15 }, position = { 0.27, 0.35, 0 }, color = "#b8505c" },
  vessel("#e2776c", 0.095, { -0.06, 0.3, 0 }, { -0.09, 0.58, 0 }, { 0.06, 0.72, -0.08 },
    { 0.2, 0.6, -0.2 }),
  vessel("#8494cc", 0.08, { -0.1, 0.25, 0.2 }, { 0.04, 0.45, 0.18 }, { 0.14, 0.54, 0.04 }),
  vessel("#8494cc", 0.065, { -0.33, 0.4, -0.03 }, { -0.31, 0.66, -0.05 }),
}

local left = kn.ellipsoid { radii = { 0.22, 0.34, 0.23 }, position = { 0.03, -0.08, 0 } }
local right = kn.ellipsoid {
  radii = { 0.05, 0.2, 0.13 }, position = { -0.33, 0.02, 0 }, rotation = { 0, 0, 15 },
}

-- From 0 at the wall of the left chamber to 1 at the outside.
local function through_wall(x, y, z)
  return clamp((math.sqrt((x / 0.22) ^ 2 + ((y + 0.08) / 0.33) ^ 2 + (z / 0.23) ^ 2) - 1) / 0.7)
end

local wall = kn.muscle {
  name = "wall",
  fibers = function(x, y, z)
    local pitch, round = math.rad(10 - 60 * through_wall(x, y, z)), math.atan(z, x)
    return -math.sin(round) * math.cos(pitch), math.sin(pitch), math.cos(round) * math.cos(pitch)
  end,
  depth = function(x, y, z) return math.sqrt(x * x + (y + 0.08) ^ 2 / 2 + z * z) end,
  amplitude = function(_, y) return clamp((0.38 - y) / 0.2) end,
  phase = function(_, y) return clamp(y + 0.62) end, -- from the apex up
  speed = 14,
  graph = kn.graph {
    period = 0.9,
    along = { { 0, 1 }, { 0.22, 0.72 }, { 0.55, 1 } },
    through = { { 0, 1 }, { 0.22, 1.4 }, { 0.55, 1 } },
  },
}

local cut = kn.param("cut", false)
local blade = kn.cut { body = "heart", time = 1, point = { 0, 0, 0.05 }, normal = { 0, 0, 1 } }

return kn.scene {
  step = 1 / 120,
  duration = 3.6,
  gravity = { 0, cut and -9.81 or 0, 0 },
  colliders = { cut and kn.ground { height = -0.8 } or nil },
  events = { cut and blade or nil },
  bodies = {
    kn.body {
      name = "heart",
      shape = kn.subtract { outside, left, right },
      vertices = 14000,
      cage = kn.fit { nodes = 1302 },
      material = kn.soft { iterations = 6, damping = 20, settling = 12 },
      muscles = { wall },
      pins = { function(_, y, z) return y > 0.3 and z < -0.06 end },
      cutting = { color = "#e8938c" },
      color = function(x, y, z)
        -- Fat lies in the groove between the ventricles, which shows the twist.
        local fat = math.exp(-((x + 0.12 + 0.22 * y) / 0.035) ^ 2)
        fat = fat * clamp(math.abs(z) * 8 - 0.6) * clamp(4 * through_wall(x, y, z) - 1)
        return 0.72 + 0.22 * fat, 0.2 + 0.55 * fat, 0.22 + 0.3 * fat
      end,
    },
  },
}
