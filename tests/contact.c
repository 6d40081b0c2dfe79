/* Bodies against each other and against colliders, held to momentum, weight and Coulomb's law. */
#include "support/crowds.h"
#include "support/testing.h"

static const char *const MATERIALS[] = {SOFT_BLOCK, ELASTIC_BLOCK,
                                        "material = kn.soft { iterations = 8, damping = 40 }"};

static vec as_vec(const float v[3]) {
    return xyz(v[0], v[1], v[2]);
}

static vec load_on(session s, uint32_t collider) {
    float force[3];
    assert_int_equal(
        kn_collider_read_load(s.world, kn_world_scene_collider(s.world, collider), force, NULL),
        KN_OK);
    return as_vec(force);
}

TEST(impacts_keep_momentum_in_every_mix) {
    for (size_t i = 0; i < 9; i++) {
        session a = open_crowd(
                    WEIGHTLESS,
                    TEXT("%s%s", block(TEXT("%s, velocity = { 10, 0, 0 }", MATERIALS[i / 3])),
                         block(TEXT("%s, position = { 2, 0.02, 0.03 }", MATERIALS[i % 3])))),
                b = body_at(a, 1);
        advance(a, 60);
        assert_below(distance(add(velocity_of(a), velocity_of(b)), xyz(10, 0, 0)), 0.01);
        assert_between(velocity_of(b).x, 4.9, 10); /* from sticking to a perfect bounce */
        assert_above(center_of(b).x - center_of(a).x, 0.45);
    }
}

TEST(a_stack_rests_sleeps_and_wakes) {
    session s = open_crowd(ON_GROUND, TEXT("%s%s%s", block(SOFT_BLOCK),
                                           block(ELASTIC_BLOCK ", position = { 0.03, 0.55, 0.02 }"),
                                           block(SOFT_BLOCK ", position = { 0.06, 1.1, 0.04 }"))),
            top = body_at(s, 2);
    advance(s, 900);
    assert_below(distance(center_of(top), xyz(0.31, 1.25, 0.29)), 0.02);
    assert_int_equal(kn_world_describe(s.world)->sleeping_count, 3);
    assert_near(load_on(s, 0).y, -3 * BLOCK_WEIGHT, 0.02 * BLOCK_WEIGHT);

    kn_contact contacts[500];
    double on_top = 0;
    for (uint32_t i = kn_world_read_contacts(s.world, contacts, 500, sizeof *contacts); i-- > 0;)
        on_top += contacts[i].force[1] *
                  (float)((contacts[i].body.index == 2) - (contacts[i].other.index == 2));
    assert_near(on_top, BLOCK_WEIGHT, 0.02 * BLOCK_WEIGHT);

    kn_body_remove(s.world, s.body);
    advance(s, 120);
    assert_near(center_of(top).y, 0.75, 0.03);
}

TEST(every_shape_of_collider_bears_the_weight) {
    static const char *const colliders[] = {
        "kn.plane {}",
        "kn.collider { shape = kn.box { size = { 2, 1, 2 } }, position = { 0, -0.5, 0 } }",
        "kn.collider { shape = kn.box { size = { 0.2, 1, 0.2 } }, position = { 0.25, -0.5, 0.25 } "
        "}",
        "kn.collider { shape = kn.sphere { radius = 5 }, position = { 0.25, -5, 0.25 } }",
        "kn.collider { shape = kn.capsule { radius = 3, length = 9 }, position = { 0.25, -3, 0.25 "
        "}, rotation = { 90, 0, 0 } }",
        "kn.collider { shape = kn.torus { radius = 0.2, tube_radius = 0.1 }, position = { 0.25, "
        "-0.1, 0.25 } }"};
    for (size_t i = 0; i < 2 * COUNT_OF(colliders); i++) {
        session s = open_crowd(TEXT("sleep = false, colliders = { %s }", colliders[i / 2]),
                               block(TEXT("%s, position = { 0, 0.05, 0 }", MATERIALS[i % 2])));
        advance(s, 300);
        assert_near(center_of(s).y, 0.24, 0.02);
        vec load = all(0); /* over a second, as it may still tremble */
        for (int step = 0; step < 60; step++) {
            advance(s, 1);
            load = add_scaled(load, load_on(s, 0), 1.0 / 60);
        }
        assert_below(distance(load, xyz(0, -BLOCK_WEIGHT, 0)), 0.04 * BLOCK_WEIGHT);
    }
}

TEST(a_slope_obeys_coulomb) {
    const double angle = 20 * PI / 180;
    for (int i = 0; i < 6; i++) {
        double friction = i % 2 ? 0.2 : 0.5;
        session s = open_crowd(TEXT("step = 1 / 120, colliders = { kn.plane { rotation = { 0, 0, "
                                    "20 }, friction = %g } }",
                                    friction),
                               block(TEXT("%s, rotation = { 0, 0, 20 }", MATERIALS[i / 2])));
        advance(s, 240);

        assert_near(length(velocity_of(s)),
                    2 * 9.81 * greater(sin(angle) - friction * cos(angle), 0), 0.06);
    }
}

