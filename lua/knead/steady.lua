-- Replaces the parts of Lua's library that differ from one run to the next.
local places = require "knead.places"

local steady = {}

local RANK = { number = 1, string = 2, boolean = 3 }

---@param a any
---@param b any
---@return boolean
local function comes_before(a, b)
  local rank_a, rank_b = RANK[type(a)], RANK[type(b)]
  if not (rank_a and rank_b) then
    places.raise "keys that are tables or functions have no fixed order; loop over a list of them"
  elseif rank_a ~= rank_b then
    return rank_a < rank_b
  elseif type(a) == "boolean" then
    return b and not a
  end
  return a < b
end

---@param name string
---@param value any
local function need_table(name, value)
  if type(value) ~= "table" then
    places.raise(("%s needs a table, but got %s; check what is passed"):format(name, type(value)))
  end
end

---@param map table
---@param last any
---@return any, any
function steady.next(map, last)
  need_table("next", map)
  local least
  for key in next, map do
    if (last == nil or comes_before(last, key)) and (least == nil or comes_before(key, least)) then
      least = key
    end
  end
  return least, rawget(map, least)
end

---Numbers, then strings, then booleans, each in ascending order.
---@param map table
---@return function, any?, any?
function steady.pairs(map)
  need_table("pairs", map)
  local meta = debug.getmetatable(map)
  if meta and rawget(meta, "__pairs") then
    return pairs(map)
  end
  local keys, at = {}, 0
  for key in next, map do
    keys[#keys + 1] = key
  end
  table.sort(keys, comes_before)
  return function()
    repeat
      at = at + 1
    until at > #keys or rawget(map, keys[at]) ~= nil
    return keys[at], rawget(map, keys[at])
  end
end

---A merge sort: equal items keep their order.
---@param list table
---@param less? fun(a: any, b: any): boolean
function steady.sort(list, less)
  need_table("table.sort", list)
  local count, width = #list, 1
  local from, to = table.move(list, 1, count, 1, {}), {}
  while width < count do
    for first = 1, count, 2 * width do
      local middle = math.min(first + width, count + 1)
      local stop = math.min(middle + width, count + 1)
      local left, right = first, middle
      for i = first, stop - 1 do
        local a, b = from[left], from[right]
        if left == middle or right < stop and (less and less(b, a) or not less and b < a) then
          to[i], right = b, right + 1
        else
          to[i], left = a, left + 1
        end
      end
    end
    from, to, width = to, from, 2 * width
  end
  table.move(from, 1, count, 1, list)
end

---Without the address.
---@param value any
---@return string
function steady.tostring(value)
  local kind, meta = type(value), debug.getmetatable(value)
  if (kind == "table" or kind == "function") and not (meta and rawget(meta, "__tostring")) then
    return kind
  end
  return tostring(value)
end

---@param template string
---@param ... any
---@return string
function steady.format(template, ...)
  for conversion in tostring(template):gmatch "%%[-+ #%d.]*(.)" do
    if conversion == "p" then
      places.raise "%p gives an address, which differs from run to run; use a counter"
    end
  end
  local values = table.pack(...)
  for i = 1, values.n do
    if type(values[i]) == "table" or type(values[i]) == "function" then
      values[i] = steady.tostring(values[i])
    end
  end
  return string.format(template, table.unpack(values, 1, values.n))
end

---@param seed integer
---@param more? integer
function steady.randomseed(seed, more)
  if seed == nil then
    places.raise "math.randomseed() would differ from run to run; give it a whole number"
  end
  math.randomseed(seed, more or 0)
end

return steady
