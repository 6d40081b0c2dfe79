/* Stiffness without tuning, the two elastic paths, rolling, bouncing and rest. */
#include "support/ledger.h"
#include "support/shell.h"
#include "support/testing.h"

#include <stdlib.h>

#define G 9.81 /* m/s^2 */
#define EARTH "gravity = { 0, -9.81, 0 }"
#define FLOOR EARTH ", " ON_GROUND
#define CLAMP "pins = { function(x) return x == 0 end }"
#define UNDAMPED "damping = { mass = 0, stiffness = 0 }"

static const char *const KINDS[] = {"soft", "elastic"};

/* These give the fields of a body. */
static const char *beam(int nx, int ny, int nz, vec size) {
    tet_mesh cage = make_beam(nx, ny, nz, size);
    return cage_field(&cage);
}

static const char *ball(double radius, int nodes) {
    return TEXT("shape = kn.sphere { radius = %g }, vertices = 200, cage = kn.fit { nodes = %d }",
                radius, nodes);
}

static double height_of(session s) {
    return box_size(bounds_of(nodes_of(s))).y;
}

/* The share of its height that it has lost after some seconds. */
static double slump(session s, double seconds) {
    double height = height_of(s);
    run_until_asleep(s, seconds);
    return 1 - height_of(s) / height;
}

/* m: the most that a node has sunk, once the body is at rest. */
static double deepest_drop(session s) {
    vec_list rest = nodes_of(s);
    run_until_asleep(s, 8);
    vec_list now = nodes_of(s);
    double drop = 0;
    for (uint32_t i = 0; i < now.count; i++) drop = greater(rest.at[i].y - now.at[i].y, drop);
    return drop;
}

/* ---- Sag ---- */

static const struct {
    double size, step; /* m, s */
    int nodes;         /* along an edge */
} SCALES[] = {{0.05, 1.0 / 60, 4}, {0.5, 1.0 / 30, 3}, {0.5, 1.0 / 240, 6}, {5, 1.0 / 60, 5}};

/* The bake's theory is linear, and a strain of 4% is not quite. */
TEST(sag_is_the_share_of_height_lost_at_any_size_cage_and_step) {
    for (size_t i = 0; i < 2 * COUNT_OF(SCALES); i++) {
        int n = SCALES[i / 2].nodes;
        double sag = i / 2 % 2 ? 0.01 : 0.04;
        session s = open_body(TEXT(FLOOR ", step = %.17g", SCALES[i / 2].step),
                              TEXT("%s, material = kn.%s { sag = %g }",
                                   beam(n, n, n, all(SCALES[i / 2].size)), KINDS[i % 2], sag));
        assert_near(s.info->sag / sag, 1, 1e-4);
        assert_near(deepest_drop(s) / SCALES[i / 2].size / sag, 1, 0.25);
    }
}

TEST(sag_is_the_droop_of_a_pinned_body_at_any_size_cage_and_step) {
    for (size_t i = 0; i < 2 * COUNT_OF(SCALES); i++) {
        int n = SCALES[i / 2].nodes;
        double size = SCALES[i / 2].size;
        session s = open_body(TEXT(EARTH ", step = %.17g", SCALES[i / 2].step),
                              TEXT("%s, " CLAMP ", material = kn.%s { sag = 0.05 }",
                                   beam(2 * n, n, n, xyz(size, size / 3, size / 3)), KINDS[i % 2]));
        vec_list rest = nodes_of(s);
        run_until_asleep(s, 10);
        assert_near(farthest_apart(rest, nodes_of(s)) / size / 0.05, 1, 0.1);
    }
}

TEST(defaults_stand_at_any_size) {
    static const char stool[] = "shape = kn.subtract { kn.box { size = { 1, 1, 0.6 } }, scale = %g,"
                                "  kn.box { size = { 0.5, 1, 1 }, position = { 0, -0.3, 0 } } },"
                                "vertices = 500, cage = kn.fit { nodes = 100 }";
    for (int i = 0; i < 12; i++) {
        double size = 0.05 * pow(10, i % 3);
        session s = open_body(FLOOR, TEXT("%s, position = { 0, %g, 0 }, material = kn.%s {}",
                                          i < 6 ? ball(size / 2, 80) : TEXT(stool, size),
                                          0.55 * size, KINDS[i / 3 % 2]));
        assert_between(slump(s, 2), -0.04, 0.06); /* 3%, and a ball rolls onto a facet */
    }
}

