-- Lays the data that the studio saves over a scene. docs/studio.md describes the file.
local kn = require "knead.constructors"
local materials = require "knead.schema.materials"
local stray = require "knead.stray"
local T = require "knead.types"
local words = require "knead.words"

local FORMAT, DEEPEST = 1, 10

local NEVER = 1e6 -- a strain at which nothing tears

local MATERIAL_FIELDS = {
  "kind", "preset", "sag", "young", "poisson", "density", "damping", "yield", "tear", "weight",
  "bending_length", "shear",
}

---What the script's material must give up, when an edit sets each of these.
---@type table<string, string[]>
local REPLACES = {
  sag = { "young", "iterations" }, young = { "sag" }, poisson = { "keep_volume" },
  preset = { "sag", "young", "poisson", "keep_volume", "damping", "yield", "creep", "weight",
    "bending_length", "shear" },
}

local edits = {}

---The presets that the schema has, by material, for the studio to offer.
---@type table<string, string[]>
edits.presets = {}
for _, spec in ipairs(materials) do
  for _, field in ipairs(spec) do
    if field[1] == "preset" then
      edits.presets[spec.name] = {}
      for word in field[2].lua:gmatch '"(.-)"' do
        table.insert(edits.presets[spec.name], word)
      end
    end
  end
end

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

---@param dabs any
---@param under any the field that they lie on; nil for its usual value
---@return any field `under` itself if there are no dabs
local function dabbed(dabs, under)
  if #table_of(dabs, "a list of dabs") == 0 then
    return under
  end
  local given = as_written(dabs)
  given.under = under
  return kn.dabs(given)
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
  local dabs = table_of(changes.dabs, "dabs", { "depth", "amplitude", "phase" })
  for _, name in ipairs { "depth", "amplitude", "phase" } do
    muscle[name] = dabbed(dabs[name], changes[name] and kn.paint(changes[name]) or muscle[name]
      or name == "amplitude" and dabs[name] and 1 or nil)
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

---@param old any the body's material, if it names one
---@param changes table
---@param dabs table by field
---@return table
local function edit_material(old, changes, dabs)
  local kind, material = T.objects[old] and T.objects[old].kind or "soft", as_written(old)
  if changes.kind and changes.kind ~= kind then
    if changes.kind ~= "soft" and changes.kind ~= "elastic" then
      error(('kind is %s, but must be "soft" or "elastic"'):format(words.show(changes.kind)), 0)
    end
    kind = changes.kind
    material = { sag = material.sag, density = material.density, tear = material.tear }
  end
  for _, name in ipairs(MATERIAL_FIELDS) do
    for _, replaced in ipairs(changes[name] and REPLACES[name] or {}) do
      material[replaced] = nil
    end
  end
  for _, name in ipairs(MATERIAL_FIELDS) do
    if changes[name] == "none" then
      material[name] = nil
    elseif changes[name] and name ~= "kind" then
      material[name] = changes[name]
    end
  end
  if changes.yield == "none" then
    material.creep = nil
  end
  material.tear = dabbed(dabs.tear, material.tear or dabs.tear and NEVER)
  if kind == "elastic" and dabs.stiffening then -- on another material they wait, and are not lost
    material.stiffening = dabbed(dabs.stiffening, material.stiffening or 1)
  end
  return kn[kind](material)
end

---The chosen clip loops. It is played as the script plays it, or else as the script's first.
---@param old any the body's animation
---@param name any
---@return table
local function edit_clip(old, name)
  local clip = { name = name }
  for i, each in ipairs(T.objects[old] and { old } or type(old) == "table" and old or {}) do
    if i == 1 or each.name == name then
      clip.speed, clip.travel = each.speed, each.travel
      clip.file = (each.name or name) == name and each.file or nil
    end
  end
  return kn.clip(clip)
end

---A creature moves by its own muscles, so it leaves its clips.
---@param body table as it was written
---@param changes table
---@param file string for a gait that the script lacks
local function edit_gait(body, changes, file)
  local gait = as_written(body.gait)
  gait.forward, gait.file = changes.forward or gait.forward, gait.file or file
  body.gait = kn.gait(gait)
  if body.animation then
    body.animation, body.follow, body.max_distance = false, nil, nil
  end
