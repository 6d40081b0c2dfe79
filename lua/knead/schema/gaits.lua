-- The schema of gaits.
local C = require "knead.schema.common"
local T = require "knead.types"

local place = C.triple(T.number(-1e9, 1e9))
local key = T.record({ "time", C.extent, required = true }, { "position", place, required = true })
local path = C.in_order(T.list(key, 1, 100000))

---A place, or keys. Both are plain tables, and only the second holds tables.
---@type Type
local goal = T.either(place, path)
function goal.check(value)
  local has_keys = type(value) == "table" and type(rawget(value, 1)) == "table"
  return (has_keys and path or place).check(value)
end

---@param a number[]
---@param b number[]
---@return number
local function dot(a, b)
  return a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
end

---@type Chapter
return {
  title = "Gaits",
  {
    name = "gait", class = "Gait",
    doc = "Muscles and a rhythm that `knead train` finds. Until then, the creature rests.",
    { "forward", C.direction, required = true, doc = "The way that it faces, in its rest frame." },
    { "up", C.direction, default = { 0, 1, 0 }, doc = "In its rest frame." },
    { "file", T.where(C.path, function(name)
      return not name:find "%.gait%.lua$" and ' must be named as in "cow.gait.lua"' or nil
    end), required = true, doc = "Where `knead train` keeps what it has found." },
    { "toward", goal, unit = "m", shown = "straight on",
      doc = "A goal in the world, or keys for one that moves." },
    { "loop", T.number(1e-3, 1e6), unit = "s", shown = "the last key is held",
      doc = "The goal comes back to its start at this time, and repeats." },
    { "within", C.length, unit = "m", shown = "a third of its length",
      doc = "It stops when its centre is this near to the goal." },
    { "pace", T.number(0, 1), default = 1, doc = "0 stands still, and 1 is as it was trained." },
    { "speed", T.number(1e-4, 1e3), unit = "m/s", shown = "by its size",
      doc = "What training aims for." },
    { "period", T.number(0.01, 100), unit = "s", shown = "found by training",
      doc = "Of one stride." },
    { "alternates", T.boolean, shown = "found by training",
      doc = "Whether its two sides take turns, as in a trot, or move together, as in a hop." },
    { "stretch", T.number(1.01, 3), default = 2,
      doc = "The most that the muscles which it makes may lengthen or shorten any place by." },
    { "passive", C.region, doc = "Parts in which it makes no muscle." },
    { "modes", T.integer(0, 32), shown = "12, or 0 if the body has muscles",
      doc = "How many muscles it makes. With 0, it works the body's own." },
    objection = function(fields)
      local forward, up = fields.forward, fields.up
      local last = fields.toward and fields.toward[#fields.toward]
      if dot(forward, up) ^ 2 > 0.5 * dot(forward, forward) * dot(up, up) then
        return "forward", " is nearly along up; give a level direction, or another up"
      elseif fields.loop and type(last) ~= "table" then
        return "loop", " needs keys in toward; give some, or leave it out"
      elseif fields.loop and last.fields.time > fields.loop then
        return "loop", " ends before the last key of toward; make it longer"
      end
    end,
  },
}
