-- Meshes a smooth union of tapered capsules, by Gibson's surface nets, with colours and weights.
local sculpt = {}

---@class Part
---@field bone integer
---@field from number[]
---@field to number[]
---@field radii number[] m, at its two ends
---@field squash number[] factors on its thickness along the axes
---@field blend number m over which it melts into the parts before it
---@field color number[] linear
---@field bare number m that it stands out of the rest before its colour starts

---@class Vertex
---@field place number[]
---@field normal number[]
---@field color number[]
---@field weights table<integer, number> by bone; they need not sum to 1

---@class Model
---@field vertices Vertex[]
---@field corners integer[] three for each triangle, from 0

local WEIGHT_FALL, COLOR_FALL = 0.012, 0.002 -- m in which a part's say falls by a factor of e

---@param part Part
---@param p number[]
---@return number
local function distance_to(part, p)
  local a, b, along, square = part.from, part.to, 0, 1e-12
  for i = 1, 3 do
    along, square = along + (p[i] - a[i]) * (b[i] - a[i]), square + (b[i] - a[i]) ^ 2
  end
  local t, sum = math.min(math.max(along / square, 0), 1), 0
  for i = 1, 3 do
    sum = sum + ((p[i] - a[i] - t * (b[i] - a[i])) / part.squash[i]) ^ 2
  end
  return (math.sqrt(sum) - part.radii[1] - t * (part.radii[2] - part.radii[1]))
    * math.min(table.unpack(part.squash))
end

---@param parts Part[]
---@param p number[]
---@return number
local function distance(parts, p)
  local least = 1e3
  for _, part in ipairs(parts) do
    local own = distance_to(part, p)
    local overlap = math.max(part.blend - math.abs(own - least), 0)
    least = math.min(own, least) - overlap * overlap / part.blend / 4
  end
  return least
end

---Moves a point onto the surface.
---@param parts Part[]
---@param p number[]
---@return Vertex
local function settle(parts, p)
  local normal, color, weights, total = {}, { 0, 0, 0 }, {}, 0
  for _ = 1, 4 do
    local here = distance(parts, p)
    for i = 1, 3 do
      local near = { table.unpack(p) }
      near[i] = p[i] + 1e-4
      normal[i] = distance(parts, near) - here
    end
    local size = math.sqrt(normal[1] ^ 2 + normal[2] ^ 2 + normal[3] ^ 2)
    for i = 1, 3 do
      normal[i] = normal[i] / size
      p[i] = p[i] - here * normal[i]
    end
  end
  for _, part in ipairs(parts) do
    local gap = distance_to(part, p)
    local say = math.exp(-(gap + part.bare) / COLOR_FALL)
    weights[part.bone] = (weights[part.bone] or 0) + math.exp(-gap / WEIGHT_FALL)
    total = total + say
    for i = 1, 3 do
      color[i] = color[i] + say * (part.color[i] - color[i]) / math.max(total, 1e-300)
    end
  end
  return { place = p, normal = normal, color = color, weights = weights }
end

---The parts must lie within 0.6 m of the origin, and above -0.05 m.
---@param parts Part[]
---@param cell number m
---@return Model
function sculpt.mesh(parts, cell)
  local side = 2 * math.ceil(0.6 / cell)
  local strides, low = { 1, side, side * side }, { -side / 2, -4.5, -side / 2 }
  local is_inside, index_of, model = {}, {}, { vertices = {}, corners = {} }
  local function place_of(point, shift)
    local p = {}
    for i = 1, 3 do
      p[i] = (point // strides[i] % side + low[i] + shift) * cell
    end
    return p
  end
  local function vertex_in(cube)
    if not index_of[cube] then
      index_of[cube] = #model.vertices
      model.vertices[#model.vertices + 1] = settle(parts, place_of(cube, 0.5))
    end
    return index_of[cube]
  end
  local skipped = 0
  for point = 0, side * side * side - 1 do
    local gap = skipped > 0 and cell or distance(parts, place_of(point, 0))
    is_inside[point] = gap < 0
    skipped = skipped > 0 and skipped - 1 or math.min(gap // cell - 1, side - 1 - point % side)
  end
  for point = side * side + side + 1, side * side * (side - 1) - 1 do
    for axis = 1, 3 do
      if is_inside[point] ~= is_inside[point + strides[axis]] then
        local u, v = strides[axis % 3 + 1], strides[(axis + 1) % 3 + 1]
        local quad = { point - u - v, point - v, point, point - u }
        for _, k in ipairs(is_inside[point] and { 1, 2, 3, 1, 3, 4 } or { 1, 3, 2, 1, 4, 3 }) do
          model.corners[#model.corners + 1] = vertex_in(quad[k])
        end
      end
    end
  end
  return model
end

return sculpt