/* Those of release 0.1 were 4 iterations and 1e5 Pa. */
TEST(defaults_are_never_softer_than_they_were) {
    for (int i = 0; i < 4; i++) {
        const char *cube = beam(4, 4, 4, all(0.002 * pow(10, i)));
        const char *world = TEXT(FLOOR ", step = %g", i % 2 ? 0.001 : 0.01);
        assert_above(open_body(world, TEXT("%s, material = kn.elastic {}", cube)).info->young,
                     0.99999e5);
        session old = open_body(world, TEXT("%s, material = kn.soft { iterations = 4 }", cube));
        assert_below(open_body(world, cube).info->sag, old.info->sag * 1.00001);
    }
    const char *huge = beam(3, 3, 3, all(10)); /* with no weight, nothing needs raising */
    assert_near(open_body("", TEXT("%s, material = kn.elastic {}", huge)).info->young, 1e5, 1);
    assert_int_equal(open_body("", huge).info->substeps, 1);
}

static const char *warning_for(const char *body) {
    write_text("scene.lua", one_body(FLOOR, body));
    outcome baked = knead("bake scene.lua -o scene.knb");
    assert_int_equal(baked.status, 0);
    return baked.err;
}

/* `advice` is such as "sag = ". */
static void check_advice(const char *cage, const char *kind, const char *warning,
                         const char *advice) {
    assert_says(warning, advice);
    const char *found = strstr(warning, advice);
    double value = found ? strtod(found + strlen(advice), NULL) : NAN;
    const char *body = TEXT("%s, material = kn.%s { %s%g }", cage, kind, advice, value);
    assert_string_equal(warning_for(body), "");
    assert_between(slump(open_body(FLOOR, body), 3), -0.001, 0.035);
}

