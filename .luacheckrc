std = "lua54"
max_line_length = 100
-- Declarations: their arguments are never used, and a type cannot be broken across lines.
files["lua/annotations"] = { unused_args = false, max_line_length = false }
-- Written by `knead train`, with rows of numbers.
files["**/*.gait.lua"] = { max_line_length = false }
