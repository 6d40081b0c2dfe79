/* What a host changes while a world runs: places, sizes, settings, surroundings and pins. */
#include "base/table.h"
#include "support/everything.h"
#include "support/kinds.h"
#include "support/testing.h"

static const float quarter_about_y[4] = {0, 0.70710678f, 0, 0.70710678f};

static session again(session s) {
    return reopen(s, KN_ISA_BEST, (kn_threads){0});
}

static session respawn(session s, double scale) {
    s = again(s);
    kn_body_def def = kn_default_body_def(s.model);
    def.scale = scale;
    kn_body_remove(s.world, s.body);
    s.body = kn_body_spawn(s.world, &def, NULL);
    s.model = kn_body_model(s.world, s.body);
    s.info = kn_model_describe(s.model);
    assert_non_null(s.info);
    return s;
}

static void change(session s, kn_body_settings settings) {
    assert_int_equal(kn_body_set_settings(s.world, s.body, &settings), KN_OK);
}

static double sag_after(session s, int steps) {
    double start = center_of(s).y;
    advance(s, steps);
    return start - center_of(s).y;
}

/* It must go on as its twin does, moved by the same leap. */
static void check_teleport(session s) {
    session twin = again(s);
    advance(s, 10);
    advance(twin, 10);
    double place[3];
    float rotation[4];
    kn_body_read_pose(s.world, s.body, place, rotation);
    quat turn = quat_from_degrees(xyz(0, 90, 0)),
         wanted = compose(turn, (quat){vec_of(rotation), rotation[3]});
    vec from = xyz(place[0], place[1], place[2]), to = xyz(40, 0, -3);
    assert_int_equal(kn_body_teleport(s.world, s.body, to.at,
                                      (float[]){(float)wanted.axis.x, (float)wanted.axis.y,
                                                (float)wanted.axis.z, (float)wanted.w}),
                     KN_OK);
    for (int round = 0; round < 2; round++) {
        vec_list now = surface_of(s).points, other = surface_of(twin).points;
        for (uint32_t i = 0; i < now.count; i++)
            assert_below(distance(now.at[i], add(to, rotate(turn, sub(other.at[i], from)))),
                         round ? 2e-3 : 2e-5);
        advance(s, 15);
        advance(twin, 15);
    }
}

TEST(a_teleported_body_goes_on_as_it_would_have) {
    for (kind k = 0; k < KINDS; k++) {
        check_teleport(
            open_crowd("duration = 1", brick(k, "velocity = { 1, 2, 0 }, spin = { 200, 0, 100 }")));
        check_teleport(open_crowd("duration = 1", shelf(k)));
    }
    check_teleport(open_crowd(
        "duration = 1",
        brick(SOFT,
              "trajectory = { { time = 1, position = { 1, 1, 0 }, rotation = { 0, 0, 60 } } }")));
    check_teleport(open_body("", TEXT("%s, animation = kn.clip { name = 'Slide', travel = false }",
                                      write_arm("arm.gltf", 3))));
}

TEST(teleports_throw_no_bystander_and_drop_what_they_bore) {
    session s = open_crowd(
        "colliders = { kn.ground {}, kn.collider { shape = kn.box { size = { 1, 1, 1 } }, position "
        "= { -20, 0.5, 0 } } }",
        TEXT("%s, %s", brick(EXPLICIT, ""), brick(EXPLICIT, "position = { 0, 0.3, 0 }")));
    advance(s, 240);
    assert_true(kn_body_is_asleep(s.world, body_at(s, 1).body));
    kn_collider_teleport(s.world, kn_world_scene_collider(s.world, 1), (double[]){20, 0.5, 0},
                         NULL);
    advance(s, 2);
    assert_below(length(velocity_of(s)), 0.01);
    kn_body_teleport(s.world, s.body, (double[]){5, 0, 0}, quarter_about_y);
    advance(s, 240);
    assert_near(center_of(body_at(s, 1)).y, center_of(s).y, 0.002);
}

TEST(a_velocity_is_set_whole) {
    for (kind k = 0; k < KINDS; k++) {
        session s =
            open_crowd(WEIGHTLESS, brick(k, "velocity = { 1, 2, 0 }, spin = { 20, 0, 10 }"));
        advance(s, 3);
        assert_int_equal(
            kn_body_set_velocity(s.world, s.body, (float[]){0, 0, 3}, (float[]){0, 0, 0}), KN_OK);
        advance(s, 3);
        kn_measures m = {sizeof m};
        kn_body_measure(s.world, s.body, &m);
        assert_below(distance(velocity_of(s), xyz(0, 0, 3)), 1e-4);
        assert_below(
            length(xyz(m.angular_momentum[0], m.angular_momentum[1], m.angular_momentum[2])), 1e-3);
    }
}