TEST(a_stiffness_that_cannot_stand_draws_a_warning_with_one_that_can) {
    static const struct {
        bool is_tower;
        const char *kind, *stiffness, *fate;
    } cases[] = {{false, "soft", "iterations = 1", "under its own weight"},
                 {false, "elastic", "young = 500", "under its own weight"},
                 {true, "soft", "sag = 0.05", "will buckle"},
                 {true, "elastic", "young = 2e4", "will buckle"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *cage =
            cases[i].is_tower ? beam(3, 13, 3, xyz(0.1, 1, 0.1)) : beam(5, 5, 5, all(0.1));
        const char *body =
            TEXT("%s, material = kn.%s { %s }", cage, cases[i].kind, cases[i].stiffness);
        const char *warning = warning_for(body);
        assert_says(warning, "scene.lua:3: ");
        assert_says(warning, cases[i].fate);
        assert_above(slump(open_body(FLOOR, body), 4), 0.25); /* it was no false alarm */
        check_advice(cage, cases[i].kind, warning, "sag = ");
        if (i % 2) check_advice(cage, cases[i].kind, warning, "young = ");
    }
    assert_says(warning_for(TEXT("%s, material = kn.elastic { young = 5e3 }",
                                 beam(5, 3, 5, xyz(2, 0.5, 2)))),
                "will collapse");
}

TEST(two_stiffnesses_are_refused) {
    static const char *const materials[] = {"soft { sag = 0.1, iterations = 4 }",
                                            "elastic { sag = 0.1, young = 1e5 }"};
    for (size_t i = 0; i < COUNT_OF(materials); i++)
        assert_says(
            bake_error(one_body("", TEXT("%s, material = kn.%s", ball(1, 30), materials[i]))),
            "both set the stiffness; keep one");
}

/* ---- Counts and paths ---- */

TEST(substeps_overrides_the_count_and_picks_the_path) {
    const char *cube = beam(4, 4, 4, all(0.5));
    for (int i = 0; i < 2; i++) {
        const char *body = TEXT("%s, material = kn.%s { sag = 0.02", cube, KINDS[i]);
        session chosen = open_body(FLOOR, TEXT("%s }", body)),
                more = open_body(FLOOR, TEXT("%s, substeps = 100 }", body));
        assert_between(chosen.info->substeps, 2, 50);
        assert_int_equal(more.info->substeps, 100);
        assert_false(chosen.info->is_implicit || more.info->is_implicit);
        assert_near(more.info->cost / chosen.info->cost, 100.0 / chosen.info->substeps, 1e-3);
        assert_near(slump(more, 5) / slump(chosen, 5), 1, 0.05);
    }
    session few = open_body(FLOOR, TEXT("%s, material = kn.elastic { substeps = 1 }", cube));
    assert_true(few.info->is_implicit);
    assert_int_equal(few.info->substeps, 1);
    assert_true(open_body(FLOOR, TEXT("%s, material = kn.elastic { young = 2e11 }", cube))
                    .info->is_implicit);
    assert_says(warning_for(TEXT("%s, material = kn.soft { sag = 0.01, substeps = 2 }", cube)),
                "raise substeps or sag");
}

TEST(info_shows_the_count_the_path_the_sag_and_the_cost) {
    const char *cube = beam(3, 3, 3, all(0.5));
    warning_for(TEXT("%s, material = kn.elastic { sag = 0.025, substeps = 40 }", cube));
    const char *text = knead("info scene.knb").out, *json = knead("info scene.knb --json").out;
    assert_says(text, "sag 0.025");
    assert_says(text, "substeps 40, explicit, costing about 40 soft iterations");
    assert_says(json, "\"substeps\": 40, \"path\": \"explicit\"");
    assert_says(json, "\"sag\": 0.025");
    assert_says(json, "\"cost\": 1080");
    warning_for(TEXT("%s, material = kn.elastic { young = 1e9, substeps = 2 }", cube));
    assert_says(knead("info scene.knb").out, "substeps 2, implicit");
}

/* How far the end of a clamped beam, 1 m by 0.25 m by 0.25 m, comes to rest from where it began. */
static vec tip_shift(const char *gravity, const char *material, bool is_implicit) {
    enum { ALONG = 17, ACROSS = 5, TIP = ALONG * (ACROSS * ACROSS / 2 + 1) - 1 };
    session s = open_body(TEXT("gravity = %s", gravity),
                          TEXT("%s, " CLAMP ", material = kn.elastic { young = 1e6, %s, %s"
                               "damping = { mass = 15 } }",
                               beam(ALONG, ACROSS, ACROSS, xyz(1, 0.25, 0.25)), material,
                               is_implicit ? "substeps = 1, " : "substeps = 128, "));
    assert_int_equal(s.info->is_implicit, is_implicit);
    vec before = nodes_of(s).at[TIP];
    run_until_asleep(s, 2);
    return sub(nodes_of(s).at[TIP], before);
}

TEST(both_paths_agree_with_each_other_and_with_beam_theory) {
    const double load = 1000 * 0.5 / 1e6; /* weight over modulus, 1/m */
    double bent[2];
    for (int path = 0; path < 2; path++) {
        assert_near(tip_shift("{ 5, 0, 0 }", "poisson = 0", path).x / (10 * load / 2), 1, 0.02);
        bent[path] = -tip_shift("{ 0, -0.5, 0 }", "poisson = 0", path).y;
        /* Timoshenko's. Four linear tets through the depth are about a fifth too stiff. */
        assert_between(bent[path] / (load * (1.5 / (0.25 * 0.25) + 1.2)), 0.75, 1);
    }
    assert_near(bent[0] / bent[1], 1, 0.01);
}

/* A beam's bending goes by Young's modulus alone, whatever Poisson's ratio. */
TEST(keep_volume_does_not_lock) {
    const char *down = "{ 0, -0.5, 0 }";
    double plain = tip_shift(down, "poisson = 0.3", true).y;
    assert_below(tip_shift(down, "poisson = 0.49", true).y / plain, 0.7); /* which does lock */
    assert_near(tip_shift(down, "keep_volume = true", true).y / plain, 1, 0.2);
}

TEST(keep_volume_keeps_it_when_stretched_and_when_squeezed) {
    for (int i = 0; i < 4; i++) {
        double ratio = i < 2 ? 2 : 0.7;
        session s = open_body(
            "", TEXT("%s, material = kn.elastic { young = 1e5, keep_volume = true, %s },"
                     "pins = { function(x) return x == 0 end, function(x) return x == 1 end }",
                     beam(7, 5, 5, xyz(1, 0.7, 0.7)), i % 2 ? "substeps = 1" : "substeps = 100"));
        assert_int_equal(s.info->is_implicit, i % 2);
        for (int step = 1; step <= 90; step++) {
            vec end = xyz((ratio - 1) * lesser(step / 60.0, 1), 0, 0);
            assert_int_equal(kn_body_move_pin(s.world, s.body, 1, end.at, NULL), KN_OK);
            advance(s, 1);
        }
        assert_near(sums_of(s).volume / s.info->volume, 1, 0.03);
    }
}

/* ---- Motion ---- */

/* Gravity leans, in place of the floor. The ball is a polyhedron, whose corners cost it speed and
 * make it hop. */
TEST(a_ball_rolls_at_five_sevenths_of_g_sine) {
    static const char *const materials[] = {"soft { sag = 0.01, damping = 0 }",
                                            "elastic { young = 1e6, " UNDAMPED " }",
                                            "elastic { young = 1e9, substeps = 1 }"};
    const double slope = 20 * PI / 180;
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_body(
            TEXT("gravity = { %g, %g, 0 }, " ON_GROUND, G * sin(slope), -G * cos(slope)),
            TEXT("%s, position = { 0, 0.25, 0 }, material = kn.%s", ball(0.25, 300), materials[i]));
        advance(s, 60);
        double speed = velocity_of(s).x;
        assert_between(speed / (5.0 / 7 * G * sin(slope)), 0.8, 1.08);
        double spin = -sums_of(s).angular_momentum[2] / (0.4 * s.info->mass * 0.25 * 0.25);
        assert_near(spin * 0.25 / speed, 1, 0.2);
    }
}

