-- The wording of errors: values as a user wrote them, and the name that was probably meant.
local words = {}

---@param value any
---@return string
function words.show(value)
  local kind = type(value)
  if kind == "string" then
    return "'" .. (#value > 40 and value:sub(1, 37) .. "..." or value) .. "'"
  elseif kind == "number" then
    return value ~= value and "nan" or ("%.10g"):format(value)
  elseif kind == "table" then
    local tag = getmetatable(value)
    if type(tag) == "string" then
      return tag
    end
    return next(value) == nil and "an empty table"
      or rawlen(value) == 0 and "a table of named fields"
      or "a list of " .. rawlen(value)
  end
  return kind == "function" and "a function" or tostring(value)
end

---"a, b or c"
---@param names string[]
---@param conjunction string
---@return string
function words.series(names, conjunction)
  if #names < 2 then
    return names[1] or "nothing"
  end
  return table.concat(names, ", ", 1, #names - 1) .. " " .. conjunction .. " " .. names[#names]
end

---The count of insertions, deletions, changes and swaps from one word to another.
---@param a string
---@param b string
---@return integer
local function edit_distance(a, b)
  local rows = {}
  for i = 0, #a do
    local row = { [0] = i }
    rows[i] = row
    for j = 1, #b do
      row[j] = j
      if i > 0 then
        local change = a:byte(i) == b:byte(j) and 0 or 1
        row[j] = math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + change)
      end
      if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
        row[j] = math.min(row[j], rows[i - 2][j - 2] + 1)
      end
    end
  end
  return rows[#a][#b]
end

---@param word any
---@param names string[]
---@return string? nearest nil if none is near
function words.nearest(word, names)
  if type(word) ~= "string" or #word > 64 then
    return nil
  end
  local best, least = nil, math.max(1, #word // 3) + 1
  for _, name in ipairs(names) do
    local edits = #name <= 64 and edit_distance(word:lower(), name:lower()) or least
    if edits < least then
      best, least = name, edits
    end
  end
  return best
end

---"did you mean 'x'?", or else all that there are to choose from.
---@param word any
---@param names string[]
---@return string
function words.suggest(word, names)
  local nearest = words.nearest(word, names)
  return nearest and "did you mean '" .. nearest .. "'?" or "use " .. words.series(names, "or")
end

---@param map table
---@return string[] names its string keys, sorted
function words.names_in(map)
  local names = {}
  for key in next, map do
    if type(key) == "string" then
      names[#names + 1] = key
    end
  end
  table.sort(names)
  return names
end

return words
