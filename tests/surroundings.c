/* Ground and water, against closed forms. */
#include "support/testing.h"

/* A stiff slab, 1 x 0.2 x 1 m, that lies on y = 0. */
static session open_slab(const char *world, const char *fields) {
    tet_mesh slab = make_beam(5, 3, 5, xyz(1, 0.2, 1));
    return open_body(TEXT("step = 1 / 500, %s", world),
                     TEXT("%s, material = kn.soft { iterations = 8, damping = 200 }, %s",
                          cage_field(&slab), fields));
}

static vec travel(session s, int steps) {
    vec start = center_of(s);
    advance(s, steps);
    return sub(center_of(s), start);
}

#define EARTH "gravity = { 0, -10, 0 }, "

TEST(slides_as_far_as_coulomb_says) {
    session s = open_slab(EARTH "colliders = { kn.ground { friction = 0.25 } }",
                          "velocity = { 1.2, 0, 1.6 }");
    vec moved = travel(s, 700);
    assert_below(distance(moved, scale(xyz(0.6, 0, 0.8), 2 * 2 / (2 * 0.25 * 10))), 0.02);
    assert_below(length(velocity_of(s)), 1e-3);
}

TEST(static_friction_holds_what_sliding_friction_would_not) {
    const char *slope = "gravity = { 3, -10, 0 }, colliders = { kn.ground { friction = 0.2, "
                        "static_friction = %g } }";
    assert_below(fabs(travel(open_slab(TEXT(slope, 0.8), ""), 500).x), 0.002);
    assert_near(travel(open_slab(TEXT(slope, 0.2), ""), 500).x, (3 - 0.2 * 10) / 2, 0.02);
}

TEST(grip_depends_on_the_way_and_turns_with_the_body) {
    const struct {
        const char *velocity;
        double factor;
    } cases[] = {{"0, 0, -1", 0.5}, {"0, 0, 1", 2}, {"1, 0, 0", 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        session s = open_slab(
            EARTH "colliders = { kn.ground { friction = 0.2 } }",
            TEXT("rotation = { 0, 90, 0 }, velocity = { %s },"
                 "grip = kn.grip { direction = { 1, 0, 0 }, forward = 0.5, backward = 2 }",
                 cases[i].velocity));
        double expected = 1 / (2 * 0.2 * cases[i].factor * 10);
        assert_near(length(travel(s, 700)), expected, 0.05 * expected);
    }
}

TEST(the_drawn_surface_rests_on_the_ground) {
    session s = open_body(EARTH "step = 1 / 240, colliders = { kn.ground { height = -2 } }",
                          "shape = kn.sphere { radius = 0.5 }, cage = kn.fit { nodes = 100 }, "
                          "position = { 0, -1.3, 0 },"
                          "material = kn.soft { damping = 50 }");
    advance(s, 2400);
    assert_near(bounds_of(surface_of(s).points).low.y, -2, 0.02);
}

TEST(a_buried_body_rises_gently) {
    session s = open_slab(EARTH "colliders = { kn.ground { height = 0.5 } }", "");
    for (int i = 0; i < 900; i++) {
        advance(s, 1);
        assert_below(velocity_of(s).y, 0.6);
    }
    assert_near(center_of(s).y, 0.6, 0.01);
}

TEST(a_plate_sinks_at_its_terminal_speed) {
    session s = open_slab(EARTH "water = kn.water { density = 800, drag = 1.5 }", "");
    advance(s, 1500);
    /* Nodes on the rim have slanted normals, which costs a coarse plate some of its area. */
    double speed = sqrt(2 * (1000 - 800) * 0.2 * 10 / (800 * 1.5));
    assert_between(-velocity_of(s).y, speed, 1.15 * speed);
}

TEST(a_ball_slows_as_quadratic_drag_says) {
    session s = open_body("step = 1 / 240, water = kn.water { drag = 1 }",
                          "shape = kn.sphere { radius = 0.5 }, velocity = { 2, 0, 0 }, material = "
                          "kn.soft { iterations = 10, damping = 50 }");
    advance(s, 240);
    double rate =
        0.25 * PI * 0.25 / (4.0 / 3 * PI * 0.125); /* a quarter of its disc, over its volume */
    assert_near(velocity_of(s).x, 2 / (1 + rate * 2), 0.03);
}

TEST(floats_as_deep_as_archimedes_says) {
    session s = open_body(EARTH "step = 1 / 120, water = kn.water { level = 3, drag = 20 }",
                          "shape = kn.box { size = { 2, 0.5, 2 } }, cage = kn.fit { nodes = 1500 "
                          "}, position = { 0, 3, 0 },"
                          "material = kn.soft { density = 700, iterations = 8, damping = 30 }");
    advance(s, 1200);
    assert_near(3 - (center_of(s).y - 0.25), 0.7 * 0.5, 0.02);
}

TEST(a_current_carries_a_body_and_never_overtakes_itself) {
    session s = open_slab("water = kn.water { flow = { 0, 2, 0 }, drag = 1000 }", "");
    advance(s, 1000);
    assert_between(velocity_of(s).y, 1.98, 2.001);
}

RUN_TESTS(CASE(slides_as_far_as_coulomb_says),
          CASE(static_friction_holds_what_sliding_friction_would_not),
          CASE(grip_depends_on_the_way_and_turns_with_the_body),
          CASE(the_drawn_surface_rests_on_the_ground), CASE(a_buried_body_rises_gently),
          CASE(a_plate_sinks_at_its_terminal_speed), CASE(a_ball_slows_as_quadratic_drag_says),
          CASE(floats_as_deep_as_archimedes_says),
          CASE(a_current_carries_a_body_and_never_overtakes_itself))
