-- The types that the schema is written in. Each checks a value, and describes itself to people and
-- to editors, so that errors, the reference page and annotations cannot drift apart.
local words = require "knead.words"

---@class Type
---@field text string what it takes, in words
---@field lua string the same, for LuaLS
---@field fits fun(value: any): boolean whether the value is of this form, right or wrong
---@field check fun(value: any): any, string? the value as the compiler gets it, or nil and why not

---What a constructor made, as the compiler gets it.
---@class Object
---@field kind string the constructor's name
---@field class string
---@field file string
---@field line integer
---@field fields table<string, any>
---@field given table as it was written
---@field shown? table the defaults that the scene has read from it
---@field parts integer the count of objects in it, itself included
---@field depth integer how deeply they nest

local types = {}

---From what a scene holds to the object behind it.
---@type table<table, Object>
types.objects = setmetatable({}, { __mode = "k" })

---@param value any
---@return boolean
local function is_plain_table(value)
  return type(value) == "table" and not types.objects[value]
end

---@param text string
---@param lua string
---@param fits fun(value: any): boolean
---@param refine? fun(value: any): any, string? given a value that fits; nil alone means a misfit
---@return Type
local function new_type(text, lua, fits, refine)
  local function check(value)
    if fits(value) then
      if not refine then
        return value
      end
      local result, problem = refine(value)
      if result ~= nil or problem then
        return result, problem
      end
    end
    local hint = type(value) == "string" and tonumber(value) and " (leave out the quotes)" or ""
    return nil, (" is %s%s, but must be %s"):format(words.show(value), hint, text)
  end
  return { text = text, lua = lua, fits = fits, check = check }
end

---@param name string
---@return fun(value: any): boolean
local function is_a(name)
  return function(value)
    return type(value) == name
  end
end

---@param value number
---@return string
local function figure(value)
  return (("%g"):format(value):gsub("e%+?(%-?)0*", "e%1"))
end

---@param low number
---@param high number
---@return Type
function types.number(low, high)
  local text = ("a number from %s to %s"):format(figure(low), figure(high))
  return new_type(text, "number", is_a "number", function(value)
    return value >= low and value <= high and value or nil
  end)
end

---@param low integer
---@param high integer
---@return Type
function types.integer(low, high)
  local text = ("a whole number from %d to %d"):format(low, high)
  return new_type(text, "integer", is_a "number", function(value)
    return value >= low and value <= high and math.tointeger(value) or nil
  end)
end

types.boolean = new_type("true or false", "boolean", is_a "boolean")

---@param longest integer bytes
---@return Type
function types.text(longest)
  local text = ("text of 1 to %d bytes of UTF-8"):format(longest)
  return new_type(text, "string", is_a "string", function(value)
    local is_text = utf8.len(value) and not value:find "%c"
    return is_text and #value >= 1 and #value <= longest and value or nil
  end)
end

---One of a few words.
---@param ... string
---@return Type
function types.choice(...)
  local quoted, allowed = {}, {}
  for i, word in ipairs { ... } do
    quoted[i], allowed[word] = '"' .. word .. '"', true
  end
  local text = "one of " .. table.concat(quoted, ", ")
  return new_type(text, table.concat(quoted, "|"), is_a "string", function(value)
    return allowed[value:lower()] and value:lower() or nil
  end)
end

types.hex_color = new_type('"#rrggbb"', "string", is_a "string", function(value)
  local r, g, b = value:match "^#(%x%x)(%x%x)(%x%x)$"
  return r and { tonumber(r, 16) / 255, tonumber(g, 16) / 255, tonumber(b, 16) / 255 } or nil
end)

---@param text string
---@param lua string
---@return Type
function types.func(text, lua)
  return new_type(text, "(" .. lua .. ")", is_a "function", function(value)
    for name, constructor in next, types.constructors do
      if value == constructor then
        return nil, (" is the constructor itself; write kn.%s { ... }"):format(name)
      end
    end
    return value
  end)
end

---@param list table
---@return integer? count nil if it is not a list
---@return string? problem
function types.count_items(list)
  local count, last = 0, 0
  for key in next, list do
    if math.type(key) ~= "integer" or key < 1 then
      local name = words.names_in(list)[1]
      return nil, name and (" has a field '%s', but must be a plain list"):format(name)
    end
    count, last = count + 1, key > last and key or last
  end
  for i = 1, last > count and count or 0 do
    if rawget(list, i) == nil then
      return nil, ("[%d] is nil; close the gap in the list"):format(i)
    end
  end
  return count
end

