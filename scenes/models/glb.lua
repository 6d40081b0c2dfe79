-- Packs a mesh, a skeleton and clips as a binary glTF.
local glb = {}

---@class Bone
---@field name string
---@field parent integer?
---@field place number[] m, at rest

---@alias Pose table<integer, { shift: number[]?, rotation: number[]? }> by bone

---@class Clip
---@field name string
---@field keys integer after the first
---@field rate number keys a second
---@field pose_at fun(share: number): Pose

local COMPONENTS = { B = 5121, H = 5123, f = 5126 }
local TYPES = { "SCALAR", [3] = "VEC3", [4] = "VEC4", [16] = "MAT4" }

---@param value any a table is a list if it has a first item
---@return string
local function json(value)
  if type(value) ~= "table" then
    local is_float = math.type(value) == "float"
    return (is_float and "%.9g" or type(value) == "string" and '"%s"' or "%s"):format(value)
  end
  local items = {}
  for key, item in pairs(value) do
    items[#items + 1] = (value[1] and "" or '"' .. key .. '":') .. json(item)
  end
  if not value[1] then
    table.sort(items)
  end
  return (value[1] and "[%s]" or "{%s}"):format(table.concat(items, ","))
end

---@param text string
---@param filler string
---@return string
local function padded(text, filler)
  return text .. filler:rep(-#text % 4)
end

---@class File
---@field data string
---@field views table[]
---@field accessors table[]

---@param file File
---@param component "B"|"H"|"f" as string.pack has it
---@param items any[]
---@param row_of fun(item: any): number[]
---@param is_normalized? boolean
---@return integer
local function add(file, component, items, row_of, is_normalized)
  local rows, low, high = {}, {}, {}
  for i, item in ipairs(items) do
    local row = row_of(item)
    rows[i] = ("<" .. component:rep(#row)):pack(table.unpack(row))
    for k = 1, #row do
      local stored = component:unpack(component:pack(row[k]))
      low[k], high[k] = math.min(low[k] or stored, stored), math.max(high[k] or stored, stored)
    end
  end
  local data = table.concat(rows)
  table.insert(file.views, { buffer = 0, byteOffset = #file.data, byteLength = #data })
  table.insert(file.accessors, { bufferView = #file.views - 1, type = TYPES[#low], count = #rows,
    componentType = COMPONENTS[component], normalized = is_normalized, min = low, max = high })
  file.data = padded(file.data .. data, "\0")
  return #file.accessors - 1
end

---@param vertex Vertex
---@return integer[] joints, integer[] weights the four heaviest, which sum to 255
local function influences(vertex)
  local order, joints, weights, sum, left = {}, {}, {}, 0, 255
  for bone in ipairs(vertex.weights) do
    order[bone] = bone
  end
  table.sort(order, function(a, b)
    return vertex.weights[a] > vertex.weights[b] or vertex.weights[a] == vertex.weights[b] and a < b
  end)
  for k = 1, 4 do
    sum = sum + vertex.weights[order[k]]
  end
  for k = 4, 1, -1 do
    weights[k] = k > 1 and math.floor(255 * vertex.weights[order[k]] / sum) or left
    joints[k], left = weights[k] > 0 and order[k] - 1 or 0, left - weights[k]
  end
  return joints, weights
end

---@param file File
---@param model Model
---@return table
local function add_mesh(file, model)
  local function attribute(component, row_of, is_normalized)
    return add(file, component, model.vertices, row_of, is_normalized)
  end
  local attributes = {}
  attributes.POSITION = attribute("f", function(v) return v.place end)
  attributes.NORMAL = attribute("f", function(v) return v.normal end)
  attributes.JOINTS_0 = attribute("B", function(v) return (influences(v)) end)
  attributes.WEIGHTS_0 = attribute("B", function(v) return select(2, influences(v)) end, true)
  attributes.COLOR_0 = attribute("B", function(v)
    return { 255 * v.color[1] // 1, 255 * v.color[2] // 1, 255 * v.color[3] // 1, 255 }
  end, true)
  local indices = add(file, "H", model.corners, function(corner) return { corner } end)
  return { primitives = { { attributes = attributes, indices = indices } } }
end

---@param file File
---@param nodes table[]
---@param clip Clip
---@return table
local function add_clip(file, nodes, clip)
  local keys, samplers, channels = {}, {}, {}
  for i = 0, clip.keys do
    keys[i + 1] = { time = i / clip.rate, pose = clip.pose_at(i / clip.keys) }
  end
  local times = add(file, "f", keys, function(key) return { key.time } end)
  for i, node in ipairs(nodes) do
    local first, rest = keys[1].pose[i], node.translation
    if first then
      local values = add(file, "f", keys, function(key)
        local by = key.pose[i].shift
        return by and { rest[1] + by[1], rest[2] + by[2], rest[3] + by[3] } or key.pose[i].rotation
      end)
      table.insert(channels, { sampler = #samplers,
        target = { node = i - 1, path = first.shift and "translation" or "rotation" } })
      table.insert(samplers, { input = times, output = values })
    end
  end
  return { name = clip.name, samplers = samplers, channels = channels }
end

---@param model Model
---@param bones Bone[] the first is the root
---@param clips Clip[]
---@return string
function glb.pack(model, bones, clips)
  local file, nodes, joints, animations = { data = "", views = {}, accessors = {} }, {}, {}, {}
  for i, bone in ipairs(bones) do
    local at, from = bone.place, bone.parent and bones[bone.parent].place or { 0, 0, 0 }
    joints[i] = i - 1
    nodes[i] =
      { name = bone.name, translation = { at[1] - from[1], at[2] - from[2], at[3] - from[3] } }
    if bone.parent then
      nodes[bone.parent].children = nodes[bone.parent].children or {}
      table.insert(nodes[bone.parent].children, i - 1)
    end
  end
  for i, clip in ipairs(clips) do
    animations[i] = add_clip(file, nodes, clip)
  end
  nodes[#nodes + 1] = { name = "Skin", mesh = 0, skin = 0 }
  local mesh = add_mesh(file, model)
  local binds = add(file, "f", bones, function(bone)
    local at = bone.place
    return { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -at[1], -at[2], -at[3], 1 }
  end)
  local text = padded(json {
    asset = { version = "2.0" }, scene = 0, scenes = { { nodes = { 0, #bones } } }, nodes = nodes,
    meshes = { mesh }, skins = { { joints = joints, inverseBindMatrices = binds } },
    animations = animations, accessors = file.accessors, bufferViews = file.views,
    buffers = { { byteLength = #file.data } },
  }, " ")
  return ("<c4I4I4I4c4"):pack("glTF", 2, 28 + #text + #file.data, #text, "JSON") .. text
    .. ("<I4c4"):pack(#file.data, "BIN\0") .. file.data
end

return glb