/* With lengths times 4 and times times 2, gravity is the same, and so is all the motion. */
TEST(a_scaled_body_moves_as_froude_says) {
    for (kind k = 0; k < KINDS; k++) {
        session s = open_crowd("duration = 1", shelf(k)), giant = respawn(s, 4);
        assert_near(giant.info->mass / s.info->mass, 64, 1e-6);
        kn_body_settings settings = settings_of(giant);
        settings.damping = k == IMPLICIT || k == MODAL ? 1 : 0;
        change(giant, settings);
        change(s, settings);
        vec_list rest = nodes_of(s);
        for (int i = 0; i < 7; i++) kn_world_step_by(giant.world, 2.0 / 60);
        advance(s, 7);
        vec_list small = nodes_of(s), large = nodes_of(giant);
        for (uint32_t i = 0; i < large.count; i++) large.at[i] = scale(large.at[i], 0.25);
        assert_below(farthest_apart(small, large), 0.01 * farthest_apart(rest, small));
    }
}

TEST(every_kind_of_direction_is_scaled) {
    const session cases[] = {
        open_crowd(
            WEIGHTLESS,
            brick(SOFT,
                  "keyframes = { { time = 0.3, pose = kn.twist { angle = 40 } } }, follow = 1,"
                  "trajectory = { { time = 1, position = { 2, 1, 0 } } }")),
        open_body("", TEXT("%s, animation = { kn.clip { name = 'Bend' }, kn.clip { name = 'Swell', "
                           "start = 0.2 } }, follow = 1",
                           write_arm("arm.gltf", 3))),
        open_crowd("duration = 1",
                   "kn.puppet { shape = kn.sphere { radius = 1 }, vertices = 200, radius = 1, "
                   "handles = { { path = function(t) return 1 + t, t, 0 end } } }"),
        open_body("", "shape = kn.weave { threads = { 3, 3 }, warp = { diameter = 0.1, spacing = "
                      "0.3 } }, material = kn.modal {}")};
    for (const session *s = cases; s < cases + COUNT_OF(cases); s++) {
        session dwarf = respawn(*s, 0.5);
        advance(*s, 30);
        advance(dwarf, 30);
        vec_list small = surface_of(dwarf).points;
        for (uint32_t i = 0; i < small.count; i++) small.at[i] = scale(small.at[i], 2);
        assert_below(farthest_apart(small, surface_of(*s).points), 1e-3);
        kn_body_def def = kn_default_body_def(dwarf.model);
        assert_int_equal(kn_body_spawn(dwarf.world, &def, NULL).generation, 0);
    }
}

TEST(sag_goes_with_gravity_over_stiffness) {
    for (kind k = 0; k < KINDS; k++) {
        session s = open_crowd("gravity = { 0, -1, 0 }", shelf(k)), stiff = again(s),
                heavy = again(s);
        kn_body_settings settings = settings_of(s);
        settings.stiffness = 3;
        change(stiff, settings);
        kn_surroundings around = {sizeof around};
        kn_world_read_surroundings(heavy.world, &around);
        around.gravity[1] = -2;
        kn_world_set_surroundings(heavy.world, &around);
        double sag = sag_after(s, 400);
        assert_near(sag / sag_after(stiff, 400), 3, 0.15);
        assert_near(sag_after(heavy, 400) / sag, 2, 0.07);
    }
}

TEST(damping_is_a_factor_on_the_rate_of_decay) {
    session s = open_crowd(
        WEIGHTLESS,
        block("material = kn.elastic { damping = { mass = 1 } }, velocity = { 1, 0, 0 }"));
    kn_body_settings settings = settings_of(s);
    settings.damping = 3;
    change(s, settings);
    advance(s, 60);
    assert_near(velocity_of(s).x, exp(-3), 1e-3);
    session stiff = open_crowd(WEIGHTLESS, brick(IMPLICIT, ""));
    assert_int_equal(kn_body_set_settings(stiff.world, stiff.body, &settings),
                     KN_ERROR_UNSUPPORTED);
}

TEST(wind_and_water_can_be_turned_on) {
    const char *body = brick(SOFT, "");
    session baked = open_crowd("water = kn.water { level = 0.2, flow = { 1, 0, 0 } }, wind = "
                               "kn.wind { velocity = { 0, 0, 9 }, gusts = 0 }",
                               body),
            live = open_crowd("duration = 1", body);
    kn_surroundings around = {sizeof around};
    kn_world_read_surroundings(live.world, &around);
    around.has_wind = around.has_water = true;
    around.water_level = 0.2;
    around.flow[0] = 1;
    around.wind[2] = 9;
    assert_int_equal(kn_world_set_surroundings(live.world, &around), KN_OK);
    advance(baked, 60);
    advance(live, 60);
    assert_below(farthest_apart(nodes_of(baked), nodes_of(live)), 1e-4);
}

TEST(friction_and_groups_change_at_once) {
    session s = open_crowd(ON_GROUND, brick(EXPLICIT, ""));
    kn_collider_id ground = kn_world_scene_collider(s.world, 0);
    advance(s, 200);
    kn_collider_def def = *kn_collider_describe(s.world, ground);
    def.friction = def.static_friction = 0.1f;
    assert_int_equal(kn_collider_change(s.world, ground, &def), KN_OK);
    kn_body_set_velocity(s.world, s.body, (float[]){2, 0, 0}, NULL);
    advance(s, 60);
    assert_near(velocity_of(s).x, 2 - 0.981, 0.02);
    kn_body_settings settings = settings_of(s);
    settings.meets = 0;
    change(s, settings);
    advance(s, 60);
    assert_near(velocity_of(s).y, -9.81, 0.05);
}

