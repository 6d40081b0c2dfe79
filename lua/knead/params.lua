-- kn.param: values that the command line can set.
local places = require "knead.places"
local words = require "knead.words"

---@class Params
---@field settings table<string, string> from the command line
---@field saved table<string, string> from the file of edits; a setting comes before these
---@field asked table<string, string> the value that each had, as a setting would give it
---@field sliders table[] for the studio, in the order of asking
local Params = {}
Params.__index = Params

---@param text string
---@return number?
local function read_number(text)
  local over, under = text:match "^([^/]+)/([^/]+)$"
  local value = tonumber(text)
  if over and tonumber(over) and tonumber(under) then
    value = tonumber(over) / tonumber(under)
  end
  return value and math.abs(value) < math.huge and value or nil
end

---@param text string
---@return number[]?
local function read_numbers(text)
  local numbers = {}
  for item in ((text:match "^%s*{(.*)}%s*$" or text) .. ","):gmatch "([^,]*)," do
    local number = read_number(item)
    if not number then
      return nil
    end
    numbers[#numbers + 1] = number
  end
  return numbers
end

---By the type of a default: how to read a setting, and what it should look like.
local READERS = {
  number = { read_number, "a number" },
  table = { read_numbers, "numbers with commas between them" },
  string = { tostring, "text" },
  boolean = {
    function(text)
      return ({ ["true"] = true, ["false"] = false })[text]
    end,
    "true or false",
  },
}

---@param value any
---@return string
local function as_setting(value)
  if type(value) == "table" then
    local parts = {}
    for i, part in ipairs(value) do
      parts[i] = type(part) == "number" and as_setting(part) or "?"
    end
    return "{" .. table.concat(parts, ",") .. "}"
  end
  local text = tostring(value)
  return type(value) == "number" and tonumber(text) ~= value and ("%.17g"):format(value) or text
end

---@param settings table<string, string>
---@param saved? table<string, string>
---@return Params
function Params.new(settings, saved)
  local params = { settings = settings, saved = saved or {}, asked = {}, sliders = {} }
  return setmetatable(params, Params)
end

---@param name any
---@param default any
---@param range any
---@return any
function Params:get(name, default, range)
  local reader = READERS[type(default)]
  if type(name) ~= "string" or name == "" or name:find "=" or not reader then
    places.raise 'kn.param takes a name and a default; write it as in kn.param("nodes", 500)'
  end
  if range ~= nil and not (type(range) == "table" and type(range[1]) == "number"
    and type(range[2]) == "number" and range[1] < range[2]) then
    places.raise 'the range of a kn.param is its least and its most, as in { 100, 2000 }'
  end
  local text, value, saved = self.settings[name], default, self.saved[name]
  if saved and reader[1](saved) == nil then -- the script has since given it another type
    io.stderr:write(("warning: the saved value of %s is %s, but must be %s, so it is left out\n")
      :format(words.show(name), words.show(saved), reader[2]))
    saved, self.saved[name] = nil, nil
  elseif saved then
    value = reader[1](saved)
    saved = as_setting(value)
  end
  if text then
    value = reader[1](text)
  end
  if value == nil then
    places.raise(("--set %s is %s, but must be %s"):format(name, words.show(text), reader[2]))
  end
  if not self.asked[name] then
    self.asked[name] = as_setting(value)
    table.insert(self.sliders, {
      name = name, kind = math.type(default) or type(default), value = as_setting(value),
      usual = as_setting(default), saved = saved, range = range and { range[1], range[2] },
    })
  end
  return value
end

---@return string[] notes a name and then its value, for each
function Params:notes()
  local notes = {}
  for _, name in ipairs(words.names_in(self.asked)) do
    notes[#notes + 1] = "param:" .. name
    notes[#notes + 1] = self.asked[name]
  end
  return notes
end

---A setting that the scene never asked for is a misspelling, and must not pass in silence.
function Params:refuse_unused()
  local asked = words.names_in(self.asked)
  for _, name in ipairs(words.names_in(self.settings)) do
    if not self.asked[name] then
      local advice = #asked > 0 and words.suggest(name, asked) or "it declares none at all"
      places.raise(("--set %s: the scene has no such kn.param; %s"):format(name, advice))
    end
  end
end

return Params
