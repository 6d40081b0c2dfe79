-- Tries tests/floors.lua on a made-up tree, which is sound until one file is added.

local FLOORS = "top 'kind/*' low,low/twin low/under"

local SOUND = {
  ["top/top.h"] = '#include <stdio.h>\n#include "kind/a/a.h"\n#include "elsewhere.h"',
  ["kind/table.h"] = '#include "low/low.h"',
  ["kind/a/a.h"] = '#include "kind/table.h"',
  ["kind/a/a.c"] = '#include "a.h"\n/* #include "top/top.h" */',
  ["low/low.h"] = '#include "low/twin/twin.h"',
  ["low/twin/twin.h"] = '#include "low/low.h"\n#include "low/under/under.h"',
  ["low/under/under.h"] = "",
}

---A file, its text, and what must be said after its name.
---@type [string, string, string][]
local FAULTS = {
  { "low/x.c", '\n#include "top/top.h"', ":2: includes top/top.h, but top lies above low" },
  { "low/x.cpp", "  #  include <top/top.h>", ":1: includes top/top.h" },
  { "low/x.h", '#include "../top/top.h"', ":1: includes top/top.h" },
  { "low/under/x.c", '#include "low/low.h"', ":1: includes low/low.h, but low lies above" },
  { "kind/x.c", '#include "kind/a/a.h"', ":1: includes kind/a/a.h, but kind/a lies above" },
  { "kind/b/x.c", '#include "kind/a/a.h"', ":1: includes kind/a/a.h, but kind/a is a sibling" },
  { "x.c", "", ":1: its folder is not a floor" },
  { "top/new/x.c", "", ":1: its folder is not a floor" },
}

---@param command string
---@return string output
---@return boolean? has_succeeded
local function run(command)
  local pipe = assert(io.popen(command .. " 2>&1"))
  local output = pipe:read("a")
  return output, (pipe:close())
end

local root = run("mktemp -d"):match("[^\n]+")
local _ <close> = setmetatable({}, { __close = function() run(("rm -r '%s'"):format(root)) end })
local command = ("lua5.4 tests/floors.lua '%s' %s"):format(root, FLOORS)

---@param path string
---@param text string
local function write(path, text)
  run(("mkdir -p '%s/%s'"):format(root, path:match("^(.*)/") or ""))
  local file <close> = assert(io.open(root .. "/" .. path, "w"))
  file:write(text, "\n")
end

assert(not select(2, run(command)), "an empty tree passed")
for path, text in pairs(SOUND) do write(path, text) end
local said, has_passed = run(command)
assert(has_passed and said == "", said)

for _, fault in ipairs(FAULTS) do
  local path, wanted = fault[1], root .. "/" .. fault[1] .. fault[3]
  write(path, fault[2])
  said, has_passed = run(command)
  assert(not has_passed and said:find(wanted, 1, true) == 1 and select(2, said:gsub("\n", "")) == 1,
    ("wanted only %q, got %q"):format(wanted, said))
  os.remove(root .. "/" .. path)
end