end

---@param body table as it was written
---@param changes table
local function edit_matter(body, changes)
  local dabs = table_of(changes.dabs, "dabs", { "stiffening", "tear", "pin", "follow" })
  if changes.material or dabs.stiffening or dabs.tear then
    body.material =
      edit_material(body.material, table_of(changes.material, "material", MATERIAL_FIELDS), dabs)
  end
  if dabbed(dabs.pin) then
    body.pins = as_written(body.pins)
    table.insert(body.pins, kn.pin { name = "painted", where = dabbed(dabs.pin) })
  end
  if body.animation or body.keyframes then -- without either they wait, and are not lost
    body.follow = dabbed(dabs.follow, body.follow)
  end
end

---@param body table as it was written
---@param changes table
---@param gait_file string
---@return table
local function edit_body(body, changes, gait_file)
  body.muscles = as_written(body.muscles)
  for _, name in ipairs(words.names_in(table_of(changes.muscles, "muscles"))) do
    local at = find(body.muscles, name, "muscle")
    body.muscles[at or #body.muscles + 1] = edit_muscle(
      at and as_written(body.muscles[at]) or { name = name }, table_of(changes.muscles[name], name,
      { "depth", "amplitude", "phase", "fibers", "speed", "graph", "dabs" }))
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
  if changes.clip then
    body.animation = edit_clip(body.animation, changes.clip)
  end
  if changes.gait then
    edit_gait(body, table_of(changes.gait, "gait", { "forward" }), gait_file)
  end
  edit_matter(body, changes)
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
---@param data table
---@param path string
---@return Object
local function edit_scene(scene, data, path)
  local exported, written = edits.export(data), as_written(scene.given)
  local bodies = table_of(table_of(data, "it", { "format", "bodies", "params" }).bodies, "bodies")
  written.bodies = as_written(written.bodies)
  for _, name in ipairs(words.names_in(bodies)) do
    local at = find(written.bodies, name, "body")
    if at and scene.fields.bodies[at].kind == "body" then
      written.bodies[at] = edit_body(as_written(written.bodies[at]), table_of(bodies[name], name,
        { "muscles", "examples", "keyframes", "trajectory", "material", "dabs", "clip", "gait" }),
        ("%s.%s.gait.lua"):format(scene.fields.edits:match "^(.*)%.edits%.lua$",
          (name:gsub("[^%w_\128-\255-]", "_"))))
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

---Reads the file, and blames it for whatever goes wrong in `use`.
---@generic R
---@param path string
---@param text string
---@param use fun(data: table): R
---@return R
local function with_data(path, text, use)
  local is_sound, result = pcall(function()
    local chunk, problem = load(text, "=line", "t", {})
    local data = (chunk or error(stray.explain(text, problem), 0))()
    local format = type(data) == "table" and data.format
    if format ~= FORMAT then
      error(type(format) == "number" and ("its format is %g; use a newer Knead"):format(format)
        or "it must return a table with format = 1", 0)
    end
    return use(data)
  end)
  if not is_sound then
    local line, rest = tostring(result):match "^line:(%d+): (.*)"
    error({ whole = path .. (line and ":" .. line or "") .. ": " .. (rest or tostring(result)) })
  end
  return result
end

---@param _ Object the scene
---@param path string
---@param text string
---@return table<string, string>? saved as settings would give them; nil if there are none
function edits.saved_params(_, path, text)
  return with_data(path, text, function(data)
    local saved = {}
    for _, name in ipairs(words.names_in(table_of(data.params, "params"))) do
      local value = data.params[name]
      if type(value) ~= "string" and type(value) ~= "number" then
        error(("params.%s is %s, but must be a number, or text as --set takes it"):format(
          name, words.show(value)), 0)
      end
      saved[name] = tostring(value)
    end
    return next(saved) and saved
  end)
end

---@param scene Object that names its edits
---@param path string
---@param text string
---@return Object
function edits.apply(scene, path, text)
  return with_data(path, text, function(data)
    return edit_scene(scene, data, path)
  end)
end

return edits
