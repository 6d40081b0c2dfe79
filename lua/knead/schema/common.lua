-- Types that several chapters of the schema use.
local T = require "knead.types"

local common = {}

---@param part Type
---@return Type
function common.triple(part)
  return T.tuple("{x, y, z}", "kn.Vector", part, part, part)
end

common.coordinate = T.number(-1e6, 1e6)
common.length = T.number(1e-6, 1e6)
common.extent = T.number(0, 1e6)
common.vector = common.triple(common.coordinate)
common.name = T.text(127)
common.path = T.text(4000)
common.vertex_colors = T.object("VertexColors", "a kn.vertex_colors")
common.by_bone = T.object("ByBone", "a kn.by_bone")
common.dabs = T.object("Dabs", "a kn.dabs")
common.shape = T.object("Shape", "a shape")

local channel = T.number(0, 1)
common.rgb = T.tuple("{r, g, b} from 0 to 1", "kn.Vector", channel, channel, channel)

common.scalar_function =
  T.func("a function of place", "fun(x: number, y: number, z: number): number")
common.vector_function = T.func(
  "a function of place that returns three numbers",
  "fun(x: number, y: number, z: number): number, number, number"
)

common.direction = T.where(common.vector, function(v)
  if v[1] ^ 2 + v[2] ^ 2 + v[3] ^ 2 < 1e-24 then
    return " is {0, 0, 0}, which points nowhere; give a direction such as {1, 0, 0}"
  end
end)

---A number that may vary from place to place.
---@param low number
---@param high number
---@return Type
function common.field(low, high)
  local range = T.number(low, high)
  local painted = T.where(T.object("Paint", "a kn.paint"), function(paint)
    for i, sample in ipairs(paint.fields.items) do
      local _, problem = range.check(sample[2])
      if problem then
        return (": the value of sample %d%s"):format(i, problem)
      end
    end
  end)
  local colored = T.where(common.vertex_colors, function(colors)
    for _, name in ipairs { "low", "high" } do
      local _, problem = range.check(colors.fields[name])
      if problem then
        return ": " .. name .. problem
      end
    end
  end)
  local boned = T.where(common.by_bone, function(bones)
    for _, item in ipairs(bones.fields.items) do
      local _, problem = range.check(item[2])
      if problem then
        return (": the value for '%s'%s"):format(item[1], problem)
      end
    end
    local _, problem = range.check(bones.fields.otherwise or math.max(low, 0))
    if not bones.fields.otherwise and low > 0 then
      return ": otherwise is missing; give the value for other bones"
    end
    return problem and ": otherwise" .. problem
  end)
  local field ---@type Type
  local dabbed = T.where(common.dabs, function(dabs)
    for i, dab in ipairs(dabs.fields.items) do
      local _, problem = range.check(dab.fields.value or high)
      if problem then
        return (": the value of dab %d%s"):format(i, problem)
      end
    end
    if not dabs.fields.under then
      return low > 0 and ": under is missing; give the value where there is no dab" or nil
    end
    local _, problem = field.check(dabs.given.under)
    return problem and ": under" .. problem
  end)
  field = T.either(range, common.scalar_function, painted, dabbed, colored, boned)
  return field
end

common.color = T.either(T.hex_color, common.rgb, common.vector_function)
common.kernel = { "kernel", T.choice("c0", "c2", "c4"), default = "c2",
  doc = "How smooth the basis function is. `c0` has a point at each handle." }

---Refuses a list whose items' times do not rise.
---@param list Type
---@return Type
function common.in_order(list)
  return T.where(list, function(keys)
    for i = 2, #keys do
      if keys[i].fields.time < keys[i - 1].fields.time + 1e-6 then
        return ("[%d] is no later than the one before it; list them in order of time"):format(i)
      end
    end
  end)
end

common.region = T.either(
  T.func("a function of place, true inside", "fun(x: number, y: number, z: number): boolean"),
  common.shape,
  common.dabs,
  common.vertex_colors,
  common.by_bone
)

local group = T.integer(1, 32)
common.group = { "group", group, default = 1,
  doc = "Two things collide if each has the other's group in `meets`. "
    .. "The ground and gloves are in 1." }
common.meets = { "meets", T.list(group, 0, 32), shown = "all",
  doc = "The groups that it collides with." }

common.pose = T.either(common.vector_function, T.object("Pose", "a pose such as kn.bend"))

return common
