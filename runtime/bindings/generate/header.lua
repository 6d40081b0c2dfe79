-- Reads the constants, enums, structs and functions that knead.h declares.

---A member, a parameter or a result.
---@class Declared
---@field name string
---@field type string without `const`, stars or sizes
---@field is_constant boolean
---@field pointers integer
---@field sizes integer[] if it is an array

---@class Header
---@field version string
---@field constants { name: string, value: integer }[]
---@field enums { name: string, members: { name: string, value: integer }[] }[]
---@field structs { name: string, members: Declared[] }[]
---@field functions { name: string, result: Declared, parameters: Declared[] }[]
---@field kinds table<string, "enum"|"struct"> by the name of a type

---@type Header
local header = {
  version = "", constants = {}, enums = {}, structs = {}, functions = {}, kinds = {},
}

---@type table<string, integer>
local values = {}

---@param text string such as "const float *a, b[3]"
---@param list Declared[] which gets them
local function read_declaration(text, list)
  local hook = text:match "%(%*([%w_]+)%)"
  local words = hook and "void *" .. hook or text:gsub("^%s*", ""):gsub("^const ", "")
  local type, rest = words:gsub("^struct ", ""):match "^([%w_]+)(.*)"
  for part in rest:gmatch "[^,]+" do
    local declared = {
      name = part:gsub("%b[]", ""):match "([%w_]*)%s*$", type = type, sizes = {},
      is_constant = text:find "^%s*const " ~= nil, pointers = select(2, part:gsub("%*", "")),
    }
    for size in part:gmatch "%[(.-)%]" do
      declared.sizes[#declared.sizes + 1] = values[size] or math.tointeger(size)
    end
    list[#list + 1] = declared
  end
end

---@param text string
local function read_constants(text)
  header.version = text:match '#define KN_VERSION "(.-)"'
  for name, value in text:gmatch "#define (KN_[%w_]+) ([%d(][^\n]*)" do
    values[name] = load("return " .. value:gsub("u", ""))()
    table.insert(header.constants, { name = name, value = values[name] })
  end
end

---@param text string
local function read_types(text)
  for kind, name, body in text:gmatch "typedef (%a+) ([%w_]+) (%b{})" do
    local members = {}
    if kind == "enum" then
      for member, value in body:gmatch "([%w_]+) = (%d+)" do
        members[#members + 1] = { name = member, value = math.tointeger(value) }
      end
    else
      for declaration in body:sub(2):gmatch "([^;]+);" do
        read_declaration(declaration, members)
      end
    end
    header.kinds[name] = kind
    table.insert(header[kind .. "s"], { name = name, members = members })
  end
end

---@param text string
local function read_functions(text)
  for result, list in text:gmatch "\nKN_API ([^(]+)(%b());" do
    local declared = {}
    read_declaration(result, declared)
    for parameter in list:sub(2, -2):gsub("^void$", ""):gmatch "[^,]+" do
      read_declaration(parameter, declared)
    end
    local first = table.remove(declared, 1)
    table.insert(header.functions, { name = first.name, result = first, parameters = declared })
  end
end

local file <close> = assert(io.open "runtime/include/knead.h")
local text = file:read "a":gsub("/%*.-%*/", "")
read_constants(text)
read_types(text)
read_functions(text)
return header
