-- The benchmark of the puppet paper: ten handles ripple a 50 x 50 m sheet.
local kn = require "knead"

local handles = {}
for i = 0, 9 do
  local x, z = i % 5 * 10 - 20, i // 5 * 20 - 10
  handles[i + 1] = {
    path = function(t) return x, 4 * math.sin(math.pi * t) * math.cos(2 * i), z end,
  }
end

return kn.scene {
  duration = 2,
  bodies = {
    kn.puppet {
      name = "sheet",
      shape = kn.mesh { file = "data/sheet.off" },
      mode = kn.param("mode", "anchored"),
      radius = kn.param("radius", 20),
      kernel = kn.param("kernel", "c2"),
      handles = handles,
    },
  },
}
