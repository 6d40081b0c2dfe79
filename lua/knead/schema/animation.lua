-- The schema of clips, and of what refers to a body's bones.
local C = require "knead.schema.common"
local T = require "knead.types"

local any = T.number(-1e12, 1e12)
local angle, gain = T.number(0, 180), T.number(-16, 16)

---@type Chapter
return {
  title = "Animation",
  {
    name = "clip", class = "Clip",
    doc = "Plays a clip on the skeleton and the morph targets of the body's kn.mesh.",
    { "name", C.name, shown = "the file's first", doc = "`knead info` lists them." },
    { "file", C.path, shown = "the body's mesh",
      doc = "A glTF or an FBX whose bones have the same names." },
    { "speed", T.number(0, 1000), default = 1, doc = "0 holds its first pose." },
    { "loop", T.boolean, default = true, doc = "If not, its last pose is held." },
    { "travel", T.boolean, shown = "true only in a list of clips",
      doc = "Each lap, and the next clip, goes on from where its root motion has led." },
    { "start", C.extent, unit = "s", shown = "when the clip before it has played once",
      doc = "When it begins." },
    { "fade", C.extent, unit = "s", default = 0.25,
      doc = "The time in which it takes over from the clip before it." },
  },
  {
    name = "by_bone", class = "ByBone",
    doc = "A field from the body's skin weights. A value holds for a bone and for all that hang "
      .. "from it, unless they have their own. As a pin, it holds the nodes where it is over 0.5.",
    items = T.list(T.tuple('{"bone", value}', "[string, number]", C.name, any), 1, 4096),
    item = "bone",
    { "otherwise", any, shown = "0, or for `follow` the usual value", doc = "For other bones." },
  },
  {
    name = "joint", class = "Joint",
    doc = "Sets a muscle's gain by how far a bone has turned against its parent, since the rest "
      .. "pose. The gain is level outside the two angles.",
    { "bone", C.name, required = true, doc = "For an elbow, the forearm." },
    { "angles", T.tuple("{from, to}", "number[]", angle, angle), unit = "degrees",
      default = { 0, 90 }, doc = "" },
    { "gains", T.tuple("{from, to}", "number[]", gain, gain), default = { 0, 1 },
      doc = "At those angles." },
    objection = function(fields)
      if fields.angles[1] == fields.angles[2] then
        return "angles", " are the same; give two different ones"
      end
    end,
  },
}
