/* Creatures that get about by their own muscles, and the search that teaches them. */
#include "support/shell.h"
#include "support/testing.h"
#include "train/cma.h"

/* A slab, which is quick to step. */
#define SLAB                                                                                       \
    "shape = kn.box { size = { 0.4, 0.1, 0.2 } }, vertices = 100, position = { 0, 0.05, 0 },"      \
    "cage = kn.lattice { cells = { 3, 1, 2 } }"
#define GROUND                                                                                     \
    "step = 1 / 30, gravity = { 0, -9.81, 0 }, colliders = { kn.ground { friction = 0.8 } }"

static void write_slab(const char *gait) {
    write_text(
        "scene.lua",
        one_body(GROUND,
                 TEXT(SLAB ", gait = kn.gait { forward = { 1, 0, 0 }, file = 'a.gait.lua', %s }",
                      gait)));
}

static const char *succeed(const char *arguments) {
    outcome o = knead(arguments);
    if (o.status != 0) fail_msg("%s", o.err);
    return o.err;
}

static vec way_after(session s, int steps) {
    vec start = center_of(s);
    advance(s, steps);
    return sub(center_of(s), start);
}

TEST(the_search_climbs_a_narrow_ridge) {
    enum { SIZE = 6 };
    cma c = open_cma(bench_memory, SIZE, 0.5, 1);
    for (int generation = 0; generation < 150; generation++) {
        double scores[POPULATION] = {0};
        draw_candidates(&c);
        for (size_t i = 0; i < POPULATION; i++) {
            const double *x = c.candidates + i * SIZE;
            for (int k = 1; k < SIZE; k++) scores[i] -= 1e4 * pow(x[k] - x[k - 1], 2);
            scores[i] -= pow(x[0] - 3, 2);
        }
        learn_from(&c, scores);
    }
    for (int k = 0; k < SIZE; k++) assert_near(c.mean[k], 3, 1e-3);
}

TEST(a_slab_rests_and_then_learns_alike_however_it_is_run) {
    write_slab("modes = 8, speed = 0.2");
    assert_says(succeed("bake scene.lua -o a.knb"), "knead train");
    assert_below(length(way_after(open_scene(temporary("scene.lua"), NULL), 90)), 0.005);

    succeed("train scene.lua --rounds 2 --threads 2");
    assert_string_equal(succeed("bake scene.lua -o a.knb"), "");
    vec way = way_after(open_scene(temporary("scene.lua"), NULL), 300);
    assert_between(way.x, 1, 3);
    assert_below(fabs(way.z), 0.2 * way.x);
    assert_says(knead("train scene.lua --seed 2").err, "--fresh");

    if (is_sanitized()) return;
    succeed("train scene.lua -o b.gait.lua --rounds 1 --threads 3");
    succeed("train scene.lua -o b.gait.lua --rounds 2 --threads 1");
    assert_string_equal(contents_of("a.gait.lua").at, contents_of("b.gait.lua").at);
    succeed("train scene.lua -o b.gait.lua --rounds 1 --seed 2 --fresh");
    assert_string_equal(contents_of("a.gait.lua").at, contents_of("b.gait.lua.old").at);
    assert_says(contents_of("b.gait.lua").at, "seed = 2,");
}

TEST(its_sides_take_turns_or_not_as_asked) {
    if (is_sanitized()) skip();
    for (int i = 0; i < 2; i++) {
        const char *asked = i ? "alternates = true" : "alternates = false";
        write_slab(TEXT("modes = 8, speed = 0.2, %s", asked));
        if (i) assert_says(knead("bake scene.lua -o a.knb").err, "has alternates = false");
        assert_says(knead("train scene.lua --rounds 1 --fresh").out, i ? "in turn" : "together");
        assert_says(contents_of("a.gait.lua").at, asked);
    }
}

TEST(the_best_of_several_seeds_is_kept) {
    if (is_sanitized()) skip();
    assert_string_equal(
        run_shell("mkdir a.gait.seeds; for seed in 1 2 3; do sed \"s/seed = 1,/seed = $seed,/;"
                  "s/score = [^,]*/score = 0.$((seed % 3))/\" \"$ROOT/tests/golden/slab.gait.lua\" "
                  "> a.gait.seeds/$seed.gait.lua; done")
            .err,
        "");
    write_slab("modes = 8, speed = 0.2");
    succeed("train scene.lua --seeds 3 --rounds 1 --with parallel");
    assert_says(contents_of("a.gait.lua").at, "seed = 2,");
}

/* With the stored gait. */
static session open_trained(const char *world, const char *body, const char *gait) {
    run_shell("cp \"$ROOT/tests/golden/slab.gait.lua\" a.gait.lua");
    return open_body(
        world,
        TEXT(SLAB
             ", %s gait = kn.gait { forward = { 1, 0, 0 }, file = 'a.gait.lua', speed = 0.2, %s }",
             body, gait));
}

TEST(it_goes_to_its_goal_and_a_host_can_steer_it) {
    session s = open_trained(GROUND, "", "toward = { -1, 9, -1 }, within = 0.2");
    bool has_arrived = false;
    for (int step = 0; step < 900 && !has_arrived; step++) {
        advance(s, 1);
        kn_body_read_progress(s.world, s.body, NULL, &has_arrived);
    }
    advance(s, 240);
    assert_below(hypot(center_of(s).x + 1, center_of(s).z + 1), 0.3);
    assert_below(length(velocity_of(s)), 0.01);

    kn_steering south = kn_default_steering();
    south.goal[2] = 1;
    south.is_direction = true;
    assert_int_equal(kn_body_steer(s.world, s.body, &south), KN_OK);
    advance(s, 360);
    vec way = way_after(s, 180);
    float heading[3];
    kn_body_read_progress(s.world, s.body, heading, NULL);
    assert_above(way.z, 0.7);
    assert_below(fabs(way.x), 0.25 * way.z);
    assert_above(heading[2], 0.8);
    south.pace = 2;
    assert_int_equal(kn_body_steer(s.world, s.body, &south), KN_ERROR_ARGUMENT);
}

