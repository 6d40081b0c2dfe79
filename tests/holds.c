/* Rays, grabs, attachments, and contact beside pins. */
#include "support/crowds.h"
#include "support/ledger.h"
#include "support/testing.h"

static const char *const MATERIALS[] = {SOFT_BLOCK, ELASTIC_BLOCK};

/* J of motion and in all, at most, while a pea is driven 2 cm into a block that is pinned below. */
static vec poke(double height) {
    session s = open_body(
        TEXT("colliders = { kn.collider { shape = kn.sphere { radius = 0.002 }, position = { 0.11, "
             "%g, 0.03 },"
             "path = { { time = 0.5, position = { 0.08, %g, 0.03 } } } } }",
             height, height),
        "shape = kn.box { size = { 0.2, 0.2, 0.2 } }, position = { 0, 0.1, 0 }, vertices = 100,"
        "cage = kn.lattice { cells = { 2, 2, 2 } }, material = kn.elastic { young = 1e5 },"
        "pins = { function(_, y) return y < -0.09 end }");
    vec worst = all(0);
    for (int step = 0; step < 60; step++) {
        advance(s, 1);
        worst = most(worst, xyz(ledger_of(s).kinetic, ledger_of(s).energy, 0));
    }
    return worst;
}

TEST(a_poke_beside_pins_flings_nothing) {
    double work = poke(0.02).y;
    for (int i = 0; i < 3; i++) assert_below(poke(0.0005 * (1 << i)).x, work);
}

TEST(a_ball_that_is_held_in_a_deep_dent_shakes_nothing) {
    session s = open_body("gravity = { 0, -9.81, 0 }, sleep = false, colliders = { kn.ground {}, "
                          "kn.collider { shape = kn.sphere { radius = 0.03 },"
                          "position = { -0.07, 0.11, 0 }, path = { { time = 0.5, position = { "
                          "-0.07, 0.08, 0 } } } } }",
                          "shape = kn.box { size = { 0.3, 0.08, 0.08 }, round = 0.01 }, position = "
                          "{ 0, 0.04, 0 }, vertices = 300");
    advance(s, 100);
    vec_list before = nodes_of(s);
    advance(s, 1);
    assert_below(farthest_apart(before, nodes_of(s)), 1e-3);
}

TEST(a_ray_finds_the_deformed_surface) {
    session s =
        open_body("", "shape = kn.sphere { radius = 0.5 }, cage = kn.fit { nodes = 100 }, position "
                      "= { 1e6, 0, 0 }, start = function(x, y, z) return 2 * x, y, z end");
    kn_hit hit = {sizeof hit};
    const double eye[3] = {1e6 - 5, 0, 0};
    assert_int_equal(kn_world_cast_ray(s.world, eye, (float[]){3, 0, 0}, 10, &hit), KN_OK);
    assert_int_equal(hit.body.generation, s.body.generation);
    assert_near(hit.distance, 4, 0.005);
    assert_near(hit.point[0], 1e6 - 1, 0.005);
    assert_near(hit.normal[0], -1, 0.02);
    kn_world_cast_ray(s.world, eye, (float[]){1, 0, 0}, 3.9, &hit);
    assert_int_equal(hit.body.generation, 0);
    kn_world_cast_ray(s.world, eye, (float[]){-1, 0, 0}, 10, &hit);
    assert_int_equal(hit.body.generation, 0);
    assert_int_equal(kn_world_cast_ray(s.world, eye, (float[]){NAN, 0, 0}, 10, &hit),
                     KN_ERROR_ARGUMENT);
}

