-- Spells the arithmetic of kernels as x86 intrinsics, since MSVC has no operators on vectors.
-- It knows only as much C as kernels use: it follows declarations, members and calls far enough to
-- tell which operands are `wide`. `make platforms` checks that no operator is left.

---A word, a sign, or a bracket with all that is in it.
---@class Token
---@field space string what comes before it, comments and directives included
---@field text string
---@field inner Token[]?
---@field close string? the closing bracket, with its own space

local INTRINSICS = { ["+"] = "add_ps", ["-"] = "sub_ps", ["*"] = "mul_ps", ["/"] = "div_ps" }
local LEVELS = { { ["+"] = true, ["-"] = true }, { ["*"] = true, ["/"] = true, ["%"] = true } }

---@param words string
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch "%S+" do
    set[word] = true
  end
  return set
end

local PREFIXES = set_of "- * & ! ~ ++ -- sizeof"
local KEYWORDS = set_of "return if else for while switch case const static typedef struct enum"
local PLAIN_TYPES = set_of "void bool char int float double narrow wide_mask wide_integer"

---@param text string
---@param at integer
---@return integer
local function skip_space(text, at)
  while true do
    local after = text:match("^%s+()", at) or text:match("^/%*.-%*/()", at)
      or text:match("^#.-[^\\]\n()", at)
    if not after then
      return at
    end
    at = after
  end
end

