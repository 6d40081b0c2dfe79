-- Writes csharp/Knead.cs on standard output: what it has up to a mark, and then the C API.
package.path = "runtime/bindings/generate/?.lua"
local header, spelling = require "header", require "spelling"
local join, name_of = spelling.join, spelling.capitalized

local MARK = "    // ---- The C API. "
local TYPES = {
  uint8_t = "byte", uint16_t = "ushort", uint32_t = "uint", uint64_t = "ulong", size_t = "UIntPtr",
}
local HANDLES = { kn_blob = "Blob", kn_world = "World" }
local VECTORS = { float3 = "Float3", float4 = "Float4", double3 = "Double3" }
local MADE = { kn_blob_load = "Blob", kn_world_create = "World" }
local IS_OPAQUE = { void = true, kn_model = true, kn_allocator = true }
local FLAG = "MarshalAs(UnmanagedType.I1)"

local TAKEN = { Action = true, Error = true, Material = true, Texture = true, Transform = true }

---.NET, Unity and Godot have some of these names already.
---@param type string
local function class_of(type)
  return (TAKEN[name_of(type)] and "Kn" or "") .. name_of(type)
end

---@param declared Declared
local function element_of(declared)
  return header.kinds[declared.type] and class_of(declared.type) or TYPES[declared.type]
    or declared.type
end

---@param m Declared
local function member_of(m)
  local type, count, attribute = element_of(m), 1, nil
  for _, size in ipairs(m.sizes) do
    count = count * size
  end
  if m.pointers > 0 then
    type = "IntPtr"
  elseif #m.sizes == 1 and VECTORS[m.type .. count] then
    type = VECTORS[m.type .. count]
  elseif #m.sizes > 0 then
    type = (type == "char" and "byte" or type) .. "[]"
    attribute = ("MarshalAs(UnmanagedType.ByValArray, SizeConst = %d)"):format(count)
  elseif type == "bool" then
    attribute = FLAG
  end
  return ("        %spublic %s %s;\n"):format(attribute and "[" .. attribute .. "] " or "", type,
    name_of(m.name))
end

---@param p Declared
---@param takes_arrays boolean for pointers to structs and to vectors, which may then be null
local function parameter_of(p, takes_arrays)
  local type, is_struct = element_of(p), header.kinds[p.type] == "struct"
  local vector = VECTORS[p.type .. (p.sizes[1] or "")]
  if p.pointers + #p.sizes == 0 then
    type = type == "bool" and "[" .. FLAG .. "] bool" or type
  elseif p.pointers == 1 and HANDLES[p.type] then
    type = HANDLES[p.type]
  elseif p.pointers > 1 or IS_OPAQUE[p.type] then
    type = "IntPtr"
  elseif p.type == "bool" then
    type = "[" .. FLAG .. "] out bool"
  elseif (is_struct or vector) and not takes_arrays then
    type = "ref " .. (vector or type)
  else
    type = (p.is_constant and "" or "[In, Out] ") .. (type == "char" and "byte" or type) .. "[]"
  end
  return type .. " " .. p.name
end

---@param each { name: string, result: Declared, parameters: Declared[] }
---@param takes_arrays boolean
local function function_of(each, takes_arrays)
  local result = MADE[each.name] or each.result.pointers > 0 and "IntPtr" or element_of(each.result)
  local parameters = each.name:find "_destroy$" and "IntPtr handle"
    or join(each.parameters, function(p)
      return parameter_of(p, takes_arrays)
    end, ", ")
  return ("        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]%s\n"
    .. "        public static extern %s %s(%s);\n"):format(
    result == "bool" and " [return: " .. FLAG .. "]" or "", result, each.name, parameters)
end

local file <close> = assert(io.open "runtime/bindings/csharp/Knead.cs")
local old = file:read "a"
io.write(old:sub(1, old:find(MARK, 1, true) - 1), MARK, spelling.NOTICE, " ----\n")
for _, each in ipairs(header.enums) do
  io.write("\n    public enum ", class_of(each.name), "\n    {\n", join(each.members, function(m)
    return ("        %s = %d,\n"):format(name_of(spelling.member_of_enum(m.name)), m.value)
  end, ""), "    }\n")
end
for _, each in ipairs(header.structs) do
  io.write("\n    [StructLayout(LayoutKind.Sequential)]\n    public struct ", class_of(each.name),
    "\n    {\n", join(each.members, member_of, ""), "    }\n")
end
io.write "\n    public static partial class Native\n    {\n"
for _, constant in ipairs(header.constants) do
  io.write("        public const uint ", name_of(constant.name), " = ", constant.value, ";\n")
end
io.write "\n"
for _, each in ipairs(header.functions) do
  local by_reference, by_array = function_of(each, false), function_of(each, true)
  io.write(by_reference, by_array ~= by_reference and by_array or "")
end
io.write "    }\n}\n"