TEST(on_ice_it_goes_nowhere_even_if_it_is_held_upright) {
    vec way = way_after(
        open_trained(
            "step = 1 / 30, gravity = { 0, -9.81, 0 }, colliders = { kn.ground { friction = 0 } }",
            "trajectory = { upright = true, strength = 0.3 },", ""),
        240);
    assert_below(hypot(way.x, way.z), 0.001);
}

TEST(a_walker_on_its_back_lies_still) {
    session s = open_trained(GROUND, "rotation = { 180, 0, 0 },", "");
    advance(s, 120);
    assert_int_equal(kn_world_describe(s.world)->sleeping_count, 1);
}

TEST(a_finer_cage_keeps_the_gait) {
    run_shell("cp \"$ROOT/tests/golden/slab.gait.lua\" a.gait.lua");
    session s = open_body(
        GROUND,
        "shape = kn.box { size = { 0.4, 0.1, 0.2 } }, vertices = 100, position = { 0, 0.05, 0 },"
        "cage = kn.lattice { cells = { 6, 2, 4 } }, gait = kn.gait { forward = { 1, 0, 0 }, file = "
        "'a.gait.lua', speed = 0.2 }");
    assert_above(way_after(s, 300).x, 0.6);
    assert_says(succeed("bake scene.lua -o a.knb"), "nodes was 24 and is 105");
}

TEST(no_place_is_stretched_past_the_limit) {
    run_shell(
        "sed 's/stance = [^,]*/stance = 50/' \"$ROOT/tests/golden/slab.gait.lua\" > a.gait.lua");
    session s = open_body(
        "", SLAB ", material = kn.elastic {},"
                 "gait = kn.gait { forward = { 1, 0, 0 }, file = 'a.gait.lua', stretch = 1.1 }");
    advance(s, 120);
    float *strains = NEW(bench_memory, float, 6 * (size_t)s.info->tet_count);
    kn_body_read_strain(s.world, s.body, strains, 0);
    double most = 0;
    for (uint32_t i = 0; i < 6 * s.info->tet_count; i++) most = greater(fabsf(strains[i]), most);
    assert_between(most, 0.02, 0.1);
}

#define ONE_DRIVE(format, drive)                                                                   \
    "return { format = " #format ", seed = 1, rounds = 1, score = 0, speed = 0, spread = 0.1,"     \
    "trained_on = {}, period = 2, alternates = false, trim = 0, slowing = 0, points = {},\n"       \
    "muscles = { { stance = 0, " drive                                                             \
    ", turn_beat = { 0, 0 }, turn = 0, roll = 0, pitch = 0 } } }"

/* At half of its strength, a quarter of a stride late, and once in a stride of 2 s. */
TEST(it_works_the_scenes_own_muscle) {
    write_text("a.gait.lua", ONE_DRIVE(1, "beat = { 0, 0.5 }"));
    session s =
        open_body("", SLAB ", gait = kn.gait { forward = { 1, 0, 0 }, file = 'a.gait.lua' },"
                           "muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph { along "
                           "= { { 0, 1.21 }, { 0.5, 0.81 } } } } }");
    float *fibers = NEW(bench_memory, float, 4 * (size_t)s.info->node_count);
    advance(s, 91);
    for (int i = 0; i < 2; i++) {
        advance(s, 60);
        kn_body_read_fibers(s.world, s.body, 0, fibers, 0);
        assert_near(fibers[3], i ? 0.9 : 1.1, 1e-3);
    }
}

TEST(bad_files_are_refused_with_their_cause) {
    write_slab("");
    const char *cases[][2] = {{ONE_DRIVE(2, "beat = { 0, 0 }"), "newer Knead"},
                              {ONE_DRIVE(1, "beat = { 0 / 0, 0 }"), "muscles[1].beat[1]"},
                              {ONE_DRIVE(1, "beat = { 0, 0 "), "a.gait.lua:2"},
                              {ONE_DRIVE(1, "beat = { 0, 0 }"), "other muscles"},
                              {"os.exit()", "a.gait.lua:1"},
                              {"", "a.gait.lua"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("a.gait.lua", cases[i][0]);
        assert_says(knead("train scene.lua").err, cases[i][1]);
        assert_string_equal(contents_of("a.gait.lua").at, cases[i][0]);
    }
}

RUN_TESTS(CASE(the_search_climbs_a_narrow_ridge),
          CASE(a_slab_rests_and_then_learns_alike_however_it_is_run),
          CASE(its_sides_take_turns_or_not_as_asked), CASE(the_best_of_several_seeds_is_kept),
          CASE(it_goes_to_its_goal_and_a_host_can_steer_it),
          CASE(on_ice_it_goes_nowhere_even_if_it_is_held_upright),
          CASE(a_finer_cage_keeps_the_gait), CASE(a_walker_on_its_back_lies_still),
          CASE(no_place_is_stretched_past_the_limit), CASE(it_works_the_scenes_own_muscle),
          CASE(bad_files_are_refused_with_their_cause))
