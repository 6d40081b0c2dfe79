-- Counts what a script makes, so that one which runs out of room for too many bodies is told so.
local census = {}

---The most that a scene may list, by class.
census.MOST = { Body = 100000, Collider = 100000 }

local made = { Body = 0, Collider = 0 }

---@param class string
function census.count(class)
  if made[class] then
    made[class] = made[class] + 1
  end
end

---@return string? advice nil unless more have been made than a scene may list
function census.excess()
  for _, entry in ipairs { { "Body", "bodies" }, { "Collider", "colliders" } } do
    local class, plural = entry[1], entry[2]
    if made[class] > census.MOST[class] then
      return ("it had made %d %s, and a scene may have %d"):format(
        made[class], plural, census.MOST[class])
    end
  end
end

return census
