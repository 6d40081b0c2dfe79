-- A block of clay becomes a moai. Sculpting keeps every move, so the surface follows the curves
-- that the fingers draw. Between strokes they are lifted. The take is synthetic.
local kn = require "knead"

-- Each stroke is the way of the right fingertip; the left one mirrors it.
local strokes = {
  { { 0.02, 0.085, 0.05 }, { 0.024, 0.083, 0.066 }, { 0.028, 0.072, 0.076 } }, -- the brow
  { { 0.04, 0.04, 0.052 }, { 0.038, 0.043, 0.035 }, { 0.036, 0.052, 0.025 } }, -- the eyes
  { { 0.004, 0.02, 0.05 }, { 0.005, 0.012, 0.075 }, { 0.01, -0.012, 0.095 } }, -- the nose
  { { 0.016, -0.062, 0.05 }, { 0.018, -0.06, 0.064 }, { 0.02, -0.056, 0.074 } }, -- the lips
  { { 0.014, -0.12, 0.045 }, { 0.016, -0.126, 0.058 }, { 0.02, -0.124, 0.07 } }, -- the chin
  { { 0.065, 0.04, -0.01 }, { 0.082, 0.03, -0.012 }, { 0.088, -0.01, -0.01 } }, -- the ears
}

-- From the wrist to the index fingertip of a right hand, when it points at the clay.
local reach = { -0.024, 0, -0.176 }

local function hand(name, side)
  local path = {}
  local function key(time, tip, back)
    path[#path + 1] = {
      time = time,
      position = { side * (tip[1] - reach[1]), tip[2] - reach[2], tip[3] - reach[3] + back },
    }
  end
  for i, stroke in ipairs(strokes) do
    key(i - 1, stroke[1], 0.05)
    key(i - 0.75, stroke[1], 0)
    key(i - 0.5, stroke[2], 0)
    key(i - 0.25, stroke[3], 0)
  end
  key(#strokes + 0.5, { 0.2, -0.05, 0.02 }, 0)
  return kn.glove {
    hand = name,
    source = kn.take { file = "data/point-synthetic.csv" },
    rotation = { -90, 0, 0 },
    path = path,
    puppets = { { name = "moai", joints = { "index" } } },
  }
end

local events = { { time = 0, action = "lift" } }
for i = 1, #strokes do
  table.insert(events, { time = i - 0.75, action = "press" })
  table.insert(events, { time = i - 0.25, action = "lift" })
end

return kn.scene {
  duration = #strokes + 1,
  bodies = {
    kn.puppet {
      name = "moai",
      shape = kn.box { size = { 0.13, 0.27, 0.1 }, round = 0.03 },
      vertices = 33000,
      color = "#9b9487",
      mode = "sculpt",
      radius = 0.08,
      events = events,
    },
  },
  gloves = { hand("right", 1), hand("left", -1) },
}
