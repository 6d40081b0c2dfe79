-- The globals that a scene sees: nothing that reaches the system, and nothing that varies.
local places = require "knead.places"
local steady = require "knead.steady"
local words = require "knead.words"

local sandbox = {}

---What Lua has and a scene has not, with what to do instead.
local WITHHELD = {
  os = "pass values in with kn.param",
  io = "keep data in a .lua file beside the scene, and require it",
  load = "use require",
  loadfile = "use require",
  dofile = "use require",
  package = "require finds files beside the scene",
  debug = "use print",
  coroutine = "use a loop or a closure",
  collectgarbage = "memory is collected by itself",
}

---Makes a misspelt member an error that names the right one.
---@param name string
---@param members table
---@return table members
function sandbox.library(name, members)
  return setmetatable(members, {
    __metatable = "the " .. name .. " library",
    __index = function(_, key)
      local advice = words.suggest(key, words.names_in(members))
      places.raise(("%s has no %s; %s"):format(name, words.show(key), advice))
    end,
  })
end

---@param name string
---@param changes table<string, function|false> false leaves a member out
---@return table
local function copy_of(name, changes)
  local members = {}
  for key, member in next, _G[name] do
    members[key] = changes[key] == nil and member or changes[key] or nil
  end
  return members
end

---Running out of memory ends the scene, as running out of instructions does.
---@param ok boolean
---@param ... any
---@return boolean, ...
local function unless_exhausted(ok, ...)
  if not ok and ... == "not enough memory" then
    error(..., 0)
  end
  return ok, ...
end

---@param action function
---@param ... any
---@return boolean, ...
local function guarded_pcall(action, ...)
  return unless_exhausted(pcall(action, ...))
end

---Lua's own xpcall can run its handler where instructions are not counted.
---@param action function
---@param handler function
---@param ... any
---@return boolean, ...
local function guarded_xpcall(action, handler, ...)
  local results = table.pack(guarded_pcall(action, ...))
  if results[1] then
    return table.unpack(results, 1, results.n)
  end
  return false, handler(results[2])
end

---@param object table
---@param meta table?
---@return table
local function guarded_setmetatable(object, meta)
  if type(meta) == "table" and (rawget(meta, "__gc") ~= nil or rawget(meta, "__mode") ~= nil) then
    places.raise "__gc and __mode depend on when memory is collected; leave them out"
  end
  return setmetatable(object, meta)
end

---To standard error, which leaves standard output to the command.
---@param ... any
local function print_aside(...)
  local values = table.pack(...)
  for i = 1, values.n do
    values[i] = steady.tostring(values[i])
  end
  io.stderr:write(table.concat(values, "\t"), "\n")
end

---@param globals table
---@param name any
local function refuse_global(globals, name)
  if WITHHELD[name] then
    places.raise(("scenes cannot use '%s'; %s"):format(name, WITHHELD[name]))
  end
  local nearest = words.nearest(name, words.names_in(globals))
  local advice = name == "kn" and 'begin with: local kn = require "knead"'
    or rawget(math, name) and ("did you mean math.%s?"):format(name)
    or nearest and ("did you mean '%s'?"):format(nearest)
    or "check its spelling, or define it above with `local`"
  places.raise(("%s is not defined; %s"):format(words.show(name), advice))
end

---@param require_file fun(name: string): any
---@return table globals
function sandbox.globals(require_file)
  local string_changes = { dump = false, format = steady.format }
  local strings = getmetatable "" or {} -- it is sealed already, if the scene is run again
  strings.__index, strings.__metatable = copy_of("string", string_changes), false
  math.randomseed(0)
  local globals = {
    assert = assert, error = error, getmetatable = getmetatable, ipairs = ipairs,
    rawequal = rawequal, rawget = rawget, rawlen = rawlen, rawset = rawset, select = select,
    tonumber = tonumber, type = type, _VERSION = _VERSION,
    next = steady.next, pairs = steady.pairs, tostring = steady.tostring,
    pcall = guarded_pcall, xpcall = guarded_xpcall, setmetatable = guarded_setmetatable,
    print = print_aside, require = require_file,
    math = sandbox.library("math", copy_of("math", { randomseed = steady.randomseed })),
    string = sandbox.library("string", copy_of("string", string_changes)),
    table = sandbox.library("table", copy_of("table", { sort = steady.sort })),
    utf8 = sandbox.library("utf8", copy_of("utf8", {})),
  }
  globals._G = globals
  return setmetatable(globals, { __metatable = "the globals", __index = refuse_global })
end

return sandbox
