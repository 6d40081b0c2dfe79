-- A face that two hands work, as in the puppet paper: it smiles, frowns and pouts. The handles are
-- anchored, so the face comes back whenever the fingers do. The take is synthetic.
local kn = require "knead"

local function ball(radii, position, color)
  return kn.ellipsoid { radii = radii, position = position, color = color }
end

local half = kn.union {
  kn.union {
    smooth = 0.012,
    ball({ 0.088, 0.105, 0.08 }, { 0, 0, 0 }),
    ball({ 0.03, 0.028, 0.026 }, { 0.046, -0.018, 0.048 }, "#f2a08a"),
    ball({ 0.012, 0.022, 0.014 }, { 0.088, 0.005, 0 }),
    ball({ 0.014, 0.015, 0.016 }, { 0, -0.004, 0.082 }, "#f2a08a"),
  },
  ball({ 0.016, 0.018, 0.011 }, { 0.03, 0.025, 0.068 }, "#ffffff"),
  ball({ 0.0075, 0.009, 0.005 }, { 0.028, 0.024, 0.0765 }, "#33261f"),
  kn.tube {
    path = { { 0.014, 0.052, 0.07 }, { 0.032, 0.056, 0.063 }, { 0.05, 0.051, 0.054 } },
    radius = { 0.005, 0.005, 0.003 }, color = "#5a3a26",
  },
  kn.tube {
    path = { { 0, -0.05, 0.072 }, { 0.018, -0.05, 0.07 }, { 0.034, -0.048, 0.066 } },
    radius = { 0.007, 0.006, 0.004 }, color = "#c2413f",
  },
}

-- Each hand comes in from its side, with its thumb up.
local function hand(name, side)
  local function key(time, out, up)
    return { time = time, position = { side * (0.218 + out), up - 0.012, 0.105 } }
  end
  return kn.glove {
    hand = name,
    source = kn.take { file = "data/face-synthetic.csv" },
    rotation = { 0, 0, side * 90 },
    path = {
      key(0, 0, 0), key(0.3, 0, 0), key(1, 0.004, 0.016), key(1.5, 0.004, 0.016),
      key(2.4, 0, -0.018), key(2.9, 0, -0.018), key(3.7, -0.011, 0), key(4.2, -0.011, 0),
      key(5, 0, 0),
    },
    puppets = {
      { name = "face", joints = { "index" }, radius = 0.05 },
      { name = "face", joints = { "middle", "ring" } },
    },
  }
end

return kn.scene {
  duration = 5,
  bodies = {
    kn.puppet {
      name = "face",
      shape = kn.union { half, kn.transform { half, scale = { -1, 1, 1 } } },
      vertices = 30000,
      color = "#f5c3a0",
      radius = 0.065,
    },
  },
  gloves = { hand("left", 1), hand("right", -1) },
}
