/* Steps of any length, and reading between them. */
#include "base/table.h"
#include "support/arm.h"
#include "support/kinds.h"
#include "support/testing.h"

#define STEP (1.0 / 60)

/* `length` is in the scene's steps; 0 draws each from a tenth of one to three. */
static void run_for(session s, double seconds, double length) {
    double end = kn_world_describe(s.world)->time + seconds;
    for (uint64_t i = 0; end - kn_world_describe(s.world)->time > 1e-4; i++) {
        double step = STEP * (length > 0 ? length : 0.1 + 2.9 * pow(random_share(i), 2));
        assert_int_equal(
            kn_world_step_by(s.world, lesser(step, end - kn_world_describe(s.world)->time)), KN_OK);
    }
    assert_int_equal(kn_world_describe(s.world)->reset_count, 0);
}

static session again(session s) {
    return reopen(s, KN_ISA_BEST, (kn_threads){0});
}

static const double lengths[] = {0.1, 0.73, 1.02, 4, 0};

TEST(a_shelf_sags_alike_at_any_step) {
    for (kind k = 0; k < KINDS; k++) {
        session s = open_crowd("sleep = false", shelf(k));
        double start = center_of(s).y;
        advance(s, 360);
        double sag = start - center_of(s).y;
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            session other = again(s);
            run_for(other, 6, lengths[i]);
            assert_near((start - center_of(other).y) / sag, 1, 0.03);
        }
    }
}

/* m that it rises again after a fall of half a metre. */
static double rebound_of(session s, double length) {
    double lowest = INFINITY, rise = 0;
    while (kn_world_describe(s.world)->time < 0.7) {
        kn_world_step_by(s.world, length * STEP);
        lowest = lesser(center_of(s).y, lowest);
        rise = greater(center_of(s).y - lowest, rise);
    }
    return rise;
}

TEST(a_stiff_body_bounces_in_slow_motion_too) {
    session s =
        open_body(ON_GROUND ", gravity = { 0, -9.81, 0 }",
                  "shape = kn.box { size = { 0.4, 0.4, 0.4 } }, cage = kn.fit { nodes = 100 },"
                  "material = kn.elastic { young = 2e8 }, position = { 0, 0.7, 0 }");
    const double restitution = 0.5, shares[] = {1, 0.25, 0.06};
    for (size_t i = 0; i < COUNT_OF(shares); i++)
        assert_near(rebound_of(again(s), shares[i]), 0.5 * restitution * restitution, 0.045);
}

TEST(a_modal_body_lies_still_at_any_step) {
    session s =
        open_body(ON_GROUND ", gravity = { 0, -9.81, 0 }",
                  "shape = kn.box { size = { 0.4, 0.4, 0.4 } }, cage = kn.fit { nodes = 100 },"
                  "material = kn.modal {}, position = { 0, 0.2, 0 }");
    const double shares[] = {1, 4, 16};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        session other = again(s);
        run_for(other, 8, shares[i]);
        assert_below(length(velocity_of(other)), 0.02);
        assert_below(distance(center_of(other), center_of(s)), 0.02);
    }
}

TEST(forces_do_not_pile_up_in_a_pause) {
    session s = open_body("", "shape = kn.sphere { radius = 0.1 }, cage = kn.fit { nodes = 50 }");
    for (int frame = 0; frame <= 10; frame++) {
        kn_body_apply_force(s.world, s.body, (float[]){(float)s.info->mass, 0, 0});
        kn_world_step_by(s.world, frame < 10 ? 0 : STEP);
    }
    assert_near(velocity_of(s).x, STEP, 1e-5);
}

TEST(a_thrown_body_follows_its_parabola) {
    for (kind k = 0; k < KINDS; k++) {
        session s = open_crowd("duration = 1", brick(k, "velocity = { 1, 3, 0 }"));
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            session other = again(s);
            run_for(other, 0.5, lengths[i]);
            assert_near(velocity_of(other).y, 3 - 9.81 / 2, 2e-3);
            /* Symplectic Euler is ahead by half a substep. */
            assert_near(distance(sub(center_of(other), center_of(s)), xyz(0.5, 1.5 - 9.81 / 8, 0)),
                        0, 0.045);
        }
    }
}

TEST(a_dropped_body_comes_to_rest_under_its_own_weight) {
    for (kind k = 0; k < KINDS; k++) {
        session s = open_crowd(ON_GROUND, brick(k, "position = { 0, 0.2, 0 }"));
        advance(s, 300);
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            session other = again(s);
            float load[3];
            run_for(other, 5, lengths[i]);
            kn_collider_read_load(other.world, kn_world_scene_collider(other.world, 0), load, NULL);
            assert_near(center_of(other).y, center_of(s).y, 0.003);
            if (k == MODAL) continue; /* which trembles where it lies */
            assert_near(-load[1] / (s.info->mass * 9.81), 1, 0.1);
            assert_below(length(velocity_of(other)), 0.01);
        }
    }
}

