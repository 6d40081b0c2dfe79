-- Runs one scene for the compiler: loads its files, and explains whatever goes wrong.
local census = require "knead.census"
local constructors = require "knead.constructors"
local edits = require "knead.edits"
local gait_file = require "knead.gait_file"
local mesh_scene = require "knead.mesh_scene"
local Params = require "knead.params"
local places = require "knead.places"
local sandbox = require "knead.sandbox"
local stray = require "knead.stray"
local T = require "knead.types"
local words = require "knead.words"

---What compiler/script provides.
---@class Host
---@field path string of the scene, or of a mesh
---@field survey Survey? if it is of a mesh
---@field note fun(path: string, message: string) tells the user
---@field settings table<string, string>
---@field read fun(path: string): string?, string? a file's text, or nil and why not
---@field framed fun(action: function): function the same, but a tail call to it keeps its caller

local session = {}

---Advice for Lua's own errors, by a pattern in the message.
local ADVICE = {
  { "'}' expected", "look for a missing comma or brace here or just above" },
  { "<eof> expected", "look for a brace or an `end` too many" },
  { " expected", "look for a typing slip here or just above" },
  { "unexpected symbol", "look for a stray or missing character here" },
  { "syntax error", "look for a missing `=`, comma or bracket here" },
  { "unfinished", "close the string or comment" },
  { "malformed number", "write it as in 1.5 or 2e-3, with no unit" },
  { "a nil value", "check the spelling, and that it is given a value first" },
  { "attempt to call", "look for a missing comma just before" },
  { "attempt to", "check what that value holds" },
  { "stack overflow", "look for a function that calls itself without end" },
}

---@param host Host
---@param name string relative to the scene's folder
---@param globals table
---@param written string? its text, if that is in no file
---@return function
local function load_file(host, name, globals, written)
  local path = host.path:match "^(.-)[^/]*$" .. name
  local text, problem = written, nil
  if not text then
    text, problem = host.read(path)
  end
  if not text then
    places.raise(problem --[[@as string]])
  end
  text = text:gsub("^#[^\n]*", "") -- a shebang line
  local chunk_name = "@" .. name
  local short = debug.getinfo(load("", chunk_name) --[[@as function]], "S").short_src
  places.sources[chunk_name] = { path = path, text = text, short = short }
  local chunk, syntax_error = load(text, chunk_name, "t", globals)
  return chunk or error(stray.explain(text, syntax_error --[[@as string]]), 0)
end

---@param host Host
---@param kn table
---@return table globals
local function make_globals(host, kn)
  local loaded, loading, globals = { knead = kn }, {}, nil
  globals = sandbox.globals(host.framed(function(name)
    if type(name) ~= "string" or ("/" .. name):find "[./][./]" or name:find "%c" then
      places.raise(("require cannot reach %s; keep the file in or below the scene's folder, and "
        .. 'name it as in require "parts.fin"'):format(words.show(name)))
    elseif loading[name] then
      places.raise(("%s requires itself; move what is shared to a third file"):format(name))
    elseif loaded[name] == nil then
      local chunk = load_file(host, name:gsub("%.lua$", ""):gsub("%.", "/") .. ".lua", globals)
      loading[name] = true
      local result = chunk(name)
      loading[name], loaded[name] = nil, result == nil or result
    end
    return loaded[name]
  end))
  return globals
end

---@param host Host
---@param scene Object
---@return Object? edited nil until the studio has saved something
local function apply_edits(host, scene)
  local path = host.path:match "^(.-)[^/]*$" .. scene.fields.edits
  local text, problem = host.read(path)
  if not text and not tostring(problem):find("there is no such file", #path, true) then
    error { whole = problem }
  end
  return text and edits.apply(scene, path, text)
end

---Runs the scene that is written for a mesh. No user can look up its lines, so none is named.
---@param host Host
---@param globals table
---@return any result
---@return string text
local function run_mesh(host, globals)
  local name = host.path:match "[^/]*$"
  local text, notes = mesh_scene.write(name, host.survey)
  for _, setting in ipairs(words.names_in(notes)) do
    if not host.settings[setting] then
      host.note(host.path, notes[setting])
    end
  end
  local result = load_file(host, name, globals, text)()
  for _, object in next, T.objects do
    object.line = 0
  end
  return result, text
end

---@param host Host
---@return Object scene
function session.run(host)
  local params = Params.new(host.settings)
  local kn = {
    param = host.framed(function(name, default, range)
      return params:get(name, default, range)
    end),
  }
  for name, constructor in next, constructors do
    kn[name] = host.framed(constructor)
  end
  local globals = make_globals(host, sandbox.library("kn", kn))
  local result, written
  if host.survey then
    result, written = run_mesh(host, globals)
  else
    result = load_file(host, host.path:match "[^/]*$", globals)()
  end
  local scene = T.objects[result]
  if not scene or scene.kind ~= "scene" then
    local source = places.sources["@" .. host.path:match "[^/]*$"]
    local last_line = 1 + select(2, source.text:sub(1, -2):gsub("\n", ""))
    error(("%s:%d: the file returns %s; end it with `return kn.scene { bodies = { ... } }`"):format(
      source.short, last_line, result == nil and "nothing" or words.show(result)), 0)
  end
  params:refuse_unused()
  scene = scene.fields.edits and apply_edits(host, scene) or scene
  scene.fields.notes, scene.fields.sliders = params:notes(), edits.export(params.sliders)
  scene.fields.written = written
  return scene
end

---In place of `run`, for a host whose path is of a gait's file.
---@param host Host
---@return Object
function session.read_gait(host)
  local text, problem = host.read(host.path)
  return gait_file.check(host.path, text or error { whole = problem })
end

---@param message string
---@return Source?, integer?, string?
local function split_place(message)
  for _, name in ipairs(words.names_in(places.sources)) do
    local source = places.sources[name]
    if message:sub(1, #source.short) == source.short then
      local line, rest = message:match("^:(%d+): (.*)", #source.short + 1)
      if line then
        return source, tonumber(line) --[[@as integer]], rest
      end
    end
  end
end

---@param host Host
---@param thread thread as the error left it
---@param problem any
---@return string message that begins with a file, and with a line if one is to blame
function session.explain(host, thread, problem)
  if type(problem) == "table" and type(rawget(problem, "whole")) == "string" then
    return problem.whole
  end
  local message = type(problem) == "string" and problem
    or "error raised with " .. words.show(problem)
  local source, line, rest = split_place(message)
  if not source then
    source, line = places.current(thread)
    rest = message:gsub("^knead[%w.]*:%d+: ", "")
  end
  local spent, excess = rest:match "^the script ran past its limit[^;]*", census.excess()
  if spent and excess then
    rest = spent .. "; " .. excess
  end
  for _, entry in ipairs(ADVICE) do
    if not rest:find "; " and rest:find(entry[1], 1, true) then
      rest = rest .. "; " .. entry[2]
    end
  end
  if source and not host.survey then
    return ("%s:%d: %s"):format(source.path, line, rest)
  end
  return rest:sub(1, #host.path) == host.path and rest or host.path .. ": " .. rest
end

return session