static double rebound(const char *material) {
    session s = open_body(
        FLOOR, TEXT("%s, position = { 0, 1.1, 0 }, material = kn.%s", ball(0.1, 150), material));
    advance(s, 33); /* it lands in the 28th */
    double highest = 0;
    for (int step = 0; step < 30; step++) {
        advance(s, 1);
        highest = greater(center_of(s).y - 0.1, highest);
    }
    return highest;
}

/* Of a drop of 1 m. What it does not regain is left ringing in it. */
TEST(an_undamped_ball_bounces_and_a_default_one_less) {
    assert_between(rebound("elastic { young = 1e6, " UNDAMPED " }"), 0.7, 1);
    assert_between(rebound("elastic { young = 1e9, substeps = 1, " UNDAMPED " }"), 0.4, 1);
    assert_between(rebound("soft { sag = 0.005, damping = 0 }"), 0.5, 1);
    assert_between(rebound("elastic {}"), 0.1, 0.75);
    assert_between(rebound("soft {}"), 0.1, 0.75);
}

TEST(a_stiff_brick_keeps_five_turns_a_second) {
    static const char *const materials[] = {"elastic { young = 1e9 }", "elastic { young = 1e6 }",
                                            "soft { sag = 0.001 }"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_body("", TEXT("%s, spin = { 0, 1800, 0 }, material = kn.%s",
                                       beam(5, 3, 3, xyz(0.2, 0.06, 0.1)), materials[i]));
        vec_list nodes = nodes_of(s);
        vec was = sub(nodes.at[4], nodes.at[0]);
        double turns = 0;
        for (int step = 0; step < 240; step++) {
            advance(s, 1);
            nodes = nodes_of(s);
            vec now = sub(nodes.at[4], nodes.at[0]);
            if (step >= 180) turns += atan2(cross(was, now).y, dot(was, now)) / (2 * PI);
            was = now;
        }
        assert_near(turns, 5, 0.1); /* spin stretches the softer ones, which slows them */
    }
}

TEST(a_light_raft_stays_put) {
    static const char *const materials[] = {"soft {", "elastic {",
                                            "elastic { young = 1e8, substeps = 1,"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_body(EARTH ", water = kn.water { level = 0 }, sleep = false",
                              TEXT("%s, material = kn.%s density = 100 }",
                                   beam(6, 2, 5, xyz(1, 0.2, 0.8)), materials[i]));
        advance(s, 600);
        vec settled = center_of(s);
        advance(s, 600);
        assert_near(center_of(s).y, 0.1 - 0.02, 0.012); /* a tenth of it is under */
        assert_below(distance(center_of(s), settled), 0.02);
    }
}

/* Galileo: steady motion cannot be felt. */
TEST(a_tail_that_is_carried_steadily_does_not_bend) {
    static const char *const materials[] = {"soft {}", "soft { iterations = 4 }",
                                            "soft { sag = 0.1 }", "elastic {}",
                                            "elastic { young = 1e6, substeps = 1 }"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_body("", TEXT("%s, " CLAMP ", velocity = { 0, 0, 5 }, material = kn.%s",
                                       beam(9, 3, 3, xyz(1, 0.2, 0.2)), materials[i]));
        for (int step = 1; step <= 240; step++) {
            kn_body_move_pin(s.world, s.body, 0, xyz(0, 0, 5.0 * step / 60).at, NULL);
            advance(s, 1);
        }
        assert_near(nodes_of(s).at[8].z, 20, 0.001);
    }
}

