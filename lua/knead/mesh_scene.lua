-- Writes the scene that a mesh has when it is given in place of one. `knead new` saves this text.
local mesh_scene = {}

---@class SurveyedClip
---@field name string
---@field duration number s

---What compiler/script/survey.h found.
---@class Survey
---@field node_count integer of its tets; 0 for a surface
---@field sides number[]
---@field clips SurveyedClip[]

-- m. A toy or a person keeps its size. A smaller thing would land within a few frames, and a larger
-- one is nearly always in centimetres or millimetres.
local SMALLEST, LARGEST, USUAL_SIZE = 0.25, 3, 1
local SHORTEST_RUN, LONGEST_RUN = 3, 20 -- s of a clip: enough to see, and still a small GIF
local LONGEST_NAME = 100 -- bytes: it must fit a body's name, and that of the file of edits

-- More tets than these take many seconds to land, so a cage is fitted to their boundary.
local MOST_NODES = 2000

local STATES_ITS_AXES = { glb = true, gltf = true, fbx = true }

local OPENING = [[
-- $title
-- To see it: knead run scene.lua -o scene.gif, or knead studio scene.lua
local kn = require "knead"

-- Each kn.param is a control in the studio, and can be set as in --set preset=rubber.
local preset = kn.param("preset", "$preset") -- $presets
local size = kn.param("size", $size, { 0.1, 5 }) -- its longest side in metres$own_size
]]

local UP = [[
local up = kn.param("up", "$up") -- the file's upward axis: y or z
local height = size * (up == "z" and $z_share or $y_share)
]]

local HEIGHT = [[
local height = size * $y_share
]]

local SURFACE = [[
      shape = kn.mesh { file = $file, size = size$frame },
      cage = kn.fit { nodes = kn.param("nodes", 500, { 100, 3000 }) }, -- what is simulated]]

local TETS = [[
      cage = kn.tets { file = $file, size = size$frame }, -- simulated and drawn]]

local SCENE = [[

return kn.scene {
  duration = $duration
  -- A step has at most 1,024 substeps, which is too few for a very small thing or for thin clay.
  step = math.min(1 / 60, math.sqrt(size) / (preset == "clay" and 480 or 30)),
  edits = $edits, -- where the studio saves what you paint and draw
  colliders = { kn.ground {} },
  bodies = {
    kn.body {
      name = $name,
$geometry
      material = kn.elastic { preset = preset },
$motion
    },
  },
}
]]

local DROP = [[
      position = { 0, height + 0.1 * size, 0 }, -- it falls by over half of its height
      rotation = $tilt, -- one end lands first, so that it rocks]]

local PLAY = [[
      -- $clips With `travel`, each lap goes on from where the last one led.
      animation = kn.clip { name = kn.param("clip", $clip), travel = true },
      position = { 0, height / 2, 0 }, -- `size` centres it, so this stands it on the ground]]

---@param template string
---@param values table<string, string>
---@return string
local function fill(template, values)
  return (template:gsub("%$([%a_]+)", values))
end

---@param number number
---@return string
local function short(number)
  return ("%.4g"):format(number)
end

---@param text string
---@return string literal on one line
local function quoted(text)
  return (("%q"):format(text):gsub("\\\n", "\\n"))
end

---@param file string
---@return string
local function name_for(file)
  local name = file:match "^(.*)%.":gsub("%c", "_")
  if not utf8.len(name) then
    name = name:gsub("[\128-\255]", "_")
  end
  if #name > LONGEST_NAME then
    name = name:sub(1, utf8.offset(name, 0, LONGEST_NAME + 1) - 1)
  end
  return name == "" and "mesh" or name
end

---Exporters leave takes that are one pose long, and those are nothing to play.
---@param clips SurveyedClip[]
---@return SurveyedClip?
local function first_moving(clips)
  for _, clip in ipairs(clips) do
    if clip.duration > 0 then
      return clip
    end
  end
end

---@param clips SurveyedClip[]
---@return string
local function list_clips(clips)
  local names = {}
  for i, clip in ipairs(clips) do
    names[i] = clip.name:gsub("%c", " ")
  end
  local list = table.concat(names, ", ")
  return #list <= 30 and ("It has %s."):format(list)
    or ("`knead info` lists its %d clips."):format(#clips)
end

---@param values table<string, string>
---@param survey Survey
local function choose_motion(values, survey)
  local clip = first_moving(survey.clips)
  if clip then
    local laps = math.ceil(SHORTEST_RUN / clip.duration)
    values.title = values.stem .. " plays its clip, and its flesh wobbles."
    values.preset, values.presets = "flesh", "jelly, flesh or rubber"
    values.duration = short(math.min(laps * clip.duration, LONGEST_RUN)) .. ", -- seconds"
    values.motion = fill(PLAY, { clip = quoted(clip.name), clips = list_clips(survey.clips) })
  else
    values.title = values.stem .. " is dropped on the ground."
    values.preset, values.presets = "jelly", "jelly, flesh, rubber or clay"
    values.duration = "2.5 * math.sqrt(size), -- seconds; a larger thing takes longer to land"
    values.motion = fill(DROP, values) .. (#survey.clips > 0 and "\n      animation = false," or "")
  end
end

---@param file string the mesh's name, without its folder
---@param survey Survey
---@return string text
---@return table<string, string> notes of what was chosen for the user, by the setting for it
function mesh_scene.write(file, survey)
  local extension, name = file:match "[^.]*$":lower(), name_for(file)
  local longest = math.max(table.unpack(survey.sides))
  local keeps_size = longest >= SMALLEST and longest <= LARGEST
  local size, has_axes = keeps_size and longest or USUAL_SIZE, STATES_ITS_AXES[extension]
  local keeps_tets = survey.node_count > 0 and survey.node_count <= MOST_NODES
  local values = {
    stem = name, name = quoted(name), file = quoted(file), edits = quoted(name .. ".edits.lua"),
    size = short(size):gsub("^%d+$", "%0.0"), -- a whole number would get a slider of whole steps
    own_size = keeps_size and "" or "; the file's is " .. short(longest),
    y_share = short(survey.sides[2] / longest), z_share = short(survey.sides[3] / longest),
    up = extension == "stl" and "z" or "y", -- as CAD programs and printers have it
    frame = extension == "fbx" and ", convert = true" or has_axes and "" or ", up = up",
  }
  -- It is tilted along its length. Tilted across, an animal would roll onto its back.
  local depth = survey.sides[values.up == "z" and 2 or 3]
  values.tilt = survey.sides[1] >= depth and "{ 0, 0, 4 }" or "{ 4, 0, 0 }"
  values.geometry = fill(keeps_tets and TETS or SURFACE, values)
  choose_motion(values, survey)
  local notes = {}
  if not keeps_size then
    notes.size = ("its longest side of %s is scaled to %g m; --set size=METRES gives another size")
      :format(short(longest), size)
  end
  if survey.node_count > MOST_NODES then
    notes.nodes = ("its %d nodes would be slow, so a cage is fitted to its boundary; to use its "
      .. "own tets, write a scene with kn.tets"):format(survey.node_count)
  end
  return fill(OPENING .. (has_axes and HEIGHT or UP) .. SCENE, values), notes
end

return mesh_scene
