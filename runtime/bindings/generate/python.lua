-- Writes python/knead/native.py on standard output.
package.path = "runtime/bindings/generate/?.lua"
local header, spelling = require "header", require "spelling"
local join, class_of = spelling.join, spelling.capitalized

---@param declared Declared
---@param is_parameter boolean? an array is then a pointer
---@return string
local function type_of(declared, is_parameter)
  local kind, pointers = header.kinds[declared.type], declared.pointers
  local type = kind == "struct" and class_of(declared.type) or kind and "c.c_int"
    or "c.c_" .. declared.type:gsub("(%d)_t$", "%1")
  if pointers == 1 and declared.type == "char" then
    return "c.c_char_p"
  elseif pointers == 1 and kind == "struct" and is_parameter then
    return ("c.POINTER(%s)"):format(type)
  elseif pointers > 0 or is_parameter and #declared.sizes > 0 then
    return "c.c_void_p"
  end
  for i = #declared.sizes, 1, -1 do
    type = type .. " * " .. declared.sizes[i]
  end
  return declared.type == "void" and "None" or type
end

io.write('"""The C API, for ctypes.\n\n', spelling.NOTICE, '\n"""\n')
io.write "import ctypes as c\nimport enum\nfrom typing import Any\n\n"
io.write(('VERSION = "%s"\n'):format(header.version))
for _, constant in ipairs(header.constants) do
  io.write(constant.name:sub(4), " = ", constant.value, "\n")
end
for _, each in ipairs(header.enums) do
  io.write("\n\nclass ", class_of(each.name), "(enum.IntEnum):\n", join(each.members, function(m)
    return ("    %s = %d\n"):format(spelling.member_of_enum(m.name), m.value)
  end, ""))
end
io.write [[


class Struct(c.Structure):
    def __repr__(self) -> str:
        values = ((each[0], getattr(self, each[0])) for each in self._fields_)
        return type(self).__name__ + "(" + ", ".join(
            f"{name}={value[:] if isinstance(value, c.Array) else value!r}"
            for name, value in values) + ")"
]]
for _, each in ipairs(header.structs) do
  io.write("\n\nclass ", class_of(each.name), "(Struct):\n    _fields_ = [\n")
  io.write(join(each.members, function(m)
    return ('        ("%s", %s),\n'):format(m.name, type_of(m))
  end, ""), "    ]\n")
end
io.write "\n\n# Each function's result, and then its parameters.\n"
io.write "SIGNATURES: dict[str, tuple[Any, ...]] = {\n"
for _, each in ipairs(header.functions) do
  local line = "        " .. type_of(each.result, true) .. ","
  io.write('    "', each.name, '": (\n')
  for _, parameter in ipairs(each.parameters) do
    local type = type_of(parameter, true)
    if #line + #type > 75 then
      io.write(line, "\n")
      line = "       "
    end
    line = line .. " " .. type .. ","
  end
  io.write(line, "),\n")
end
io.write "}\n"
