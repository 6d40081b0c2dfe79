-- Names the characters that come with code pasted from a web page or a word processor. Lua shows
-- only their first byte, and many of them cannot be seen.
local places = require "knead.places"

local stray = {}

local SPACE, QUOTE, MINUS = "type a plain space", "type a straight quote, ' or \"", "type -"
local DELETE = "delete it"

---The first and last code points, what they are, and what to do. The first that fits is taken.
---@type { [1]: integer, [2]: integer, [3]: string, [4]: string }[]
local KNOWN = {
  { 0x00, 0x1F, "a control character", DELETE },
  { 0x7F, 0x9F, "a control character", DELETE },
  { 0xA0, 0xA0, "a no-break space", SPACE },
  { 0xAD, 0xAD, "a soft hyphen", DELETE },
  { 0xB0, 0xB0, "a degree sign", "leave it out, since angles are in degrees" },
  { 0xB2, 0xB3, "a raised digit", "write a power as in x ^ 2" },
  { 0xB4, 0xB4, "an accent", QUOTE },
  { 0xD7, 0xD7, "a multiplication sign", "type *" },
  { 0xF7, 0xF7, "a division sign", "type /" },
  { 0x3C0, 0x3C0, "a pi", "write math.pi" },
  { 0x2007, 0x2007, "a no-break space", SPACE },
  { 0x2000, 0x200A, "a typographic space", SPACE },
  { 0x200B, 0x200B, "a zero-width space", DELETE },
  { 0x200C, 0x200F, "an invisible mark", DELETE },
  { 0x2010, 0x2015, "a typographic dash", MINUS .. ", or -- for a comment" },
  { 0x2018, 0x201F, "a curly quote", QUOTE },
  { 0x2026, 0x2026, "an ellipsis", "type three full stops, or delete it" },
  { 0x2028, 0x2029, "a line separator", "type a plain line break" },
  { 0x202A, 0x202E, "an invisible mark", DELETE },
  { 0x202F, 0x202F, "a narrow no-break space", SPACE },
  { 0x205F, 0x205F, "a typographic space", SPACE },
  { 0x2060, 0x206F, "an invisible mark", DELETE },
  { 0x2212, 0x2212, "a typographic minus sign", MINUS },
  { 0x2260, 0x2260, "a not-equal sign", "type ~=" },
  { 0x2264, 0x2265, "a sign of comparison", "type <= or >=" },
  { 0x3000, 0x3000, "a full-width space", SPACE },
  { 0x3001, 0x3001, "an ideographic comma", "type a plain comma" },
  { 0xFEFF, 0xFEFF, "a byte order mark", DELETE },
  { 0xFF01, 0xFF5E, "a full-width character", "type its plain form" },
}

---@param text string
---@return integer? at the first such byte that is in no string or comment
local function find(text)
  local at = 1 ---@type integer?
  while true do
    at = text:find("[\0-\8\14-\31\127-\255'\"[-]", at)
    if not at or not text:find("^['\"[-]", at) then
      return at
    end
    at = places.skip(text, at)
  end
end

---@param text string
---@param at integer
---@return string what
---@return string advice
local function describe(text, at)
  local is_utf8 = utf8.len(text, at, at) ~= nil
  local code = is_utf8 and utf8.codepoint(text, at) or text:byte(at) -- as in Latin-1
  if not is_utf8 and code < 0xA0 then
    return ("a byte that is not UTF-8 (0x%02X)"):format(code), "type it again, and save as UTF-8"
  end
  for _, entry in ipairs(KNOWN) do
    if code >= entry[1] and code <= entry[2] then
      return ("%s (U+%04X)"):format(entry[3], code), entry[4]
    end
  end
  return ("'%s' (U+%04X)"):format(utf8.char(code), code),
    "outside strings and comments, use only ASCII"
end

---@param text string that Lua could not load
---@param message string what it said
---@return string message a clearer one at the same place, if such a character is to blame
function stray.explain(text, message)
  local place = message:find "near '<\\%d+>'$" and message:match "^.-:%d+: "
  local at = place and find(text)
  if not at then
    return message
  end
  local line_start = at
  while line_start > 1 and text:byte(line_start - 1) ~= ("\n"):byte() do
    line_start = line_start - 1
  end
  local column = 1 + (utf8.len(text, line_start, at - 1) or at - line_start)
  local what, advice = describe(text, at)
  return ("%sthere is %s in column %d; %s"):format(place, what, column, advice)
end

return stray
