-- Prints the schema as the reference page or as editor annotations.
-- Usage, from the project's folder: lua5.4 lua/describe.lua reference|annotations
package.path = "lua/?.lua"
local schema = require "knead.schema"

local NOTICE = "Generated from lua/knead/schema by `make docs`."
local PARAM = "The value of `--set name=...`, or else `default`. A setting is read as the type of "
  .. "its default: a number (such as `2.5` or `1/120`), `true` or `false`, text, or numbers with "
  .. "commas between them. `range`, such as `{ 100, 2000 }`, is that of the studio's slider."

local lines = {}

---@param template string
---@param ... any
local function say(template, ...)
  lines[#lines + 1] = template:format(...)
end

---@param prefix string
---@param text string
local function say_wrapped(prefix, text)
  local line = ""
  for word in text:gmatch "%S+" do
    if #prefix + #line + #word >= 100 then
      say("%s%s", prefix, line)
      line = ""
    end
    line = line == "" and word or line .. " " .. word
  end
  say("%s%s", prefix, line)
end

---@param field Field
---@return string
local function default_of(field)
  local value = field.default
  if field.required or field.shown then
    return field.shown or "required"
  elseif type(value) == "table" then
    return "`{" .. table.concat(value, ", ") .. "}`"
  elseif field.made_by then
    return "`kn." .. field.made_by .. " {}`"
  end
  return value == nil and "none" or (type(value) == "string" and "`%q`" or "`%s`"):format(value)
end

---@param fields Field[]
local function say_table(fields)
  if #fields > 0 then
    say "| Field | Takes | Unit | Default | Meaning |\n|---|---|---|---|---|"
    for _, f in ipairs(fields) do
      say("| `%s` | %s | %s | %s | %s |", f[1], f[2].text, f.unit or "", default_of(f), f.doc)
    end
    say ""
  end
end

local describe = {}

function describe.reference()
  say("<!-- %s -->\n# Scene reference\n", NOTICE)
  say_wrapped("", "Units are metres, kilograms, seconds and degrees; Y is up. A *function of "
    .. "place* takes `x, y, z` in the body's rest frame, before its `position` and `rotation`, "
    .. "and runs when the scene is baked. [Scripts](scripts.md) describes the sandbox.")
  say "\n## Parameters\n\n### kn.param(name, default, range)\n"
  say_wrapped("", PARAM)
  say ""
  for _, chapter in ipairs(schema) do
    say("## %s\n", chapter.title)
    if chapter.doc then
      say_wrapped("", chapter.doc)
      say ""
    end
    say_table(chapter.shared or {})
    for _, spec in ipairs(chapter) do
      say("### kn.%s\n", spec.name)
      say_wrapped("", spec.doc .. (spec.items and " It takes " .. spec.items.text .. "." or ""))
      say ""
      say_table(spec)
    end
  end
  lines[#lines] = nil
end

---@param fields Field[]
local function say_fields(fields)
  for _, f in ipairs(fields) do
    local notes = { f.doc ~= "" and f.doc or nil }
    notes[#notes + 1] = f.unit and "In " .. f.unit .. "."
    notes[#notes + 1] = not f.required and "Default: " .. default_of(f) .. "." or nil
    if #notes > 0 then
      say_wrapped("---", table.concat(notes, " "))
    end
    say("---@field %s%s %s", f[1], f.required and "" or "?", f[2].lua)
  end
end

function describe.annotations()
  say("---@meta knead\n-- %s\n\n---@class kn\nlocal kn = {}\n", NOTICE)
  say "---@alias kn.Vector number[]\n"
  say_wrapped("---", PARAM)
  say "---@generic T\n---@param name string\n---@param default T\n---@param range? number[]"
  say "---@return T"
  say "function kn.param(name, default, range) end\n"
  local declared = {}
  for _, chapter in ipairs(schema) do
    for _, spec in ipairs(chapter) do
      if not declared[spec.class] then
        say("---@class kn.%s\n", spec.class)
        declared[spec.class] = true
      end
      say("---@class (exact) kn.%s_fields", spec.name)
      if spec.items then
        say("---@field [integer] %s", spec.items.lua:sub(1, -3))
      end
      say_fields(spec)
      say_fields(chapter.shared or {})
      say ""
      say_wrapped("---", spec.doc)
      say("---@param fields kn.%s_fields\n---@return kn.%s", spec.name, spec.class)
      say("function kn.%s(fields) end\n", spec.name)
    end
  end
  say "return kn"
end

assert(describe[arg[1]], "usage: describe.lua reference|annotations")()
print(table.concat(lines, "\n"))
