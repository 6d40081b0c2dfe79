-- Makes the constructors of `kn` from the schema.
local census = require "knead.census"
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

---What all calls of one constructor share. A scene may make hundreds of thousands.
---@class Form
---@field spec Constructor
---@field fields Field[] its own, and its chapter's
---@field named table<string, Field> the same
---@field defaults table<string, any> those that have been checked; nothing changes them
---@field seal table the metatable of what the scene gets

---@param spec Constructor
---@param field string? nil for the constructor as a whole
---@param message string
local function refuse(spec, field, message)
  places.raise("kn." .. spec.name .. ": " .. message, spec.name, field)
end

---@param form Form
---@param given table
local function refuse_unknown(form, given)
  local names, known = {}, form.named
  for i, field in ipairs(form.fields) do
    names[i] = field[1]
  end
  for _, name in ipairs(words.names_in(given)) do
    if not known[name] then
      local meant = known[USUALLY_MEANS[name]] and USUALLY_MEANS[name] or name
      local advice = #names > 0 and words.suggest(meant, names) or "it takes only a list"
      refuse(form.spec, name, ("unknown field %s; %s"):format(words.show(name), advice))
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
local function check_field(spec, field, value)
  local checked, problem = field[2].check(value)
  if problem then
    refuse(spec, field[1], field[1] .. problem)
  end
  return checked
end

---@param form Form
---@param given table
---@param copy table gets the fields that `given` inherits
---@param checked table gets every field that has a value
local function check_fields(form, given, copy, checked)
  local spec, fields, defaults = form.spec, form.fields, form.defaults
  for i = 1, #fields do
    local field = fields[i]
    local name = field[1]
    local value = given[name]
    if value ~= nil then
      checked[name], copy[name] = check_field(spec, field, value), value
    elseif defaults[name] ~= nil then
      checked[name] = defaults[name]
    elseif field.required then
      refuse(spec, nil, ("%s is missing; give %s"):format(name, field[2].text))
    elseif field.made_by then -- anew, since it carries the line that errors will name
      checked[name] = check_field(spec, field, constructors[field.made_by] {})
    elseif field.default ~= nil then
      defaults[name] = check_field(spec, field, field.default)
      checked[name] = defaults[name]
    end
  end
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

---A field as the scene gave it, or else a default of its own, which is made when it is first read.
---@param object Object
---@param field Field
---@return any
local function read_field(object, field)
  local name = field[1]
  if object.given[name] ~= nil then
    return object.given[name]
  elseif not field.made_by and type(field.default) ~= "table" then
    return field.default
  end
  object.shown = object.shown or {}
  object.shown[name] = object.shown[name]
    or field.made_by and constructors[field.made_by] {}
    or { table.unpack(field.default) }
  return object.shown[name]
end

---@param spec Constructor
---@param shared Field[]
---@return Form
local function make_form(spec, shared)
  local fields, named, name = table.move(spec, 1, #spec, 1, {}), {}, "kn." .. spec.name
  for _, field in ipairs(table.move(shared, 1, #shared, #fields + 1, fields)) do
    named[field[1]] = field
  end
  -- The scene can read the fields, but not change what has been checked.
  local seal = {
    __metatable = "a " .. name,
    __index = function(handle, key)
      return named[key] and read_field(T.objects[handle], named[key])
    end,
    __newindex = function(_, key)
      places.raise(("a %s cannot be changed; make it with %s"):format(name, words.show(key)))
    end,
  }
  return { spec = spec, fields = fields, named = named, defaults = {}, seal = seal }
end

---@param form Form
---@param given any
---@return table
local function construct(form, given)
  local spec = form.spec
  if type(given) ~= "table" or T.objects[given] then
    refuse(spec, nil, ("it takes one table, not %s; write kn.%s { ... }"):format(
      words.show(given), spec.name))
  end
  local copy, has_items = {}, spec.items ~= nil
  for key, value in next, given do
    copy[key] = value
    if type(key) ~= "string" then
      has_items = true
    elseif not form.named[key] then
      refuse_unknown(form, given)
    end
  end
  local checked = { items = has_items and check_items(spec, given) or nil }
  check_fields(form, given, copy, checked)
  if spec.objection then
    local name, problem = spec.objection(checked)
    if name then
      refuse(spec, name, name .. problem)
    end
  end
  if spec.derive then
    spec.derive(checked, given)
  end
  local source, line = places.current(nil, 4) -- 3 is ours too: see Host.framed
  ---@type Object
  local object = {
    kind = spec.name, class = spec.class, file = source and source.path or "", line = line,
    fields = checked, given = copy, parts = 1, depth = 1,
  }
  if spec.class == "Shape" or spec.name == "compose" then
    measure_nesting(spec, object)
  end
  census.count(spec.class)
  local handle = setmetatable({}, form.seal)
  T.objects[handle] = object
  return handle
end

for _, chapter in ipairs(schema) do
  for _, spec in ipairs(chapter) do
    local form = make_form(spec, chapter.shared or {})
    constructors[spec.name] = function(given)
      return construct(form, given)
    end
  end
end

return constructors