TEST(keyed_and_hosted_colliders_carry_bodies) {
    session s =
        open_crowd("colliders = { kn.plane { path = { { time = 2, position = { 1, 0.5, 0 } } } } }",
                   block(ELASTIC_BLOCK));
    advance(s, 180);
    assert_below(distance(center_of(s), xyz(1.25, 0.75, 0.25)), 0.02);

    s = open_crowd(WEIGHTLESS, block(SOFT_BLOCK));
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_BOX);
    memcpy(def.position, xyz(-1, 0.25, 0.25).at, sizeof def.position);
    kn_collider_id bat;
    assert_int_equal(kn_collider_add(s.world, &def, &bat), KN_OK);
    double impulse = 0;
    for (int step = 1; step <= 60; step++) {
        float force[3];
        kn_collider_move(s.world, bat, xyz(-1 + step / 30.0, 0.25, 0.25).at, NULL);
        kn_world_step(s.world);
        kn_collider_read_load(s.world, bat, force, NULL);
        impulse += force[0] / 60;
    }
    assert_between(velocity_of(s).x, 1.99, 4);
    assert_near(impulse, -125 * velocity_of(s).x, 0.5);
    assert_int_equal(kn_collider_move(s.world, bat, xyz(NAN, 0, 0).at, NULL), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_collider_remove(s.world, bat), KN_OK);
    assert_int_equal(kn_collider_remove(s.world, bat), KN_ERROR_NO_BODY);
}

TEST(pins_bear_the_weight_and_its_moment) {
    for (int i = 0; i < 4; i++) {
        session s = open_crowd(
            "",
            block(TEXT(
                "%s, pins = { kn.pin { releasable = %s, where = function(x) return x == 0 end } }",
                MATERIALS[i % 2], i / 2 ? "true" : "false")));
        float force[3], torque[3];
        advance(s, 400);
        assert_int_equal(kn_body_read_pin_load(s.world, s.body, 0, force, torque), KN_OK);
        assert_below(distance(as_vec(force), xyz(0, -BLOCK_WEIGHT, 0)), 0.02 * BLOCK_WEIGHT);
        assert_near(torque[2], -BLOCK_WEIGHT * center_of(s).x, 0.01 * BLOCK_WEIGHT);
    }
}

TEST(groups_choose_what_meets) {
    static const char *const fields[] = {"group = 2", "group = 2, meets = { 2 }",
                                         "collides = false"};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        session s = open_crowd(WEIGHTLESS,
                               TEXT("%s%s", block(TEXT("%s, position = { 1, 0, 0 }", fields[i])),
                                    block("velocity = { 1, 0, 0 }")));
        advance(s, 60);
        assert_int_equal(velocity_of(s).x > 0.1, i == 0);
    }
}

TEST(bodies_that_start_overlapped_part_gently) {
    for (int i = 0; i < 6; i++) {
        session a = open_crowd(WEIGHTLESS, TEXT("%s%s", block(MATERIALS[i / 2]),
                                                block(TEXT("%s, position = { %g, 0, 0 }",
                                                           MATERIALS[i / 2], i % 2 * 0.2))));
        advance(a, 240);
        assert_above(distance(center_of(a), center_of(body_at(a, 1))), 0.499);
        assert_below(length(velocity_of(a)), 0.6);
    }
}

TEST(self_collision_keeps_a_fork_from_closing) {
    for (int meets = 0; meets < 2; meets++) {
        session s = open_body("gravity = { 0, -20, 0 }",
                              TEXT("shape = kn.subtract { kn.box { size = { 1, 0.4, 0.3 } }, "
                                   "kn.box { size = { 1, 0.2, 1 }, position = { 0.15, 0, 0 } } },"
                                   "cage = kn.fit { nodes = 400 }, material = kn.elastic { young = "
                                   "3e5, damping = { mass = 6 } }, self_collision = %s,"
                                   "pins = { function(x, y) return y < -0.05 end }",
                                   meets ? "true" : "false"));
        advance(s, 90);

        assert_int_equal(bounds_of(nodes_of(s)).low.y > -0.22, meets);
    }
}

TEST(a_finger_pokes_a_body) {
    session s =
        open_crowd(WEIGHTLESS ", gloves = { kn.glove { scale = 3, position = { 0.25, -0.7, 0.25 }, "
                              "path = { { time = 1, position = { 0.25, -0.3, 0.25 } } } } }",
                   block(SOFT_BLOCK));
    advance(s, 60);
    assert_above(center_of(s).y, 0.25 + 0.2);
}

TEST(a_body_that_bursts_is_reset_and_harms_no_other) {
    session s = open_crowd(ON_GROUND, TEXT("%s%s", block(SOFT_BLOCK),
                                           block(SOFT_BLOCK ", position = { 0, 0.51, 0 }")));
    kn_body_id top = body_at(s, 1).body;
    advance(s, 60);
    assert_int_equal(kn_body_apply_force(s.world, top, (float[]){0, NAN, 0}), KN_ERROR_ARGUMENT);
    kn_body_apply_node_force(s.world, top, 0, (float[]){0, -1e29f, 0});
    kn_body_apply_node_force(s.world, top, 1, (float[]){1e29f, 0, 0});
    advance(s, 120);
    assert_int_equal(kn_world_describe(s.world)->reset_count, 1);
    assert_below(distance(center_of(s), xyz(0.25, 0.25, 0.25)), 0.01);
    assert_near(center_of(body_at(s, 1)).y, 0.75, 0.01);
}

TEST(random_scenes_stay_sound) {
    for (uint32_t seed = 1; seed <= 3; seed++) {
        const char *wrong = run_random_scene(seed, 500);
        if (wrong) fail_msg("%s", wrong);
    }
}

RUN_TESTS(CASE(impacts_keep_momentum_in_every_mix), CASE(a_stack_rests_sleeps_and_wakes),
          CASE(every_shape_of_collider_bears_the_weight), CASE(a_slope_obeys_coulomb),
          CASE(keyed_and_hosted_colliders_carry_bodies), CASE(pins_bear_the_weight_and_its_moment),
          CASE(groups_choose_what_meets), CASE(bodies_that_start_overlapped_part_gently),
          CASE(self_collision_keeps_a_fork_from_closing), CASE(a_finger_pokes_a_body),
          CASE(a_body_that_bursts_is_reset_and_harms_no_other), CASE(random_scenes_stay_sound))
