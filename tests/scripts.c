/* The scene language: its errors, its sandbox, and that it repeats. */
#include "script/script.h"
#include "support/testing.h"

#include <sys/stat.h>

#define BALL "shape = kn.sphere { radius = 1 }, vertices = 100, cage = kn.fit { nodes = 20 }"
#define MUSCLE(fields)                                                                             \
    BALL ", muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph {}, " fields " } }"

/* Runs some lines, from line 2, and then returns a scene. Gives the error, or "". */
static const char *run_lines(const char *lines, const char *setting) {
    const char *text = TEXT(
        "local kn = require 'knead'\n%s\nreturn kn.scene { bodies = { kn.body { " BALL " } } }",
        lines);
    fault error;
    script *s =
        script_open(write_text("scene.lua", text), (const char *[]){setting, NULL},
                    (script_limits){.megabytes = 32, .instructions = 2e7, .seconds = 20}, &error);
    script_close(s);
    return s ? "" : TEXT("%s", error.message);
}

TEST(a_mistake_in_a_body_gets_its_line_and_a_suggestion) {
    const char *cases[][2] = {
        {BALL ",\nmaterial = kn.soft {\n-- iteratons = 1\ndamping = 1,\niteratons = 2 }",
         ":7: kn.soft: unknown field 'iteratons'; did you mean 'iterations'?"},
        {BALL ", colour = '#ffffff'", ":3: kn.body: unknown field 'colour'; did you mean 'color'?"},
        {"shape = kn.sphere { zzz = 1 }",
         "unknown field 'zzz'; use radius, scale, rotation, position or color"},
        {"shape = kn.sphre { radius = 1 }", ":3: kn has no 'sphre'; did you mean 'sphere'?"},
        {"shape = kn.sphere {}", ":3: kn.sphere: radius is missing; give a number"},
        {"shape = kn.sphere { 1 }", "a value has no name; write it as in radius = ..."},
        {"shape = kn.sphere(1)", "it takes one table, not 1"},
        {"shape = kn.sphere { radius = '1' }", "radius is '1' (leave out the quotes)"},
        {"shape = kn.sphere { radius = 0 / 0 }",
         "radius is nan, but must be a number from 1e-6 to 1e6"},
        {"shape = kn.soft {}", "shape is a kn.soft, but must be a shape"},
        {"name = 'a'", ":2: kn.body: shape is missing"},
        {BALL ",\nposition = { 1, 2 }",
         ":4: kn.body: position is a list of 2, but must be {x, y, z}"},
        {BALL ", position = { x = 1, y = 2, z = 3 }", "position is a table of named fields"},
        {BALL ", cage = kn.fit { nodes = 2.5e3 + 0.5 }",
         "nodes is 2500.5, but must be a whole number"},
        {BALL ", pins = function() end",
         "pins is a function, but must be a list; put { } round it"},
        {BALL ", pins = { nil, kn.sphere { radius = 1 } }", "pins[1] is nil; close the gap"},
        {BALL ",\npins = { function(x) return x > 5 end }", ":4: 'pin1' holds no node; widen it"},
        {BALL ", pins = { function(x) return x end }", "a pin returned a number at"},
        {BALL ",\nstart = function(x, y) return x, y end", ":4: start returned 2 values at"},
        {BALL ", start = function(x, y, z)\n\nreturn x + w, y, z end", ":5: 'w' is not defined"},
        {BALL ", start = function(x) return sin(x) end", "did you mean math.sin?"},
        {BALL ", start = math.sin", "scene.lua: start returned 1 value at"},
        {MUSCLE("fibers = { 0, 0, 0 }"), "fibers is {0, 0, 0}, which points nowhere"},
        {MUSCLE("amplitude = 2"), "amplitude is 2, but must be a number from -1 to 1"},
        {MUSCLE("amplitude = function() end"), "amplitude returned nothing"},
        {MUSCLE("phase = kn.paint { { { 0, 0, 0 }, 3 } }"), "phase: the value of sample 1 is 3"},
        {MUSCLE("graph = kn.graph { along = { { 2, 1 } } }"),
         "along[1] is at 2 s, past the period of 1 s"},
        {MUSCLE("graph = kn.graph { along = { { 0.5, 1 }, { 0.2, 1 } } }"), "along[2] is no later"},
        {MUSCLE("graph = kn.graph { along = { { 0, 1 }, { 1, 2 } } }"), "two ratios at one moment"},
        {MUSCLE("graph = kn.graph { along = math.sin }"), "along returned 0 at time 0"},
        {"shape = kn.union { kn.sphere { radius = 1 }, 5 }",
         "kn.union: shape[2] is 5, but must be a shape"},
        {"cage = kn.tets { file = 'gone.node' }", "gone.node: there is no such file"},
        {BALL "\nname = 'a'",
         ":4: '}' expected (to close '{' at line 2) near 'name'; look for a missing comma"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *error = bake_error(one_body("", cases[i][0]));
        assert_says(error, temporary("scene.lua:"));
        assert_says(error, cases[i][1]);
    }
}

TEST(a_mistake_in_the_file_gets_its_line) {
    assert_says(bake_error("local a = 1\nlocal b = 2\n"), "scene.lua:2: the file returns nothing");
    assert_says(bake_error("return kn.scene {}"), "scene.lua:1: 'kn' is not defined; begin with");
    assert_says(bake_error("\x1bLua"), "attempt to load a binary chunk");
    assert_says(run_lines("error { code = 1 }", NULL), "scene.lua:2: error raised with a table");
    assert_says(run_lines("local s = kn.sphere { radius = 1 }\ns.radius = 2", NULL),
                ":3: a kn.sphere cannot be changed");
    assert_says(run_lines("local function f() return 1 + f() end f()", NULL), "scene.lua:2: ");
    assert_says(run_lines("local b = kn.body { name = 'a', " BALL
                          " }\nkn.scene { bodies = { b, b } }",
                          NULL),
                ":3: kn.scene: bodies[1] and [2] are both named 'a'");
}

TEST(the_system_is_out_of_reach) {
    const char *names[] = {"os",      "io",    "load",      "loadfile",      "dofile",
                           "package", "debug", "coroutine", "collectgarbage"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_says(run_lines(TEXT("local _ = %s", names[i]), NULL),
                    TEXT(":2: scenes cannot use '%s'", names[i]));
    assert_says(run_lines("require '../other'", NULL), ":2: require cannot reach");
    assert_says(run_lines("require '/other'", NULL), ":2: require cannot reach");
    assert_says(run_lines("require 'knead.sandbox'", NULL), "no such file");
    assert_says(run_lines("setmetatable({}, { __gc = print })", NULL), ":2: __gc");
    assert_string_equal(run_lines("assert(not ('').dump and not getmetatable '')", NULL), "");
}

TEST(limits_cannot_be_caught) {
    const char *loops[] = {
        "while true do end", "while true do pcall(function() while true do end end) end",
        "local function f() while true do end end while true do xpcall(f, f) end",
        "local s = ('x'):rep(1e6) while true do local _ = s .. 'y' end"};
    for (size_t i = 0; i < COUNT_OF(loops); i++)
        assert_says(run_lines(loops[i], NULL),
                    "scene.lua:2: the script ran past its limit of 20000000 instructions");
    assert_says(
        run_lines("local t = {} for i = 1, 1e9 do pcall(function() t[i] = ('x'):rep(1e6) end) end",
                  NULL),
        "scene.lua:2: the script ran past its limit of 32 MB");
    assert_says(
        run_lines("local s = kn.sphere { radius = 1 } for _ = 1, 60 do s = kn.union { s, s } end",
                  NULL),
        ":2: kn.union: it has over 10000 parts");
}

TEST(a_pasted_character_is_named) {
    const char *cases[][2] = {
        {"local a =\xc2\xa0 1",
         ":2: there is a no-break space (U+00A0) in column 10; type a plain"},
        {"-- \xc2\xb0 it's\nlocal s = { '\xe7\x8c\xab', [[\xc2\xa0]] \xe2\x80\x8b}",
         ":3: there is a zero-width space (U+200B) in column 24"},
        {"local s = \xe2\x80\x9cx\xe2\x80\x9d", "a curly quote (U+201C) in column 11"},
        {"local v = { 1, \xe2\x88\x92 2 }", "a typographic minus sign (U+2212)"},
        {"local v = { 90\xc2\xb0 }", "a degree sign"},
        {"local v = { 1\xef\xbc\x8c 2 }", "a full-width character (U+FF0C)"},
        {"local caf\xc3\xa9 = 1", "'\xc3\xa9' (U+00E9) in column 10"},
        {"local a = 1\x1a", "a control character (U+001A)"},
        {"local a =\xa0 1", "a no-break space"},
        {"local a = = \xc2\xa0", "unexpected symbol near '='"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(run_lines(cases[i][0], NULL), cases[i][1]);
    write_text("part.lua", "return\n\xe3\x80\x80 1");
    assert_says(run_lines("require 'part'", NULL), "part.lua:2: there is a full-width space");
}

TEST(a_default_that_is_read_belongs_to_its_object) {
    assert_string_equal(
        run_lines("local a, b = kn.body { " BALL " }, kn.body { " BALL ", collides = false }\n"
                  "a.position[1] = 5 assert(a.position[1] == 5 and b.position[1] == 0)\n"
                  "assert(a.collides and b.collides == false and a.name == nil and a.zzz == nil)\n"
                  "assert(a.material == a.material and a.material.density == 1000)\n"
                  "local heir = kn.sphere(setmetatable({}, { __index = { radius = 2 } }))\n"
                  "assert(heir.radius == 2 and kn.union { heir }[1] == nil)",
                  NULL),
        "");
}

/* At a twentieth of the size: 5,000 bodies in a twentieth of the memory and instructions. */
TEST(the_limits_have_room_for_the_most_bodies) {
    script_limits limits = SCRIPT_LIMITS;
    limits.megabytes /= 20;
    limits.instructions /= 20;
    fault error;
    script *s = script_open(
        write_text("scene.lua",
                   "local kn = require 'knead' local all = {} for i = 1, 5000 do\n"
                   "all[i] = kn.body { name = 'ball' .. i, position = { i, 0, 0 }, " BALL " } end\n"
                   "return kn.scene { bodies = all }"),
        NULL, limits, &error);
    if (!s) fail_msg("%s", error.message);
    assert_int_equal(field(script_scene(s), "bodies")->count, 5000);
    script_close(s);
    assert_says(
        bake_error("local kn = require 'knead' local one, all = kn.body { " BALL " }, {}\n"
                   "for i = 1, 100001 do all[i] = one end return kn.scene { bodies = all }"),
        ":2: kn.scene: bodies is a list of 100001, but must be a list of 1 to 100000");
}

TEST(nothing_varies_between_runs) {
    assert_string_equal(
        run_lines(
            "local keys = {} for k in pairs { z = 1, a = 1, [2] = 1, m = 1, [-1] = 1 } do "
            "keys[#keys + 1] = k end\n"
            "assert(table.concat(keys, ' ') == '-1 2 a m z' and next { b = 1, a = 1 } == 'a')\n"
            "local list = {} for i = 1, 500 do list[i] = { key = i % 3, i = i } end\n"
            "table.sort(list, function(a, b) return a.key < b.key end)\n"
            "for i = 2, 500 do local a, b = list[i - 1], list[i] assert(a.key < b.key or a.key == "
            "b.key and a.i < b.i) end\n"
            "assert(tostring {} == 'table' and ('%s'):format(print) == 'function')\n"
            "local first = math.random() math.randomseed(0) assert(first == math.random())",
            NULL),
        "");
    assert_says(run_lines("math.randomseed()", NULL), ":2: math.randomseed()");
    assert_says(run_lines("local _ = ('%p'):format {}", NULL), ":2: %p");
    assert_says(run_lines("for _ in pairs { [{}] = 1, [{}] = 2 } do end", NULL),
                ":2: keys that are tables");
}

TEST(params_take_the_type_of_their_default) {
    assert_string_equal(run_lines("assert(kn.param('n', 3) == 3)", NULL), "");
    assert_string_equal(run_lines("assert(kn.param('n', 3) == 0.25)", "n=1/4"), "");
    assert_string_equal(run_lines("assert(kn.param('n', true) == false)", "n=false"), "");
    assert_string_equal(run_lines("assert(kn.param('n', '') == '1=2')", "n=1=2"), "");
    assert_string_equal(run_lines("assert(kn.param('n', { 0, 0, 0 })[2] == -2)", "n=1,-2,3"), "");
    assert_says(run_lines("kn.param('n', 3)", "n=many"),
                ":2: --set n is 'many', but must be a number");
    assert_says(run_lines("kn.param('nodes', 3)", "node=5"),
                "no such kn.param; did you mean 'nodes'?");
}

TEST(require_reads_files_beside_the_scene_once) {
    mkdir(temporary("parts"), 0700);
    write_text("parts/fin.lua", "count = (rawget(_G, 'count') or 0) + 1 return { size = 2 }");
    write_text("parts/bad.lua", "local kn = require 'knead'\n\nreturn kn.sphere { radius = -1 }");
    write_text("loop.lua", "return require 'loop'");
    assert_string_equal(
        run_lines("assert(require('parts.fin').size == 2 and require 'parts.fin' and count == 1)",
                  NULL),
        "");
    assert_says(run_lines("require 'parts.bad'", NULL),
                temporary("parts/bad.lua:3: kn.sphere: radius is -1"));
    assert_says(run_lines("require 'loop'", NULL), "loop.lua:1: loop requires itself");
    assert_says(run_lines("require 'gone'", NULL), "gone.lua: there is no such file");
}

TEST(a_script_reads_alike_however_it_was_saved) {
    const char *text = one_body("", "name = '\xe6\xb5\xb7\xe6\x9c\x88', " BALL);
    session plain = open_scene(write_text("plain.lua", text), NULL);
    LIST(char) windows = {0};
    LIST(uint16_t) wide = {0};
    PUSH(bench_memory, wide, 0xfeff);
    for (const char *c = TEXT("\xef\xbb\xbf%s", text); *c; c++) {
        if (*c == '\n') PUSH(bench_memory, windows, '\r');
        PUSH(bench_memory, windows, *c);
    }
    for (const uint8_t *c = (const uint8_t *)text; *c; c += *c < 128 ? 1 : 3)
        PUSH(bench_memory, wide,
             *c < 128 ? *c : (uint16_t)((c[0] & 15) << 12 | (c[1] & 63) << 6 | (c[2] & 63)));
    const char *paths[] = {write_bytes("a \xe6\xb5\xb7.LUA", windows.at, windows.count),
                           write_bytes("wide.lua", wide.at, 2 * (size_t)wide.count)};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        session s = open_scene(paths[i], NULL);
        assert_string_equal(kn_blob_body(s.blob, 0)->name, kn_blob_body(plain.blob, 0)->name);
        assert_int_equal(kn_world_hash(s.world), kn_world_hash(plain.world));
    }
}

RUN_TESTS(CASE(a_mistake_in_a_body_gets_its_line_and_a_suggestion),
          CASE(a_mistake_in_the_file_gets_its_line), CASE(the_system_is_out_of_reach),
          CASE(limits_cannot_be_caught), CASE(a_pasted_character_is_named),
          CASE(a_default_that_is_read_belongs_to_its_object),
          CASE(the_limits_have_room_for_the_most_bodies), CASE(nothing_varies_between_runs),
          CASE(params_take_the_type_of_their_default),
          CASE(require_reads_files_beside_the_scene_once),
          CASE(a_script_reads_alike_however_it_was_saved))
