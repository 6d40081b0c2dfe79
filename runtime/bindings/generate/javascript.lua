-- Writes javascript/src/native.ts on standard output. marshal.ts explains its tables.
package.path = "runtime/bindings/generate/?.lua"
local header, spelling = require "header", require "spelling"
local join, class_of = spelling.join, spelling.capitalized

local SCALARS = {
  bool = "Bool", char = "Uint8", uint8_t = "Uint8", uint16_t = "Uint16", uint32_t = "Uint32",
  size_t = "Uint32", uint64_t = "BigUint64", float = "Float32", double = "Float64", void = "void",
}

---@param declared Declared
---@param is_member boolean?
---@return string form, string type
local function describe(declared, is_member)
  local kind, count = header.kinds[declared.type], #declared.sizes > 0 and 1 or 0
  local form = kind == "struct" and class_of(declared.type) or SCALARS[declared.type] or "Uint32"
  local type = kind and class_of(declared.type)
    or ({ Bool = "boolean", BigUint64 = "bigint", void = "void" })[form] or "number"
  for _, size in ipairs(declared.sizes) do
    count = count * size
  end
  if spelling.is_text(declared) then
    return ('["text", %d]'):format(count), "string"
  elseif declared.pointers == 1 and kind == "struct" and not is_member then
    return ('["%s", 0, "%s"]'):format(form, declared.is_constant and "in" or "out"), type
  elseif declared.pointers > 0 then
    return '["Uint32", 0]', "Address"
  elseif count > 0 and not is_member then
    return ('["%s", %d, "%s"]'):format(form, count, declared.is_constant and "in" or "out"),
      declared.is_constant and "ArrayLike<number>" or "number[]"
  end
  return ('["%s", %d]'):format(form, count), count > 0 and type .. "[]" or type
end

---@param declared Declared
local function form_of(declared)
  return (describe(declared))
end

---@param declared Declared
local function parameter_of(declared)
  local form, type = describe(declared)
  if form:find '", 0, "' then
    type = ("Partial<%s> | Address"):format(type)
  end
  return declared.name .. ": " .. type .. (form:find '"]$' and " | null" or "")
end

io.write("// The C API. ", spelling.NOTICE, '\nimport type { Form } from "./marshal.js";\n\n')
io.write "/** In the runtime's memory. 0 is null. */\nexport type Address = number;\n\n"
for _, constant in ipairs(header.constants) do
  io.write("export const ", constant.name:sub(4), " = ", constant.value, ";\n")
end
for _, each in ipairs(header.enums) do
  io.write("\nexport enum ", class_of(each.name), " {\n", join(each.members, function(m)
    return ("  %s = %d,\n"):format(class_of(spelling.member_of_enum(m.name)), m.value)
  end, ""), "}\n")
end
for _, each in ipairs(header.structs) do
  io.write("\nexport interface ", class_of(each.name), " {\n", join(each.members, function(m)
    return ("  %s: %s;\n"):format(m.name, select(2, describe(m, true)))
  end, ""), "}\n")
end
io.write "\nexport interface Native {\n"
for _, each in ipairs(header.functions) do
  local form, type = describe(each.result)
  io.write(("  %s(%s): %s%s;\n"):format(each.name, join(each.parameters, parameter_of, ", "), type,
    (form:find '"]$' or type == "string") and " | null" or ""))
end
io.write "}\n\nexport const STRUCTS: Record<string, Record<string, Form>> = {\n"
for _, each in ipairs(header.structs) do
  io.write("  ", class_of(each.name), ": { ", join(each.members, function(m)
    return m.name .. ": " .. describe(m, true)
  end, ", "), " },\n")
end
io.write "};\n\n/** Each function's result, and then its parameters. */\n"
io.write "export const SIGNATURES: Record<string, Form[]> = {\n"
for _, each in ipairs(header.functions) do
  local forms = join({ each.result, table.unpack(each.parameters) }, form_of, ", ")
  io.write("  ", each.name, ": [", forms, "],\n")
end
io.write "};\n"
