-- The scene language, declared once. Validation, defaults, the reference page and the editor
-- annotations all come from here.

---@class Field
---@field [1] string its name
---@field [2] Type
---@field doc string
---@field unit? string
---@field required? boolean
---@field default? any
---@field made_by? string the constructor whose defaults are its default
---@field shown? string the default in words

---@class Constructor
---@field [integer] Field
---@field name string
---@field class string
---@field doc string
---@field items? Type what it takes as a list, before its fields
---@field item? string one of those, in a word
---@field derive? fun(fields: table, given: table) adds fields that only the compiler reads
---@field objection? fun(fields: table): string?, string? a field that the others rule out, and why

---@class Chapter
---@field [integer] Constructor
---@field title string
---@field doc? string
---@field shared? Field[] fields that all of its constructors take

---@type Chapter[]
return {
  (require "knead.schema.scene"),
  (require "knead.schema.materials"),
  (require "knead.schema.surroundings"),
  (require "knead.schema.events"),
  (require "knead.schema.shapes"),
  (require "knead.schema.muscles"),
  (require "knead.schema.gaits"),
  (require "knead.schema.keyframes"),
  (require "knead.schema.animation"),
  (require "knead.schema.poses"),
  (require "knead.schema.examples"),
  (require "knead.schema.puppets"),
}