TEST(paths_grabs_and_muscles_keep_their_time) {
    session s = open_crowd(
        WEIGHTLESS
        ", colliders = { kn.collider { shape = kn.sphere { radius = 0.1 }, position = { 5, 0, 0 },"
        "path = { { time = 1, position = { 6, 0, 0 } } } } },"
        "events = { kn.grab { body = 'a', point = { 0.2, 0.15, 0.1 }, radius = 0.1, time = 0.2, "
        "path = { { time = 1, position = { 0.2, 1, 0.1 } } } } }",
        brick(SOFT, "name = 'a', muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph { "
                    "period = 2, along = { { 0, 1 }, { 1, 0.7 } } } } }"));
    advance(s, 36);
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        session other = again(s);
        run_for(other, 0.6, lengths[i]);
        assert_below(farthest_apart(nodes_of(s), nodes_of(other)), 0.012);
        assert_near(
            kn_collider_describe(other.world, kn_world_scene_collider(other.world, 0))->position[0],
            kn_collider_describe(s.world, kn_world_scene_collider(s.world, 0))->position[0], 1e-3);
    }
}

TEST(flesh_feels_no_steady_slide_at_any_step) {
    session s = open_body(
        "", TEXT("%s, animation = kn.clip { name = 'Slide', travel = false }, follow = 0.1",
                 write_arm("arm.gltf", 3)));
    vec_list rest = surface_of(s).points;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        session other = again(s);
        run_for(other, 0.6, lengths[i]);
        vec_list now = surface_of(other).points;
        for (uint32_t k = 0; k < now.count; k++)
            assert_below(distance(now.at[k], add(rest.at[k], xyz(0, 0, 0.6))), 1e-3);
    }
}

TEST(models_of_other_steps_join_a_world_without_a_blob) {
    kn_world_def def = kn_default_world_def(NULL);
    assert_null(kn_world_create(&def, NULL));
    def.step = 1.0 / 50;
    session mixed = {.world = kn_world_create(&def, NULL)};
    const char *steps[] = {"step = 1 / 30", "step = 1 / 120"};
    for (kind k = 0; k < KINDS; k++) {
        session s = open_crowd(steps[k % 2], shelf(k));
        kn_body_def body = kn_default_body_def(s.model);
        double start = center_of(s).y;
        body.position[2] = k;
        mixed.body = kn_body_spawn(mixed.world, &body, NULL);
        advance(s, 600);
        advance(mixed, 300);
        assert_near((start - center_of(mixed).y) / (start - center_of(s).y), 1, 0.03);
    }
    kn_world_destroy(mixed.world);
}

TEST(a_pause_does_nothing_and_a_wild_time_is_refused) {
    session s = open_crowd("duration = 1", brick(SOFT, ""));
    uint64_t hash = kn_world_hash(s.world);
    assert_int_equal(kn_world_step_by(s.world, 0), KN_OK);
    const double wild[] = {-STEP, NAN, INFINITY, (KN_LONGEST_STEP + 1) * STEP};
    for (size_t i = 0; i < COUNT_OF(wild); i++)
        assert_int_equal(kn_world_step_by(s.world, wild[i]), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_world_hash(s.world), hash);
}

static vec_list lagged(session s, double lag) {
    uint32_t count = s.info->vertex_count;
    float *floats = NEW(bench_memory, float, 6 * (size_t)count);
    kn_output output = kn_default_output(floats);
    output.normals = floats + 3 * (size_t)count;
    output.lag = lag;
    assert_int_equal(kn_body_read_vertices(s.world, s.body, &output), KN_OK);
    vec_list places = {NEW(bench_memory, vec, count), count};
    for (size_t i = 0; i < count; i++) places.at[i] = vec_of(floats + 3 * i);
    return places;
}

TEST(a_lag_mixes_the_last_two_steps) {
    const session cases[] = {
        open_crowd(ON_GROUND, brick(EXPLICIT, "velocity = { 9, 0, 0 }, spin = { 0, 0, 300 }")),
        open_crowd("duration = 1", brick(MODAL, "velocity = { 9, 0, 0 }, spin = { 0, 0, 300 }")),
        open_body("", "shape = kn.weave { threads = { 3, 3 }, warp = { diameter = 0.1, spacing = "
                      "0.3 } }, material = kn.modal {}, velocity = "
                      "{ 1, 0, 0 }"),
        open_body("", TEXT("%s, animation = kn.clip { name = 'Slide', travel = false }",
                           write_arm("arm.gltf", 3)))};
    for (const session *s = cases; s < cases + COUNT_OF(cases); s++) {
        assert_below(farthest_apart(lagged(*s, 1), lagged(*s, 0)), 0);
        advance(*s, 5);
        vec_list before = lagged(*s, 0);
        advance(*s, 1);
        vec_list after = lagged(*s, 0), between = lagged(*s, 0.25);
        assert_above(farthest_apart(before, after), 0.01);
        for (uint32_t i = 0; i < after.count; i++)
            assert_below(
                distance(between.at[i], add_scaled(scale(after.at[i], 0.75), before.at[i], 0.25)),
                1e-5);
    }
}

RUN_TESTS(CASE(a_shelf_sags_alike_at_any_step), CASE(a_thrown_body_follows_its_parabola),
          CASE(a_stiff_body_bounces_in_slow_motion_too), CASE(a_modal_body_lies_still_at_any_step),
          CASE(forces_do_not_pile_up_in_a_pause),
          CASE(a_dropped_body_comes_to_rest_under_its_own_weight),
          CASE(paths_grabs_and_muscles_keep_their_time),
          CASE(flesh_feels_no_steady_slide_at_any_step),
          CASE(models_of_other_steps_join_a_world_without_a_blob),
          CASE(a_pause_does_nothing_and_a_wild_time_is_refused),
          CASE(a_lag_mixes_the_last_two_steps))