---@param list table
---@param parts Type[] for each item, or one for all
---@return table?, string?
local function check_items(list, parts)
  local result = {}
  for i = 1, rawlen(list) do
    local item, problem = (parts[i] or parts[1]).check(rawget(list, i))
    if problem then
      return nil, "[" .. i .. "]" .. problem
    end
    result[i] = item
  end
  return result
end

---A list of fixed length, such as `{x, y, z}`.
---@param text string
---@param lua string
---@param ... Type
---@return Type
function types.tuple(text, lua, ...)
  local parts = { ... }
  return new_type(text, lua, is_plain_table, function(value)
    if types.count_items(value) ~= #parts then
      return nil
    end
    return check_items(value, parts)
  end)
end

---@param item Type
---@param fewest integer
---@param most integer
---@return Type
function types.list(item, fewest, most)
  local range = fewest > 0 and fewest .. " to " or "up to "
  local text = ("a list of %s%d, each %s"):format(range, most, item.text)
  local lua = (item.lua:find "|" and "(" .. item.lua .. ")" or item.lua) .. "[]"
  local list = new_type(text, lua, is_plain_table, function(value)
    local count, problem = types.count_items(value)
    if not count or count < fewest or count > most then
      return nil, problem
    end
    return check_items(value, { item })
  end)
  local check = list.check
  function list.check(value)
    if not is_plain_table(value) and item.fits(value) then
      return nil, (" is %s, but must be a list; put { } round it"):format(words.show(value))
    end
    return check(value)
  end
  return list
end

---A plain table with named fields, which the compiler gets as an object.
---@param ... Field
---@return Type
function types.record(...)
  local fields, names, luas, known = { ... }, {}, {}, {}
  for i, field in ipairs(fields) do
    names[i], known[field[1]] = field[1], true
    luas[i] = ("%s%s: %s"):format(field[1], field.required and "" or "?", field[2].lua)
  end
  local text = "{" .. table.concat(names, " = ..., ") .. " = ...}"
  return new_type(text, "{ " .. table.concat(luas, ", ") .. " }", is_plain_table, function(value)
    if rawlen(value) > 0 then
      return nil
    end
    for _, name in ipairs(words.names_in(value)) do
      if not known[name] then
        return nil, (" has an unknown field %s; %s"):format(
          words.show(name), words.suggest(name, names))
      end
    end
    local checked = {}
    for _, field in ipairs(fields) do
      local name, given, problem = field[1], rawget(value, field[1]), nil
      if given ~= nil then
        checked[name], problem = field[2].check(given)
      elseif field.required then
        problem = " is missing; give " .. field[2].text
      end
      if problem then
        return nil, "." .. name .. problem
      end
    end
    return { kind = "record", file = "", line = 0, fields = checked }
  end)
end

---Set by knead.constructors, which is built on this module.
---@type table<string, fun(given: any): table>
types.constructors = {}

---What a constructor makes, or else the plain table that it would take.
---@param name string
---@param class string
---@return Type
function types.shorthand(name, class)
  local made = types.object(class, "a kn." .. name)
  local text = ("a kn.%s, or the table for one"):format(name)
  local lua = ("kn.%s|kn.%s_fields"):format(class, name)
  return new_type(text, lua, function(value)
    return is_plain_table(value) or made.fits(value)
  end, function(value)
    return made.check(made.fits(value) and value or types.constructors[name](value))
  end)
end

---What any constructor of a class makes.
---@param class string
---@param text string
---@return Type
function types.object(class, text)
  return new_type(text, "kn." .. class, function(value)
    return types.objects[value] ~= nil and types.objects[value].class == class
  end, function(value)
    return types.objects[value]
  end)
end

---@param ... Type no two of one form
---@return Type
function types.either(...)
  local choices, texts, luas = { ... }, {}, {}
  for i, choice in ipairs(choices) do
    texts[i], luas[i] = choice.text, choice.lua
  end
  local function choose(value)
    for _, choice in ipairs(choices) do
      if choice.fits(value) then
        return choice
      end
    end
  end
  return new_type(table.concat(texts, ", or "), table.concat(luas, "|"), function(value)
    return choose(value) ~= nil
  end, function(value)
    return choose(value).check(value)
  end)
end

---A type with one more condition.
---@param base Type
---@param objection fun(value: any): string? what is wrong with a checked value
---@return Type
function types.where(base, objection)
  local function check(value)
    local result, problem = base.check(value)
    problem = problem or objection(result)
    if problem then
      return nil, problem
    end
    return result
  end
  return { text = base.text, lua = base.lua, fits = base.fits, check = check }
end

return types