---@param text string
---@param at integer
---@return Token[] tokens, string close, integer after
local function scan(text, at)
  local tokens = {}
  while true do
    local start = skip_space(text, at)
    local token = { space = text:sub(at, start - 1) }
    token.text = text:match("^%d[%w.]-[ep][-+]%d+f?", start) or text:match("^%d[%w.]*", start)
      or text:match("^[%w_]+", start) or text:match('^"[^"]*"', start)
      or text:match("^%->", start) or text:match("^[-+*/]=", start) or text:match("^%+%+", start)
      or text:match("^%-%-", start) or text:match("^&&", start) or text:sub(start, start)
    at = start + #token.text
    if token.text == "" or token.text:find "^[])}]" then
      return tokens, token.space .. token.text, at
    elseif token.text:find "^[[({]" then
      token.inner, token.close, at = scan(text, at)
    end
    tokens[#tokens + 1] = token
  end
end

---A type is a name, with "*" after it for a pointer or an array, and "()" for a function.
---@alias Scope table<string, string>

---@type table<string, Scope> the members of each struct
local structs

---@param token Token?
local function is_name(token)
  return token and token.text:find "^[%a_]" and not KEYWORDS[token.text]
end

---@param token Token?
local function is_type(token)
  local name = token and token.text or ""
  return structs[name] or PLAIN_TYPES[name] or name:find "_t$" or name:find "^kn_"
end

---Notes the name that is declared at `at`, if one is.
---@param tokens Token[]
---@param at integer
---@param type string
---@param scope Scope
---@return integer? name where it is
local function declare(tokens, at, type, scope)
  while tokens[at] and (tokens[at].text == "*" or tokens[at].text == "const") do
    type, at = type .. (tokens[at].text == "*" and "*" or ""), at + 1
  end
  if not is_name(tokens[at]) or is_type(tokens[at]) or is_name(tokens[at + 1]) then
    return nil
  end
  local after = at + 1
  while tokens[after] and tokens[after].text:find "^[[(]" do
    type, after = type .. (tokens[after].text == "(" and "()" or "*"), after + 1
  end
  scope[tokens[at].text] = type
  return at
end

local rewrite, read_operand

---@param token Token
---@param scope Scope
---@return string text, string type
local function rewrite_token(token, scope)
  if not token.inner then
    return token.space .. token.text, scope[token.text] or ""
  end
  local text, type = rewrite(token.inner, scope)
  return token.space .. token.text .. text .. token.close, type
end

---@param token Token
---@return string?
local function type_of_cast(token)
  local inner = token.text == "(" and token.inner or {}
  local first = inner[1] and inner[1].text == "const" and 2 or 1
  local next = inner[first + 1] and inner[first + 1].text
  if is_type(inner[first]) and next ~= "(" then
    return inner[first].text .. (next and "*" or "")
  end
end

---@param tokens Token[]
---@param at integer
---@param scope Scope
---@return string text, string type, integer after
local function read_postfixes(tokens, at, scope, text, type)
  while tokens[at] do
    local sign = tokens[at].text
    if sign == "(" or sign == "[" then
      text = text .. rewrite_token(tokens[at], scope)
      type, at = type:gsub(sign == "(" and "%(%)$" or "%*$", ""), at + 1
    elseif sign == "." or sign == "->" then
      local member = tokens[at + 1]
      text = text .. tokens[at].space .. sign .. member.space .. member.text
      type, at = (structs[type:gsub("%*$", "")] or {})[member.text] or "", at + 2
    else
      break
    end
  end
  return text, type, at
end

---@param token Token?
local function begins_operand(token)
  return token and (is_name(token) or token.text:find '^[%d("]' or PREFIXES[token.text])
end

---@param tokens Token[]
---@param at integer
---@param scope Scope
---@return string text, string type, integer after
function read_operand(tokens, at, scope)
  local token, next = tokens[at], tokens[at + 1]
  local text, type = rewrite_token(token, scope)
  local cast = type_of_cast(token)
  if cast and next and next.text == "{" then
    return read_postfixes(tokens, at + 2, scope, text .. rewrite_token(next, scope), cast)
  elseif (cast or PREFIXES[token.text]) and begins_operand(next) then
    local rest, inner, after = read_operand(tokens, at + 1, scope)
    type = token.text == "*" and inner:gsub("%*$", "") or token.text == "&" and inner .. "*"
    return text .. rest, cast or type or "", after
  end
  return read_postfixes(tokens, at + 1, scope, text, type)
end

---@param text string
---@param type string
local function widened(text, type)
  return type == "wide" and text or ("splat(%s)"):format(text:match "^ *(.*)")
end

---@param tokens Token[]
---@param at integer
---@param scope Scope
---@param level integer of LEVELS
---@return string text, string type, integer after
local function read_terms(tokens, at, scope, level)
  if not LEVELS[level] then
    return read_operand(tokens, at, scope)
  end
  local text, type, after = read_terms(tokens, at, scope, level + 1)
  while tokens[after] and LEVELS[level][tokens[after].text] and begins_operand(tokens[after + 1]) do
    local sign, right, other, next = tokens[after], read_terms(tokens, after + 1, scope, level + 1)
    after = next
    if type == "wide" or other == "wide" then
      local space = tokens[at].space
      text = ("%sX86(%s)(%s,%s)"):format(space, INTRINSICS[sign.text],
        widened(text:sub(#space + 1), type), widened(right, other))
      type = "wide"
    else
      text = text .. sign.space .. sign.text .. right
    end
  end
  return text, type, after
end

---@param tokens Token[]
---@param scope Scope
---@param is_file boolean? each function then has a scope of its own
---@return string text, string type of its last expression
function rewrite(tokens, scope, is_file)
  local parts, at, type, declaring, inner = {}, 1, "", nil, scope
  while tokens[at] do
    local token = tokens[at]
    local text
    if token.text == ";" then
      declaring = nil
    end
    local base = is_type(token) and token.text or token.text == "," and declaring
    local name = base and declare(tokens, at + 1, base, scope)
    if name then
      declaring, text = base, ""
      for i = at, name do
        text = text .. tokens[i].space .. tokens[i].text
      end
      inner, at = is_file and setmetatable({}, { __index = scope }) or scope, name + 1
    elseif token.text == "{" and at > 2 and tokens[at - 2].text == "struct" then
      structs[tokens[at - 1].text] = {}
      text, at = rewrite_token(token, structs[tokens[at - 1].text]), at + 1
    elseif begins_operand(token) then
      text, type, at = read_terms(tokens, at, inner, 1)
    else
      declaring = token.text ~= "{" and declaring or tokens[at - 1] and tokens[at - 1].text == "="
        and declaring
      text, at = rewrite_token(token, inner), at + 1
    end
    parts[#parts + 1] = text
  end
  return table.concat(parts), type
end

---@param text string the kernels of one instruction set, with their headers
---@return string
return function(text)
  structs = { wide = {} }
  local tokens, rest = scan(text, 1)
  return rewrite(tokens, {}, true) .. rest
end
