-- Makes the constructors of `kn` from the schema.
local places = require "knead.places"
local schema = require "knead.schema"
local T = require "knead.types"
local words = require "knead.words"

local MOST_PARTS, DEEPEST = 10000, 1000

---Names from other tools and spellings, which no count of edits would find.
local USUALLY_MEANS = {
  stiffness = "sag", mass = "density", height = "length", points = "path", path = "file",
  translation = "position", center = "position", orientation = "rotation", colour = "color",
  fibres = "fibers", fiber = "fibers", direction = "fibers", ground = "colliders", dt = "step",
  timestep = "step", blend = "smooth", radius = "radii", thickness = "tube_radius", mesh = "shape",
  modulus = "young", youngs_modulus = "young", period = "loop", keys = "keyframes",
}

local constructors = T.constructors

---@param spec Constructor
---@param field string? nil for the constructor as a whole
---@param message string
local function refuse(spec, field, message)
  places.raise("kn." .. spec.name .. ": " .. message, spec.name, field)
end

---@param spec Constructor
---@param fields Field[]
---@param given table
local function refuse_unknown(spec, fields, given)
  local names, known = {}, {}
  for i, field in ipairs(fields) do
    names[i], known[field[1]] = field[1], true
  end
  for _, name in ipairs(words.names_in(given)) do
    if not known[name] then
      local meant = known[USUALLY_MEANS[name]] and USUALLY_MEANS[name] or name
      local advice = #names > 0 and words.suggest(meant, names) or "it takes only a list"
      refuse(spec, name, ("unknown field %s; %s"):format(words.show(name), advice))
    end
  end
end

---@param spec Constructor
---@param given table
---@return table? items
local function check_items(spec, given)
  local list = {}
  for key, value in next, given do
    if type(key) ~= "string" then
      list[key] = value
    end
  end
  if not spec.items then
    if next(list) ~= nil then
      refuse(spec, nil, ("a value has no name; write it as in %s = ..."):format(spec[1][1]))
    end
    return nil
  end
  local items, problem = spec.items.check(list)
  if problem then
    local subject = problem:find "^%[" and spec.item or "its list of " .. spec.item .. "s"
    refuse(spec, nil, subject .. problem)
  end
  return items
end

---@param spec Constructor
---@param field Field
---@param value any
---@return any checked
---@return any taken the value given, or the default
local function check_field(spec, field, value)
  local name, kind = field[1], field[2]
  if value == nil and field.required then
    refuse(spec, nil, ("%s is missing; give %s"):format(name, kind.text))
  elseif value == nil then
    value = field.made_by and constructors[field.made_by] {} or field.default
    if type(field.default) == "table" then
      value = { table.unpack(value) }
    end
  end
  if value == nil then
    return nil
  end
  local checked, problem = kind.check(value)
  if problem then
    refuse(spec, name, name .. problem)
  end
  return checked, value
end

---What holds a part twice costs twice, so a few lines could ask for millions of parts.
---@param spec Constructor
---@param object Object
local function measure_nesting(spec, object)
  for _, part in ipairs(object.fields.items or {}) do
    local parts, depth = 1, 1
    if type(part) == "table" and part.parts then
      parts, depth = part.parts, part.depth
    end
    object.parts, object.depth = object.parts + parts, math.max(object.depth, depth + 1)
  end
  if object.parts > MOST_PARTS then
    refuse(spec, nil, ("it has over %d parts; use fewer"):format(MOST_PARTS))
  elseif object.depth > DEEPEST then
    refuse(spec, nil, ("its parts nest over %d deep; put them in one list"):format(DEEPEST))
  end
end

---What the scene gets: it can read the fields, but not change what has been checked.
---@param object Object
---@param taken table
---@return table
local function seal(object, taken)
  local name = "kn." .. object.kind
  local handle = setmetatable({}, {
    __metatable = "a " .. name,
    __index = taken,
    __newindex = function(_, key)
      places.raise(("a %s cannot be changed; make it with %s"):format(name, words.show(key)))
    end,
  })
  T.objects[handle] = object
  return handle
end

---@param spec Constructor
---@param fields Field[]
---@param given any
---@return table
local function construct(spec, fields, given)
  if type(given) ~= "table" or T.objects[given] then
    refuse(spec, nil, ("it takes one table, not %s; write kn.%s { ... }"):format(
      words.show(given), spec.name))
  end
  refuse_unknown(spec, fields, given)
  local checked, taken = { items = check_items(spec, given) }, {}
  for _, field in ipairs(fields) do
    checked[field[1]], taken[field[1]] = check_field(spec, field, given[field[1]])
  end
  if spec.objection then
    local name, problem = spec.objection(checked)
    if name then
      refuse(spec, name, name .. problem)
    end
  end
  if spec.derive then
    spec.derive(checked, given)
  end
  local source, line = places.current()
  local copy = {}
  for key, value in next, given do
    copy[key] = value
  end
  ---@type Object
  local object = {
    kind = spec.name, class = spec.class, file = source and source.path or "", line = line,
    fields = checked, given = copy, parts = 1, depth = 1,
  }
  if spec.class == "Shape" or spec.name == "compose" then
    measure_nesting(spec, object)
  end
  return seal(object, taken)
end

for _, chapter in ipairs(schema) do
  for _, spec in ipairs(chapter) do
    local fields, shared = table.move(spec, 1, #spec, 1, {}), chapter.shared or {}
    table.move(shared, 1, #shared, #fields + 1, fields)
    constructors[spec.name] = function(given)
      return construct(spec, fields, given)
    end
  end
end

return constructors