TEST(a_grab_lifts_the_weight_and_lets_go) {
    for (int i = 0; i < 2; i++) {
        session s = open_crowd(ON_GROUND, block(MATERIALS[i]));
        kn_hold_id hold;
        float force[3];
        advance(s, 200); /* to sleep */
        assert_int_equal(kn_body_grab(s.world, s.body, xyz(0.25, 0.5, 0.25).at, 0.2f, &hold),
                         KN_OK);
        for (int step = 0; step < 300; step++) {
            kn_hold_drag(s.world, hold, xyz(0.25, 0.5 + lesser(step / 60.0, 1), 0.25).at);
            kn_world_step(s.world);
        }
        assert_below(distance(center_of(s), xyz(0.25, 1.25, 0.25)), 0.03);
        kn_hold_read_force(s.world, hold, force);
        assert_near(force[1], -BLOCK_WEIGHT, 0.03 * BLOCK_WEIGHT);
        assert_int_equal(kn_hold_drag(s.world, hold, xyz(NAN, 0, 0).at), KN_ERROR_ARGUMENT);
        assert_int_equal(kn_hold_release(s.world, hold), KN_OK);
        assert_int_equal(kn_hold_release(s.world, hold), KN_ERROR_NO_BODY);
        advance(s, 12);
        assert_near(velocity_of(s).y, -9.81 / 5, 0.02);
    }
}

TEST(holds_run_out_and_end_with_their_body) {
    session s = open_crowd("", block(SOFT_BLOCK));
    kn_hold_id hold;
    const double point[3] = {0};
    for (uint32_t i = 0; i < kn_default_world_def(NULL).hold_room; i++)
        assert_int_equal(kn_body_grab(s.world, s.body, point, 0, &hold), KN_OK);
    assert_int_equal(kn_body_grab(s.world, s.body, point, 0, &hold), KN_ERROR_NO_ROOM);
    kn_body_remove(s.world, s.body);
    assert_int_equal(kn_hold_drag(s.world, hold, point), KN_ERROR_NO_BODY);
}

TEST(attached_bodies_pull_each_other) {
    for (int i = 0; i < 4; i++) {
        session a = open_crowd(
                    WEIGHTLESS ", events = { kn.attach { body = 'a', to = 'b', point = { 0.5, "
                               "0.25, 0.25 }, release = 4 } }",
                    TEXT(
                        "%s%s",
                        block(TEXT("%s, name = 'a', velocity = { -2, 0, 0 }", MATERIALS[i / 2])),
                        block(TEXT("%s, name = 'b', position = { 0.5, 0, 0 }", MATERIALS[i % 2])))),
                b = body_at(a, 1);
        advance(a, 240);
        assert_below(distance(velocity_of(a), xyz(-1, 0, 0)), 0.02);
        assert_below(distance(velocity_of(b), xyz(-1, 0, 0)), 0.02);
        assert_near(distance(center_of(a), center_of(b)), 0.5, 0.01);
        kn_body_apply_force(b.world, b.body, (float[]){125 * 60, 0, 0});
        advance(a, 60);
        assert_near(distance(center_of(a), center_of(b)), 1.5, 0.01);
    }
}

TEST(a_timed_grab_follows_its_path) {
    session s = open_crowd(
        ON_GROUND ", events = { kn.grab { body = 'a', time = 0.5, point = { 0.25, 0.5, 0.25 }, "
                  "release = 4, path = { { time = 2, position = { 2, 2, 0 } } } } }",
        block(ELASTIC_BLOCK ", name = 'a'"));
    advance(s, 235);
    assert_below(distance(center_of(s), xyz(2, 1.75, 0)), 0.03);
    advance(s, 240);
    assert_near(center_of(s).y, 0.25, 0.02);
}

TEST(events_name_what_is_wrong) {
    assert_says(bake_error(one_body("events = { kn.grab { body = 'nobody', point = { 0, 0, 0 } } }",
                                    "name = 'a', shape = kn.sphere { radius = 1 }")),
                "nobody");
    assert_says(bake_error(one_body("events = { kn.cut { body = 'a', normal = { 1, 0, 0 } } }",
                                    "name = 'a', shape = kn.sphere { radius = 1 }")),
                "cutting");
}

RUN_TESTS(CASE(a_poke_beside_pins_flings_nothing),
          CASE(a_ball_that_is_held_in_a_deep_dent_shakes_nothing),
          CASE(a_ray_finds_the_deformed_surface), CASE(a_grab_lifts_the_weight_and_lets_go),
          CASE(holds_run_out_and_end_with_their_body), CASE(attached_bodies_pull_each_other),
          CASE(a_timed_grab_follows_its_path), CASE(events_name_what_is_wrong))
