-- Checks that includes between folders run one way.
--
--   lua5.4 tests/floors.lua ROOT FLOOR...
--
-- Floors are folders under ROOT, from the top down. A file may include from its own floor and from
-- those below it. Every folder with a C source must be listed, subfolders too, but for one
-- named `kernels`, which is part of its parent.
--
--   a/*   a's subfolders are siblings, and may not include each other; its own files lie below
--   a,b   these folders share a floor, and may include each other

---@class Floor
---@field depth integer 1 is the top
---@field has_siblings? boolean

---@param names string[]
---@return table<string, Floor> floors by folder, or by `folder/*`
local function read_floors(names)
  local floors = {}
  for i, name in ipairs(names) do
    for folder in name:gmatch("[^,]+") do
      local parent = folder:match("^(.*)/%*$")
      floors[folder] = { depth = 2 * i - 1, has_siblings = parent ~= nil }
      if parent then floors[parent] = { depth = 2 * i } end
    end
  end
  return floors
end

---@param path string
---@return string folder "." for a loose file
local function folder_of(path)
  return ((path:match("^(.*)/") or "."):gsub("/kernels$", ""))
end

---@param floors table<string, Floor>
---@param folder string
---@return Floor?
local function floor_of(floors, folder)
  return floors[folder] or floors[folder_of(folder) .. "/*"]
end

---@param path string
---@return string path without `.` and `..`
local function plain(path)
  local parts = {}
  for part in path:gmatch("[^/]+") do
    if part == ".." and #parts > 0 and parts[#parts] ~= ".." then
      parts[#parts] = nil
    elseif part ~= "." then
      parts[#parts + 1] = part
    end
  end
  return table.concat(parts, "/")
end

---@param root string
---@return string[] paths from the root, sorted
local function list_sources(root)
  local find = assert(io.popen(("cd '%s' && find . -name '*.[ch]' -o -name '*.cpp'"):format(
    (root:gsub("'", [['\'']])))))
  local paths = {}
  for path in find:lines() do paths[#paths + 1] = plain(path) end
  find:close()
  table.sort(paths)
  return paths
end

---Looks as the compiler does: beside the file if the name is in quotes, then from the root.
---@param line string
---@param folder string of the file that has the line
---@param is_source table<string, boolean>
---@return string? path nil if the line includes nothing from this tree
local function included_by(line, folder, is_source)
  local opening, name = line:match('^%s*#%s*include%s*(["<])([^">]+)')
  if not name then return nil end
  local beside, from_root = plain(folder .. "/" .. name), plain(name)
  if opening == '"' and is_source[beside] then return beside end
  return is_source[from_root] and from_root or nil
end

---@param floors table<string, Floor>
---@param from string a listed folder
---@param to string the folder that it includes from
---@return string? objection
local function objection_to(floors, from, to)
  local own, other = assert(floor_of(floors, from)), floor_of(floors, to)
  if not other or from == to then return nil end
  if other.depth < own.depth then
    return ("%s lies above %s; move what both need to a lower floor"):format(to, from)
  elseif other == own and own.has_siblings then
    return ("%s is a sibling of %s; move what both need to a lower floor"):format(to, from)
  end
  return nil
end

---@param root string
---@param floors table<string, Floor>
---@return string[] faults
local function check(root, floors)
  local paths, is_source, faults = list_sources(root), {}, {}
  if #paths == 0 then return { root .. ": there are no C sources here" } end
  for _, path in ipairs(paths) do is_source[path] = true end
  for _, path in ipairs(paths) do
    local file, folder, number = root .. "/" .. path, folder_of(path), 0
    if floor_of(floors, folder) then
      for line in io.lines(file) do
        number = number + 1
        local target = included_by(line, folder, is_source)
        local objection = target and objection_to(floors, folder, folder_of(target))
        if objection then
          faults[#faults + 1] =
            ("%s:%d: includes %s, but %s"):format(file, number, target, objection)
        end
      end
    else
      faults[#faults + 1] =
        ("%s:1: its folder is not a floor; move it, or list that in the Makefile"):format(file)
    end
  end
  return faults
end

if #arg < 2 then
  io.stderr:write("usage: lua5.4 tests/floors.lua ROOT FLOOR...\n")
  os.exit(2)
end
local faults = check(arg[1], read_floors { table.unpack(arg, 2) })
for _, fault in ipairs(faults) do io.stderr:write(fault, "\n") end
os.exit(#faults == 0)
