-- A star-shaped stamp is pressed into a bun of dough, which keeps the print.
local kn = require "knead"

local arms = {}
for i = 1, 3 do
  arms[i] = kn.box { size = { 0.12, 0.04, 0.016 }, round = 0.004, rotation = { 0, 60 * i, 0 } }
end
arms[4] = kn.cylinder { radius = 0.012, length = 0.07, position = { 0, 0.045, 0 } }

local function at(time, y)
  return { time = time, position = { 0, y, 0 } }
end

return kn.scene {
  duration = 2.5,
  colliders = {
    kn.ground {},
    kn.collider {
      name = "stamp", shape = kn.union(arms), color = "#9a6b43", friction = 0.1,
      position = { 0, 0.09, 0 }, path = { at(1, 0.05), at(1.3, 0.05), at(2.2, 0.16) },
    },
  },
  bodies = {
    kn.body {
      name = "dough", color = "#efd9a7", vertices = 20000,
      shape = kn.cylinder { radius = 0.085, length = 0.045, round = 0.022 },
      cage = kn.fit { nodes = kn.param("nodes", 6000) },
      material = kn.elastic { young = 4e4, yield = kn.param("yield", 0.02) },
      position = { 0, 0.0225, 0 },
    },
  },
}
