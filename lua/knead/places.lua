-- Finds where in the user's files something was written, and raises errors that say so.
local places = {}

---@class Source
---@field path string as the user would type it
---@field text string
---@field short string the name that Lua's own messages use

---The user's files, by chunk name.
---@type table<string, Source>
places.sources = {}

---The innermost line of the user's that is running.
---@param thread? thread
---@param first? integer the level of the stack to look from, where 2 is the caller
---@return Source?, integer
function places.current(thread, first)
  thread = thread or coroutine.running()
  for level = first or 0, 200 do
    local frame = debug.getinfo(thread, level, "Sl")
    if not frame then
      break
    elseif places.sources[frame.source] then
      return places.sources[frame.source], frame.currentline
    end
  end
  return nil, 0
end

---@param text string
---@param at integer
---@return integer after the position after the string or comment at `at`, or after one character
function places.skip(text, at)
  local level = text:match("^%[(=*)%[", at) or text:match("^%-%-%[(=*)%[", at)
  local quote = text:match("^['\"]", at)
  if level then
    return (select(2, text:find("]" .. level .. "]", at, true)) or #text) + 1
  elseif text:find("^%-%-", at) then
    return text:find("\n", at, true) or #text + 1
  elseif quote then
    repeat
      at = at + (text:sub(at, at) == "\\" and 2 or 1)
    until at > #text or text:sub(at, at) == quote
  end
  return at + 1
end

---Lua knows only the line on which a call begins, so this reads on from there.
---@param text string
---@param line integer where the constructor is called
---@param constructor string
---@param field string
---@return integer line of the field, or of the call if it is not written there
function places.line_of_field(text, line, constructor, field)
  local start = 1
  for _ = 2, line do
    start = (text:find("\n", start, true) or #text) + 1
  end
  local from, brace = text:find("%f[%w_]" .. constructor .. "%s*%(?%s*{", start)
  if not from or text:sub(start, from):find "\n" then
    return line
  end
  local at, depth = brace + 1, 1
  while depth > 0 and at <= #text do
    if depth == 1 and text:match("^%f[%w_]([%w_]+)%s*=[^=]", at) == field then
      return line + select(2, text:sub(start, at):gsub("\n", ""))
    end
    local character = text:sub(at, at)
    depth = depth + (character == "{" and 1 or character == "}" and -1 or 0)
    at = places.skip(text, at)
  end
  return line
end

---Raises an error at the user's current line, or at a field of the constructor called there.
---@param message string
---@param constructor? string
---@param field? string
function places.raise(message, constructor, field)
  local source, line = places.current()
  if source and constructor and field then
    line = places.line_of_field(source.text, line, constructor, field)
  end
  error(source and ("%s:%d: %s"):format(source.short, line, message) or message, 0)
end

return places
