-- Lays the data that the studio saves over a scene. docs/studio.md describes the file.
local kn = require "knead.constructors"
local stray = require "knead.stray"
local T = require "knead.types"
local words = require "knead.words"

local FORMAT, DEEPEST = 1, 10

local edits = {}

---Data as the compiler takes a value: a table with names is an object.
---@param data any
---@param depth? integer
---@return any
function edits.export(data, depth)
  depth = depth or 0
  if type(data) == "function" or depth > DEEPEST then
    error("it may hold only numbers, text and plain tables", 0)
  elseif type(data) ~= "table" then
    return data
  end
  local copy, names = {}, words.names_in(data)
  for _, name in ipairs(names) do
    copy[name] = edits.export(data[name], depth + 1)
  end
  for i = 1, #names == 0 and #data or 0 do
    copy[i] = edits.export(data[i], depth + 1)
  end
  return #names > 0 and { kind = "table", file = "", line = 0, fields = copy } or copy
end

---@param data any
---@param name string
---@param known? string[] the fields that it may have
---@return table
local function table_of(data, name, known)
  if data ~= nil and type(data) ~= "table" then
    error(("%s is %s, but must be a table"):format(name, words.show(data)), 0)
  end
  for _, field in ipairs(known and words.names_in(data or {}) or {}) do
    if not (" " .. table.concat(known or {}, " ") .. " "):find(" " .. field .. " ", 1, true) then
      error(("%s has an unknown field %s; %s"):format(
        name, words.show(field), words.suggest(field, known or {})), 0)
    end
  end
  return data or {}
end

---A copy of the table that something was written with.
---@param made any what a constructor gave, its shorthand, or nil
---@return table
local function as_written(made)
  local copy = {}
  for key, value in next, T.objects[made] and T.objects[made].given or made or {} do
    copy[key] = value
  end
  return copy
end

---@param list table[]
---@param name string
---@param kind string that those without a name are numbered after
---@return integer?
local function find(list, name, kind)
  for i, item in ipairs(list) do
    if (item.name or kind .. i) == name then
      return i
    end
  end
end

---@param old any
---@param changes table
---@return table
local function edit_graph(old, changes)
  local graph = old and as_written(old) or { keep_volume = true }
  for name, value in next, changes do
    graph[name] = value
  end
  graph.keep_volume = graph.keep_volume and not (graph.along and graph.through and graph.across)
  return kn.graph(graph)
end

---@param muscle table as it was written
---@param changes table
---@return table
local function edit_muscle(muscle, changes)
  for _, name in ipairs { "depth", "amplitude", "phase" } do
    muscle[name] = changes[name] and kn.paint(changes[name]) or muscle[name]
  end
  muscle.fibers = changes.fibers and kn.strokes(changes.fibers) or muscle.fibers or { 1, 0, 0 }
  muscle.speed = changes.speed or muscle.speed
  muscle.graph = edit_graph(muscle.graph, table_of(changes.graph, "graph"))
  return kn.muscle(muscle)
end

---@param old any
---@param keys table[]
---@return table
local function edit_keyframes(old, keys)
  local all = as_written(old)
  for _, key in ipairs(keys) do
    local time, at = table_of(key, "a keyframe", { "time", "drag" }).time, 1
    if type(time) ~= "number" then
      error("a keyframe has no time", 0)
    end
    while all[at] and all[at].time < time - 1e-6 do
      at = at + 1
    end
    if all[at] and all[at].time < time + 1e-6 then
      table.remove(all, at)
    end
    table.insert(all, at, { time = time, pose = kn.drag(key.drag) })
  end
  return kn.keyframes(all)
end

---@param body table as it was written
---@param changes table
---@return table
local function edit_body(body, changes)
  body.muscles = as_written(body.muscles)
  for _, name in ipairs(words.names_in(table_of(changes.muscles, "muscles"))) do
    local at = find(body.muscles, name, "muscle")
    body.muscles[at or #body.muscles + 1] = edit_muscle(
      at and as_written(body.muscles[at]) or { name = name }, table_of(changes.muscles[name], name,
      { "depth", "amplitude", "phase", "fibers", "speed", "graph" }))
  end
  if #table_of(changes.examples, "examples") > 0 then
    local set = { name = "drawn" }
    for i, sketch in ipairs(changes.examples) do
      set[i] = kn.sketch(sketch)
    end
    body.examples = T.objects[body.examples] and { body.examples } or as_written(body.examples)
    table.insert(body.examples, kn.examples(set))
  end
  if #table_of(changes.keyframes, "keyframes") > 0 then
    body.keyframes = edit_keyframes(body.keyframes, changes.keyframes)
  end
  if #table_of(changes.trajectory, "trajectory") > 0 then
    local path = as_written(body.trajectory)
    table.move(changes.trajectory, 1, math.max(#path, #changes.trajectory), 1, path)
    body.trajectory = kn.trajectory(path)
  end
  return kn.body(body)
end

---What the edits have made has no line of its own, so later errors name their file.
---@param node any
---@param path string
local function locate(node, path)
  if type(node) ~= "table" or node.kind and node.file ~= "" and node.kind ~= "record" then
    return
  elseif node.file == "" then
    node.file = path
  end
  for _, part in next, node.fields or node do
    locate(part, path)
  end
end

---@param scene Object
---@param data any
---@param path string
---@return Object
local function edit_scene(scene, data, path)
  local format = type(data) == "table" and data.format
  if format ~= FORMAT then
    error(type(format) == "number" and ("its format is %g; use a newer Knead"):format(format)
      or "it must return a table with format = 1", 0)
  end
  local exported, written = edits.export(data), as_written(scene.given)
  local bodies = table_of(table_of(data, "it", { "format", "bodies" }).bodies, "bodies")
  written.bodies = as_written(written.bodies)
  for _, name in ipairs(words.names_in(bodies)) do
    local at = find(written.bodies, name, "body")
    if at and scene.fields.bodies[at].kind == "body" then
      written.bodies[at] = edit_body(as_written(written.bodies[at]), table_of(bodies[name], name,
        { "muscles", "examples", "keyframes", "trajectory" }))
    else
      io.stderr:write(("%s: warning: no kn.body is named %s, so its edits are left out\n"):format(
        path, words.show(name)))
    end
  end
  local edited = T.objects[kn.scene(written)]
  locate(edited, path)
  edited.file, edited.line, edited.fields.edited = scene.file, scene.line, exported
  return edited
end

---@param scene Object that names its edits
---@param path string
---@param text string
---@return Object
function edits.apply(scene, path, text)
  local is_sound, result = pcall(function()
    local chunk, problem = load(text, "=line", "t", {})
    return edit_scene(scene, (chunk or error(stray.explain(text, problem), 0))(), path)
  end)
  if not is_sound then
    local line, rest = tostring(result):match "^line:(%d+): (.*)"
    error({ whole = path .. (line and ":" .. line or "") .. ": " .. (rest or tostring(result)) })
  end
  return result
end

return edits
