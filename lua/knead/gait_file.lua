-- Checks the data that `knead train` writes. docs/gaits.md describes the file.
local C = require "knead.schema.common"
local stray = require "knead.stray"
local T = require "knead.types"

local FORMAT = 1

local gait_file = {}

---@param name string
---@param type Type
---@return Field
local function need(name, type)
  return { name, type, required = true }
end

local gain, any = T.number(-1000, 1000), T.number(-1e30, 1e30)
local pair = T.tuple("{cosine, sine}", "number[]", gain, gain)

local muscle = T.record(
  need("stance", gain), need("beat", pair), need("turn_beat", pair), need("turn", gain),
  need("roll", gain), need("pitch", gain), { "mirror", T.integer(-1, 1) },
  { "reach", T.number(0, 100) }, { "moves", T.list(C.vector, 1, 128) })

local conditions = {}
for i, name in ipairs { "size", "mass", "nodes", "sag", "young", "step", "gravity", "friction",
  "water", "speed", "period", "modes", "passive", "upright", "stretch",
  "forward_x", "forward_y", "forward_z" } do
  conditions[i] = { name, any }
end

local whole = T.where(T.record(
  need("format", T.integer(FORMAT, FORMAT)), need("seed", T.integer(0, 1000000000)),
  need("rounds", T.integer(0, 1000000)), need("score", any), need("speed", any),
  need("spread", gain),
  need("trained_on", T.record(table.unpack(conditions))), need("period", T.number(0.001, 1e4)),
  need("alternates", T.boolean), need("trim", gain), need("slowing", gain),
  need("points", T.list(C.vector, 0, 128)), need("muscles", T.list(muscle, 1, 64))
), function(data)
  for i, each in ipairs(data.fields.muscles) do
    if #(each.fields.moves or {}) ~= #data.fields.points then
      return (".muscles[%d].moves must have one for each of the %d points"):format(
        i, #data.fields.points)
    end
  end
end)

---@param path string
---@param text string
---@return Object
function gait_file.check(path, text)
  local chunk, problem = load(text, "=line", "t", {})
  local is_sound, data = false, problem and stray.explain(text, problem)
  if chunk then
    is_sound, data = pcall(chunk)
  end
  if not is_sound then
    local line, rest = tostring(data):match "^line:(%d+): (.*)"
    error { whole = ("%s%s: %s; mend it, or train again with --fresh"):format(
      path, line and ":" .. line or "", rest or data) }
  elseif type(data) == "table" and type(data.format) == "number" and data.format > FORMAT then
    error { whole = ("%s: its format is %g; use a newer Knead"):format(path, data.format) }
  end
  local checked, fault = whole.check(data)
  if fault then
    error { whole = ("%s: the gait%s"):format(path, fault) }
  end
  return checked
end

return gait_file