/* ---- Rest ---- */

TEST(sleep_does_not_freeze_a_slow_creep) {
    static const char *const materials[] = {"young = 1e6, damping = { stiffness = 5 }",
                                            "young = 3e7, damping = { stiffness = 3 }",
                                            "young = 1e6, damping = { mass = 500 }"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        const char *body = TEXT("%s, " CLAMP ", material = kn.elastic { %s }",
                                beam(5, 2, 2, xyz(1, 0.25, 0.25)), materials[i]);
        session sleepy = open_body(EARTH, body), awake = open_body(EARTH ", sleep = false", body);
        assert_below(run_until_asleep(sleepy, 60), 60);
        advance(awake, 3600);
        assert_near(nodes_of(sleepy).at[4].y / nodes_of(awake).at[4].y, 1, 0.1);
    }
}

TEST(default_bodies_come_to_rest_and_sleep) {
    for (int i = 0; i < 6; i++) {
        double size = 0.05 * pow(6, i % 3);
        session s = open_body(FLOOR, TEXT("%s, position = { 0, %g, 0 }, rotation = { 20, 0, 30 },"
                                          "material = kn.%s {}",
                                          beam(4, 4, 4, all(size)), size, KINDS[i / 3]));
        assert_below(run_until_asleep(s, 12),
                     3 + 6 * sqrt(size)); /* a fall takes longer the larger it is */
        vec_list asleep = nodes_of(s);
        advance(s, 60);
        assert_true(farthest_apart(asleep, nodes_of(s)) == 0);
        assert_near(center_of(s).y / size, 0.5, 0.02);
    }
}

/* J: the mean over two seconds. */
static double mean_kinetic_energy(session s) {
    double sum = 0;
    for (int step = 0; step < 120; step++) {
        advance(s, 1);
        sum += sums_of(s).kinetic_energy;
    }
    return sum / 120;
}

TEST(stated_zeros_mean_no_damping) {
    static const char *const materials[] = {"soft { sag = 0.02, damping = 0 }",
                                            "elastic { sag = 0.02, " UNDAMPED " }",
                                            "soft { sag = 0.02 }", "elastic { sag = 0.02 }"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_body(EARTH, TEXT("%s, " CLAMP ", material = kn.%s",
                                          beam(7, 3, 3, xyz(1, 0.4, 0.4)), materials[i]));
        double first = mean_kinetic_energy(s);
        advance(s, 360);
        double kept = mean_kinetic_energy(s) / first;
        if (i < 2) assert_near(kept, 1, 0.1); /* the windows hold no whole number of swings */
        else assert_below(kept, 1e-3);
        assert_int_equal(count_sleepers(s), i >= 2);
    }
}

RUN_TESTS(CASE(sag_is_the_share_of_height_lost_at_any_size_cage_and_step),
          CASE(sag_is_the_droop_of_a_pinned_body_at_any_size_cage_and_step),
          CASE(defaults_stand_at_any_size), CASE(defaults_are_never_softer_than_they_were),
          CASE(a_stiffness_that_cannot_stand_draws_a_warning_with_one_that_can),
          CASE(two_stiffnesses_are_refused), CASE(substeps_overrides_the_count_and_picks_the_path),
          CASE(info_shows_the_count_the_path_the_sag_and_the_cost),
          CASE(both_paths_agree_with_each_other_and_with_beam_theory),
          CASE(keep_volume_does_not_lock),
          CASE(keep_volume_keeps_it_when_stretched_and_when_squeezed),
          CASE(a_ball_rolls_at_five_sevenths_of_g_sine),
          CASE(an_undamped_ball_bounces_and_a_default_one_less),
          CASE(a_stiff_brick_keeps_five_turns_a_second), CASE(a_light_raft_stays_put),
          CASE(a_tail_that_is_carried_steadily_does_not_bend),
          CASE(sleep_does_not_freeze_a_slow_creep), CASE(default_bodies_come_to_rest_and_sleep),
          CASE(stated_zeros_mean_no_damping))
