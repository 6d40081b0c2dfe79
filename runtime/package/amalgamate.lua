-- Joins the runtime's sources, which are its arguments, into one file on standard output.
-- Private names that two sources share get a suffix, and each source's macros end with it.

---Each instruction set, the macro under which it is built, and what its kernels may use beyond the
---compiler's own setting.
---@type { name: string, macro: string, target: string?, is_x86: true? }[]
local ISAS = {
  { name = "scalar", macro = "KN_HAS_SCALAR" },
  { name = "sse2", macro = "KN_HAS_SSE2", is_x86 = true },
  { name = "avx2", macro = "KN_HAS_AVX2", target = "avx2", is_x86 = true },
  { name = "avx512", macro = "KN_HAS_AVX512", target = "avx512f", is_x86 = true },
  { name = "simd128", macro = "KN_SIMD128" },
}

local spell_as_intrinsics = dofile((arg[0]:gsub("amalgamate", "intrinsics")))
local ROOT = arg[1]:match ".*src/"

local PRELUDE = [[
/* The Knead runtime in one file, made by `make dist`. MIT licence.
 * Compile it as C11, never with -ffast-math, and link the maths library for sqrt. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off")
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#endif
#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic ignored "-Wmissing-field-initializers" /* the rest are meant to be zero */
#endif
#include "knead.h"
#if defined(__x86_64__) || defined(_M_X64)
#include <immintrin.h>
#endif
#if defined(__x86_64__) && defined(__clang__) && defined(_MSC_VER)
/* clang-cl leaves out those that its flags do not allow everywhere. Their order matters. */
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <avx512fintrin.h>
#endif
]]

local TARGETED = [[
#if defined(KN_X86) && defined(__clang__)
#pragma clang attribute push(__attribute__((target("%s"))), apply_to = function)
#elif defined(KN_X86) && defined(__GNUC__)
#pragma GCC push_options
#pragma GCC target("%s")
#endif
%s#if defined(KN_X86) && defined(__clang__)
#pragma clang attribute pop
#elif defined(KN_X86) && defined(__GNUC__)
#pragma GCC pop_options
#endif
]]

-- These take nearly all of a step. With KN_ONE_ISA, the others are compiled for size.
local HOT = {
  "kernels", "narrow_phase", "narrow_bodies", "narrow_faces", "narrow_edges", "narrow_sheets",
  "^contact/solver", "^contact/party", "^contact/bvh", "^body/sums", "^body/step", "^body/sheet",
}

local COMPACT = [[
#if defined(KN_ONE_ISA) && defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__)
#pragma GCC push_options
#pragma GCC optimize("Os")
#endif
%s#if defined(KN_ONE_ISA) && defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__)
#pragma GCC pop_options
#endif
]]

---@param name string
---@return boolean
local function is_seldom(name)
  for _, pattern in ipairs(HOT) do
    if name:find(pattern) then
      return false
    end
  end
  return true
end

local shared, is_shared = {}, {}

---Headers of kernels go into each source that includes them, and all others into `shared`.
---@param path string
---@param seen table<string, true>
---@param isa string?
---@return string
local function expand(path, seen, isa)
  local file <close> = assert(io.open(path))
  local source = file:read "a":gsub("#include KN_BACKEND", ('#include "simd/%s.h"'):format(isa))
  return (source:gsub('#include "([^"]+)"[^\n]*\n', function(name)
    local header = ROOT .. name
    local is_private = name:find "/kernels/" or name:find "^simd/" and name ~= "simd/isa.h"
    local done = is_private and seen or is_shared
    if name == "knead.h" or done[header] then
      return ""
    end
    done[header] = true
    local text = expand(header, seen, isa)
    if is_private then
      return text
    end
    shared[#shared + 1] = text
    return ""
  end))
end

---The format of the source puts each of these at the start of a line.
---@param text string
---@return table<string, true>
local function private_names(text)
  local names = {}
  text = text:gsub("/%*.-%*/", ""):gsub(" __attribute__%b()", "")
  for _, pattern in ipairs {
    "\nstatic [^(=;{[]-([%w_]+) ?[(=;[]", "\nINLINE [^(]-([%w_]+)%(", "\nOUTLINED [^(]-([%w_]+)%(",
    "\n} ([%w_]+);",
    "\ntypedef [^(;{]-([%w_]+) ?[(;{]",
  } do
    for name in text:gmatch(pattern) do
      names[name] = true
    end
  end
  for list in text:gmatch "\nenum (%b{})" do
    for name in list:gmatch "[{,]%s*([%u][%u%d_]*)" do
      names[name] = true
    end
  end
  return names
end

---Leaves comments, strings and members as they are.
---@param text string
---@param rename fun(name: string): string
---@return string
local function rewrite(text, rename)
  local parts, at = {}, 1
  while at <= #text do
    local kept = text:match("^/%*.-%*/", at) or text:match('^"[^"\n]*"', at)
      or text:match("^%.[%w_]+", at) or text:match("^%->[%w_]+", at)
    local word = not kept and text:match("^[%w_]+", at)
    local token = kept or word or text:sub(at, at)
    parts[#parts + 1] = word and rename(word) or token
    at = at + #token
  end
  return table.concat(parts)
end

local units, uses = {}, {}

---@param name string
---@param text string
---@param isa { macro: string, target: string? }?
local function add_unit(name, text, isa)
  units[#units + 1] = { name = name, text = text, names = private_names(text), isa = isa }
  for private in pairs(units[#units].names) do
    uses[private] = (uses[private] or 0) + 1
  end
end

local kernels = {}
for _, path in ipairs(arg) do
  if path:find "/kernels%.c$" then
    kernels[#kernels + 1] = path
  else
    add_unit(path:sub(#ROOT + 1, -3), expand(path, {}))
  end
end
for _, isa in ipairs(ISAS) do
  local texts, seen = {}, {}
  for i, path in ipairs(kernels) do
    texts[i] = expand(path, seen, isa.name)
  end
  local text = table.concat(texts, "\n")
  add_unit(isa.name, isa.is_x86 and spell_as_intrinsics(text) or text, isa)
end

io.write(PRELUDE, table.concat(shared, "\n"))
for _, unit in ipairs(units) do
  local suffix = unit.name:gsub("/", "_")
  local text = rewrite(unit.text, function(name)
    return unit.names[name] and uses[name] > 1 and name .. "_in_" .. suffix or name
  end)
  local target = unit.isa and unit.isa.target
  text = target and TARGETED:format(target, target, text) or text
  text = is_seldom(unit.name) and COMPACT:format(text) or text
  io.write("\n/* ==== ", unit.name, " ==== */\n")
  io.write(unit.isa and ("#ifdef %s\n%s#endif\n"):format(unit.isa.macro, text) or text)
  for name in text:gmatch "\n#define ([%w_]+)" do
    io.write("#undef ", name, "\n")
  end
end
