-- What the writers of bindings share.
local spelling = {}

spelling.NOTICE = "`make docs` writes this from knead.h, which documents it."

---@param name string such as "kn_body_def" or "KN_ISA_BEST"
---@return string # such as "BodyDef" or "IsaBest"
function spelling.capitalized(name)
  return (name:lower():gsub("^kn_", ""):gsub("_?(%w)(%w*)", function(first, rest)
    return first:upper() .. rest
  end))
end

---@param name string such as "KN_ERROR_NO_ROOM"
---@return string # such as "NO_ROOM"
function spelling.member_of_enum(name)
  return name:match "^KN_%u+_(.*)" or name:sub(4)
end

---@generic T
---@param list T[]
---@param spell fun(item: T): string
---@param between string
---@return string
function spelling.join(list, spell, between)
  local texts = {}
  for i, item in ipairs(list) do
    texts[i] = spell(item)
  end
  return table.concat(texts, between)
end

---@param declared Declared
function spelling.is_text(declared)
  return declared.type == "char" and declared.pointers + #declared.sizes == 1
end

return spelling