TEST(any_node_can_be_pinned_and_released) {
    for (kind k = 0; k < MODAL; k++) {
        session s = open_crowd("duration = 1", brick(k, ""));
        vec place = nodes_of(s).at[7];
        for (int step = 0; step < 60; step++) {
            place.x += 0.01;
            assert_int_equal(kn_body_pin_node(s.world, s.body, 7, place.at), KN_OK);
            advance(s, 1);
        }
        advance(s, 60);
        assert_below(distance(nodes_of(s).at[7], place), 1e-3);
        double speed = velocity_of(s).y;
        kn_body_release_node(s.world, s.body, 7);
        advance(s, 30);
        assert_near(velocity_of(s).y, speed - 9.81 / 2, 0.02);

        s = open_crowd("duration = 1", shelf(k));
        int refused = 0;
        for (uint32_t node = 0; node < s.info->node_count; node++)
            refused += kn_body_release_node(s.world, s.body, node) == KN_ERROR_UNSUPPORTED;
        assert_int_equal(refused, k == IMPLICIT ? 12 : 0);
        assert_true((sag_after(s, 30) > 1) == (k != IMPLICIT));
    }
}

static void make_rigid(session s, bool is_rigid) {
    kn_body_settings settings = settings_of(s);
    settings.is_rigid = is_rigid;
    change(s, settings);
}

TEST(a_rigid_body_keeps_its_shape_and_lands) {
    for (kind k = 0; k < MODAL; k++) {
        session s =
            open_crowd(ON_GROUND, brick(k, "position = { 0, 0.3, 0 }, spin = { 30, 50, 0 }"));
        make_rigid(s, true);
        vec_list rest = nodes_of(s);
        advance(s, 240);
        vec_list now = nodes_of(s);
        for (uint32_t i = 0; i < now.count; i++)
            assert_near(distance(now.at[i], now.at[0]), distance(rest.at[i], rest.at[0]), 1e-5);
        assert_near(bounds_of(now).low.y, 0, 1e-3);
        assert_true(kn_body_is_asleep(s.world, s.body));
        make_rigid(s, false);
        assert_between(sag_after(s, 240), 1e-5, 0.05);
    }
}

TEST(pins_and_bones_carry_a_rigid_body) {
    session s = open_crowd("duration = 1", shelf(SOFT));
    make_rigid(s, true);
    kn_body_move_pin(s.world, s.body, 0, (double[]){0, 1, 0}, quarter_about_y);
    advance(s, 2);
    assert_below(distance(center_of(s), xyz(0.1, 1.15, -0.2)), 1e-3);

    s = open_body("", TEXT("%s, animation = kn.clip { name = 'Bend' }", write_arm("arm.gltf", 3)));
    vec_list rest = surface_of(s).points;
    make_rigid(s, true);
    advance(s, 30);
    vec_list now = surface_of(s).points;
    for (uint32_t i = 0; i < now.count; i++)
        assert_below(distance(now.at[i], skin_arm(rest.at[i], (arm_pose){PI / 4})), 1e-5);
}

TEST(a_body_that_is_put_to_sleep_goes_on_from_there) {
    const session cases[] = {
        open_everything(5, 3, 3), open_every_gait(3), open_crowd("duration = 1", brick(MODAL, "")),
        open_body("", TEXT("%s, animation = kn.clip {}", write_arm("arm.gltf", 3)))};
    for (const session *s = cases; s < cases + COUNT_OF(cases); s++) {
        session twin = again(*s);
        advance(twin, 10);
        advance(*s, 9);
        vec_list before = nodes_of(*s);
        kn_body_sleep(s->world, s->body);
        advance(*s, 20);
        assert_true(kn_body_is_asleep(s->world, s->body));
        assert_below(farthest_apart(before, nodes_of(*s)), 0);
        kn_body_wake(s->world, s->body);
        assert_false(kn_body_is_asleep(s->world, s->body));
        advance(*s, 1);
        assert_below(farthest_apart(nodes_of(twin), nodes_of(*s)),
                     0.05 * farthest_apart(before, nodes_of(*s)));
    }
}

RUN_TESTS(CASE(a_teleported_body_goes_on_as_it_would_have),
          CASE(teleports_throw_no_bystander_and_drop_what_they_bore), CASE(a_velocity_is_set_whole),
          CASE(a_scaled_body_moves_as_froude_says), CASE(every_kind_of_direction_is_scaled),
          CASE(sag_goes_with_gravity_over_stiffness),
          CASE(damping_is_a_factor_on_the_rate_of_decay), CASE(wind_and_water_can_be_turned_on),
          CASE(friction_and_groups_change_at_once), CASE(any_node_can_be_pinned_and_released),
          CASE(a_rigid_body_keeps_its_shape_and_lands), CASE(pins_and_bones_carry_a_rigid_body),
          CASE(a_body_that_is_put_to_sleep_goes_on_from_there))
