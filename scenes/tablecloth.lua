-- A tartan cloth falls on a round table and hangs in folds. The tartan is printed on a sheet, or
-- with --set woven=true it is woven yarn by yarn.
local kn = require "knead"

local SIDE, THREADS = 1.4, 192 -- m, and across it

local red, green, navy = { 0.84, 0.14, 0.17 }, { 0.08, 0.42, 0.3 }, { 0.1, 0.17, 0.4 }
local cream = { 0.97, 0.93, 0.84 }
local sett = {
  { red, 7 }, { navy, 1 }, { red, 2 }, { green, 3 }, { navy, 3 }, { cream, 7 }, { navy, 2 },
  { cream, 7 }, { navy, 3 }, { green, 3 }, { red, 2 }, { navy, 1 }, { red, 7 },
}

local threads = {}
for _, stripe in ipairs(sett) do
  for _ = 1, stripe[2] do threads[#threads + 1] = stripe[1] end
end

local function thread_at(place)
  return threads[math.floor((place / SIDE + 0.5) * THREADS) % #threads + 1]
end

-- From a distance, a twill is half warp and half weft.
local function tartan(x, y)
  local warp, weft = thread_at(x), thread_at(y)
  return (warp[1] + weft[1]) / 2, (warp[2] + weft[2]) / 2, (warp[3] + weft[3]) / 2
end

local weave = kn.param("woven", false) and kn.weave {
  threads = { THREADS, THREADS }, draft = "twill", detail = 1,
  warp = { diameter = 0.57 * SIDE / THREADS, spacing = SIDE / THREADS, colors = sett },
}

local function wood(shape)
  return kn.collider { shape = shape, color = "#a9754a" }
end

local top = kn.cylinder { radius = 0.36, length = 0.04, round = 0.015, position = { 0, 0.73, 0 } }
local pedestal = kn.lathe {
  curved = true,
  profile = {
    { 0, 0 }, { 0.19, 0.002 }, { 0.2, 0.02 }, { 0.1, 0.045 }, { 0.04, 0.1 }, { 0.055, 0.2 },
    { 0.035, 0.4 }, { 0.04, 0.65 }, { 0.06, 0.7 }, { 0, 0.72 },
  },
}

return kn.scene {
  duration = 3,
  colliders = { kn.ground {}, wood(top), wood(pedestal) },
  bodies = {
    kn.body {
      name = "cloth",
      shape = weave or kn.sheet { size = { SIDE, SIDE } },
      color = not weave and tartan or nil, vertices = not weave and 150000 or nil,
      cage = kn.fit { nodes = kn.param("nodes", 4500) },
      material = kn.cloth { preset = kn.param("preset", "wool") },
      rotation = { -88, 20, 0 }, position = { 0.015, 0.9, 0 },
    },
  },
}
