/* A scene's file of edits, held to the same scene written out in Lua; and the cache of factors. */
#include "support/shell.h"
#include "support/testing.h"

#define BODY "shape = kn.sphere { radius = 1 }, vertices = 100, cage = kn.fit { nodes = 60 }, "
#define EDITED "edits = 'a.edits.lua'"
#define SAMPLES "{ { { -1, 0, 0 }, 0 }, { { 1, 0, 0 }, 1 } }"
#define DRAG "{ { from = { 1, 0, 0 }, to = { 1.3, 0, 0 } }, { from = { -1, 0, 0 } } }"
#define SKETCH "{ outline = { { -1, -1 }, { 1, -1 }, { 0, 1.5 } } }"
#define MUSCLE "muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph { ease_in = 0.1, "
#define FIRST_KEY "keyframes = { loop = 1, { time = 0.1, pose = kn.squash { ratio = 0.9 } }, "
#define PATH "trajectory = { strength = 0.5, "

static uint64_t hash_of(const char *world, const char *body) {
    session s = open_body(world, body);
    advance(s, 20);
    return kn_world_hash(s.world);
}

TEST(edits_are_as_the_same_lua) {
    const char *script =
        BODY MUSCLE "across = { { 0, 1.1 } } } } }," FIRST_KEY "{ time = 0.3 } }," PATH
                    "{ time = 1, position = { 1, 0, 0 } }, { time = 2, position = { 2, 0, 0 } } }";
    const char *written_out =
        BODY MUSCLE "across = { { 0, 1.1 } }, along = { { 0, 0.8 }, { 0.5, 1 } } },"
                    "phase = kn.paint " SAMPLES ", speed = 2 } }," FIRST_KEY
                    "{ time = 0.3, pose = kn.drag " DRAG " } },"
                    "examples = kn.examples { kn.sketch " SKETCH " }," PATH
                    "{ time = 1, position = { 0, 1, 0 } } }";
    uint64_t plain = hash_of("", script);
    assert_int_equal(hash_of(EDITED, script), plain);
    write_text("a.edits.lua",
               "\xef\xbb\xbfreturn { format = 1, bodies = { body1 = {\r\n"
               "muscles = { muscle1 = { phase = " SAMPLES ", speed = 2,"
               "graph = { along = { { 0, 0.8 }, { 0.5, 1 } } } } }, examples = { " SKETCH " },"
               "keyframes = { { time = 0.3, drag = " DRAG " } },"
               "trajectory = { { time = 1, position = { 0, 1, 0 } } } } } }");
    assert_int_not_equal(hash_of(EDITED, script), plain);
    assert_int_equal(hash_of(EDITED, script), hash_of("", written_out));
}

#define DAB(value) "{ at = { 1, 0, 0 }, radius = 0.8, value = " #value " }"

TEST(dabs_and_materials_are_as_the_same_lua) {
    const char *script = BODY MUSCLE
        "across = { { 0, 1.1 } } } } }, material = kn.soft { iterations = 3, density = 500 }";
    const char *written_out =
        BODY MUSCLE "across = { { 0, 1.1 } } }, amplitude = kn.dabs { under = 1, " DAB(
            0) " } } },"
               "pins = { kn.dabs { " DAB(
                   1) " } }, material = kn.elastic { sag = 0.1, density = 500,"
                      "stiffening = kn.dabs { under = 1, " DAB(
                          0.2) " }, tear = kn.dabs { under = 1e6, " DAB(0.5) " } }";
    write_text(
        "a.edits.lua",
        "return { format = 1, bodies = { body1 = { material = { kind = 'elastic', sag = 0.1 },"
        "muscles = { muscle1 = { dabs = { amplitude = { " DAB(
            0) " } } } },"
               "dabs = { pin = { " DAB(1) " }, stiffening = { " DAB(0.2) " }, tear = { " DAB(
                   0.5) " } } } } }");
    assert_int_equal(hash_of(EDITED, script), hash_of("", written_out));
}

TEST(a_saved_slider_comes_between_the_default_and_a_setting) {
    write_text("scene.lua",
               one_body(EDITED ", step = kn.param('step', 0.01), duration = kn.param('step', 0.01) "
                               "> 0.015 and kn.param('more', 1) or 1",
                        BODY));
    write_text("a.edits.lua", "return { format = 1, params = { step = '0.02', gone = 3 } }");
    outcome o =
        run_shell("k=\"$BUILD/knead\"; $k run scene.lua -o saved.npy && $k run scene.lua -o "
                  "set.npy --set step=0.01 &&"
                  " $k bake scene.lua -o a.knb --set more=2 && rm a.edits.lua &&"
                  " $k run scene.lua -o a.npy --set step=0.02 && cmp a.npy saved.npy &&"
                  " $k run scene.lua -o a.npy && cmp a.npy set.npy && ! cmp -s a.npy saved.npy");
    assert_int_equal(o.status, 0);
}

TEST(bad_edits_are_blamed_on_their_file) {
    static const char *const cases[][2] = {
        {"return {\n,", "a.edits.lua:2: "},
        {"return os.exit()", "a.edits.lua:1: "},
        {"", "format = 1"},
        {"return { format = 1, params = { a = {} } }", "params.a is"},
        {"return { format = 1, bodies = { body1 = { dabs = { pin = { { radius = 1 } } } } } }",
         "a.edits.lua: kn.dabs: dab[1].at is missing"},
        {"return { format = 1, bodies = { body1 = { material = { kind = 'scene' } } } }",
         "kind is"},
        {"return { format = 2 }", "use a newer Knead"},
        {"return { format = 1, bodies = function() end }", "only numbers"},
        {"local t = { format = 1 } t.bodies = t return t", "only numbers"},
        {"return { format = 1, bodies = { body1 = { mucles = {} } } }", "did you mean 'muscles'"},
        {"return { format = 1, bodies = { body1 = { muscles = { a = { speed = -1 } } } } }",
         "a.edits.lua: kn.muscle: speed"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("a.edits.lua", cases[i][0]);
        assert_says(bake_error(one_body(EDITED, BODY)), cases[i][1]);
    }
    assert_says(bake_error(one_body("edits = 'scene.lua'", BODY)), "worm.edits.lua");
    assert_says(bake_error(one_body("edits = '../a.edits.lua'", BODY)), "beside the scene");
}

TEST(a_cached_factor_changes_no_byte) {
    write_text("scene.lua",
               one_body("step = kn.param('step', 0.01)",
                        BODY "material = kn.elastic { young = kn.param('young', 1e5), density = "
                             "kn.param('density', 1e3), damping = { mass = kn.param('mass', 0) } },"
                             "pins = { function(x) return x < kn.param('pin', -0.5) end }, "
                             "time_offset = 0 * kn.param('pin', -0.5)"));
    outcome o = run_shell("for setting in young=1e5 young=1e5 young=2e5 step=0.02 density=9 mass=1 "
                          "pin=0; do \"$BUILD/knead\" bake scene.lua -o a.knb --set $setting &&"
                          " \"$BUILD/knead\" bake scene.lua -o b.knb --set $setting --no-cache && "
                          "cmp a.knb b.knb || exit 1; done");
    assert_int_equal(o.status, 0);
}

RUN_TESTS(CASE(edits_are_as_the_same_lua), CASE(dabs_and_materials_are_as_the_same_lua),
          CASE(a_saved_slider_comes_between_the_default_and_a_setting),
          CASE(bad_edits_are_blamed_on_their_file), CASE(a_cached_factor_changes_no_byte))
