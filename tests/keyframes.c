/* Poses, keyframes and trajectories. */
#include "base/rigid.h"
#include "support/models.h"
#include "support/shell.h"
#include "support/testing.h"

#define ARCH "kn.bend { angle = 180, axis = { 1, 0, 0 }, toward = { 0, 1, 0 } }"
#define ELASTIC "material = kn.elastic { young = 1e7, damping = { mass = 8 } }"
#define SOFT "material = kn.soft { iterations = 20, settling = 8 }"

static tet_mesh bar(void) {
    return make_beam(17, 3, 3, xyz(4, 0.5, 0.5));
}

static const char *bar_with(const char *fields) {
    tet_mesh cage = bar();
    return TEXT("%s, %s", cage_field(&cage), fields);
}

static session open_bar(const char *world, const char *fields) {
    return open_body(world, bar_with(fields));
}

static vec_list posed(const char *pose) {
    return nodes_of(open_bar("", TEXT("start = %s", pose)));
}

static rigid_motion motion_between(vec_list from, vec_list to) {
    double *weights = NEW(bench_memory, double, from.count);
    for (uint32_t i = 0; i < from.count; i++) weights[i] = 1;
    return fit_rigidly(from.at, to.at, weights, from.count, (quat){.w = 1});
}

/* The farthest that a point is off, once rigid motion is taken out. */
static double shape_distance(vec_list a, vec_list b) {
    rigid_motion over = motion_between(a, b);
    double worst = 0;
    for (uint32_t i = 0; i < a.count; i++)
        worst = greater(distance(move_rigidly(&over, a.at[i]), b.at[i]), worst);
    return worst;
}

static double volume_of(session s) {
    tet_mesh cage = cage_of(s);
    return tets_volume(&cage);
}

/* The last node rests at (4, 0.5, 0.5), and the axis runs through (0, 0.25, 0.25). */
TEST(helpers_have_their_closed_forms) {
    const struct {
        const char *pose;
        vec corner;
    } cases[] = {
        {ARCH, {{0, 8 / PI, 0.5}}},
        {"kn.bend { angle = 90, axis = { 2, 0, 0 }, toward = { 1, 0, -1 }, from = 1, to = 2 }",
         {{1.25 + 2 / PI, 0.5, -1.75 - 2 / PI}}},
        {"kn.twist { angle = 90, axis = { 1, 0, 0 } }", {{4, 0, 0.5}}},
        {"kn.squash { ratio = 0.25, axis = { 1, 0, 0 } }", {{1, 0.75, 0.75}}},
        {"kn.taper { ratio = 0.5, axis = { 1, 0, 0 }, through = { 0, 0, 0 } }", {{4, 0.25, 0.25}}},
        {"kn.compose { function(x, y, z) return 2 * x, y, z end, " ARCH " }", {{0, 16 / PI, 0.5}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        vec_list nodes = posed(cases[i].pose);
        assert_near(distance(nodes.at[nodes.count - 1], cases[i].corner), 0, 1e-5);
    }
}

TEST(a_drag_bends_what_it_does_not_hold) {
    session s = open_bar("", "start = kn.drag { { from = { 0, 0, 0 } }, { from = { 0, 0.5, 0.25 "
                             "} }, { from = { 4, 0, 0 }, to = { 3, 2.5, 0 } } }");
    vec_list nodes = nodes_of(s);
    assert_below(distance(nodes.at[16], xyz(3, 2.5, 0)), 0.01);
    assert_below(distance(nodes.at[0], all(0)), 0.01);
    assert_near(volume_of(s), 1, 0.02);
    assert_below(nodes.at[17 * 4 + 8].y, 1.2); /* an arc, and not a straight line */
}

TEST(physical_in_betweens_keep_volume_and_linear_ones_do_not) {
    const char *poses[] = {ARCH, "kn.twist { angle = 225, axis = { 1, 0, 0 } }"};
    for (size_t i = 0; i < 2 * COUNT_OF(poses); i++) {
        vec_list key = posed(poses[i / 2]);
        double key_volume = tets_volume(&(tet_mesh){key, bar().tets}), loss = 0;
        session s = open_bar(
            "",
            TEXT(ELASTIC ", follow = 1, keyframes = { { time = 1, pose = %s }, between = '%s' }",
                 poses[i / 2], i % 2 ? "linear" : "physical"));
        for (int step = 0; step < 60; step++) {
            advance(s, 1);
            loss = greater(loss, greater(volume_of(s) - greater(key_volume, 1),
                                         lesser(key_volume, 1) - volume_of(s)));
        }
        assert_below(shape_distance(nodes_of(s), key), 1e-4);
        if (i % 2) assert_above(loss, 0.2);
        else assert_below(loss, 0.03);
    }
}

static session open_arch(const char *material, double follow) {
    return open_bar("", TEXT("%s, follow = %g, keyframes = { { time = 0.5, pose = " ARCH " } }",
                             material, follow));
}

TEST(follow_runs_from_lagging_to_exact_on_both_materials) {
    const char *materials[] = {ELASTIC, SOFT};
    vec_list key = posed(ARCH);
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session bars[] = {open_arch(materials[i], 0), open_arch(materials[i], 0.7),
                          open_arch(materials[i], 1)};
        vec center = center_of(bars[0]);
        double lags[2] = {0};
        for (int step = 0; step < 30; step++) {
            for (int k = 0; k < 3; k++) advance(bars[k], 1);
            for (int k = 0; k < 2; k++)
                lags[k] += shape_distance(nodes_of(bars[k]), nodes_of(bars[2]));
        }
        assert_between(lags[1], 0.02 * lags[0], 0.6 * lags[0]);
        assert_below(shape_distance(nodes_of(bars[2]), key), 1e-4);
        advance(bars[0], 900);
        assert_below(shape_distance(nodes_of(bars[0]), key), 5e-3);
        assert_below(distance(center_of(bars[0]), center), 1e-3);
    }
}

TEST(keys_ease_loop_and_keep_to_pins) {
    const char *keys = "follow = 1, pins = { function(x) return x == 0 end }, keyframes = { loop = "
                       "2, { time = 1, pose = " ARCH " } }";
    vec_list key = posed(ARCH), rest = bar().nodes;
    session s = open_bar("gravity = { 0, -9, 0 }", keys);
    advance(s, 1);
    assert_below(farthest_apart(nodes_of(s), rest), 0.02);
    for (int half = 0; half < 4; half++) {
        advance(s, half ? 60 : 59);
        assert_below(farthest_apart(nodes_of(s), half % 2 ? rest : key), 0.02);
    }
    assert_below(farthest_apart(nodes_of(open_bar("", TEXT("%s, time_offset = 3", keys))), key),
                 0.02);
}

TEST(muscles_act_within_a_key) {
    const char *materials[] = {ELASTIC, SOFT};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_bar("", TEXT("%s, keyframes = { { time = 0, pose = function(x, y, z) "
                                      "return -y, 1.5 * x, z end } },"
                                      "muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = "
                                      "kn.graph { along = { { 0, 0.8 } } } } }",
                                      materials[i]));
        advance(s, 300);
        vec_list nodes = nodes_of(s);
        assert_near(distance(nodes.at[0], nodes.at[16]), 4 * 1.5 * 0.8, 0.02);
        assert_near(volume_of(s), 1.2, 0.01);
    }
}

/* Run, export a frame, edit it, name it as a key, and run again. */
TEST(an_edited_frame_comes_back_as_a_key) {
    const char *body = "shape = kn.capsule { radius = 0.3, length = 2 }, vertices = 600, cage = "
                       "kn.fit { nodes = 150 },"
                       "position = { 5, 0, 0 }, spin = { 300, 0, 100 }, " ELASTIC;
    session s = open_body("", body);
    assert_int_equal(knead("run scene.lua --steps 20 -o frame.obj").status, 0);
    assert_int_equal(
        run_shell("awk '$1 == \"v\" { $2 += 0.4 * $3 * $3 } { print }' frame.obj >edited.obj")
            .status,
        0);
    advance(s, 20);
    vec_list wanted = surface_of(s).points;
    for (uint32_t i = 0; i < wanted.count; i++)
        wanted.at[i].x += 0.4 * wanted.at[i].y * wanted.at[i].y;
    assert_above(shape_distance(surface_of(s).points, wanted), 0.1);
    s = open_body("", TEXT("%s, follow = 1, keyframes = { { time = 0.5, pose = kn.sculpt { file = "
                           "'edited.obj' } } }",
                           body));
    advance(s, 30);
    assert_below(shape_distance(surface_of(s).points, wanted), 0.01);
}

TEST(a_sculpt_may_be_in_the_units_of_the_shapes_file) {
    mesh m = box_mesh(4, xyz(100, 300, 100));
    write_obj_file("a.obj", &m);
    for (uint32_t i = 0; i < m.points.count; i++) m.points.at[i].y *= 1.2;
    write_obj_file("b.obj", &m);
    session s = open_body("", "shape = kn.mesh { file = 'a.obj', size = 3, up = 'z' }, cage = "
                              "kn.fit { nodes = 100 }, start = kn.sculpt { file = 'b.obj' }");
    assert_below(distance(box_size(bounds_of(surface_of(s).points)), xyz(1, 1, 3.6)), 0.02);
}

TEST(a_sculpt_in_unclear_units_is_refused) {
    mesh m = box_mesh(2, all(2));
    write_obj_file("a.obj", &m);
    m = box_mesh(2, all(1.5));
    write_obj_file("b.obj", &m);
    assert_says(
        bake_error(one_body(
            "",
            "shape = kn.mesh { file = 'a.obj', size = 1 }, start = kn.sculpt { file = 'b.obj' }")),
        "or scale = 0.5");
    assert_says(knead("run scene.lua -o a.obj").err, "are unclear");
    write_text("scene.lua",
               one_body("", "shape = kn.mesh { file = 'a.obj' }, cage = kn.fit { nodes = 30 }"));
    assert_says(knead("run scene.lua -o ./a.obj").err, "the scene reads this file");
}

TEST(a_turned_body_has_its_keys_as_they_were_posed) {
    const char *shear = "function(x, y, z) return x + 2 * y, 0.5 * y, z end";
    session s =
        open_bar("", TEXT("follow = 1, keyframes = { { time = 0.5, pose = %s } }, trajectory = { { "
                          "time = 0, position = { 0, 0, 0 }, rotation = { 0, 0, 0 } } }",
                          shear));
    advance(s, 40);
    assert_below(length(motion_between(posed(shear), nodes_of(s)).rotation.axis), 1e-4);
}

TEST(an_exact_shape_stands_on_the_ground) {
    const char *materials[] = {ELASTIC, SOFT};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_bar(
            "gravity = { 0, -9.81, 0 }, colliders = { kn.ground {} }",
            TEXT("%s, follow = 1, keyframes = { { time = 0, pose = " ARCH " } },"
                 "rotation = { 0, 0, 90 }, position = { 0, 0.1, 0 }, velocity = { 0.5, 0, 0 }, ",
                 materials[i]));
        vec_list start = nodes_of(s);
        advance(s, 240);
        assert_below(shape_distance(nodes_of(s), start), 0.01);
        assert_near(bounds_of(nodes_of(s)).low.y, 0, 0.005);
        assert_below(length(velocity_of(s)), 0.05);
    }
}

TEST(mistakes_name_their_key) {
    write_tile();
    const char *cases[][2] = {
        {"keyframes = { { time = 2 }, { time = 1 } }", "key 2 is at 1 s, no later than key 1"},
        {"keyframes = { { time = 1 }, { tim = 2 } }",
         "key[2] has an unknown field 'tim'; did you mean 'time'?"},
        {"keyframes = { { time = 3 }, loop = 2 }", "loop ends before key 1"},
        {"keyframes = { { time = 2, pose = " ARCH " }, loop = 2 }", "differs from its start"},
        {"keyframes = { { time = 1 }, { time = 2, pose = function(x, y, z) return -x, y, z end } }",
         "scene.lua:3: key 2 (at 2 s) turns 384 of the 384 tets inside out"},
        {"keyframes = { { time = 1, pose = kn.sculpt { file = 'tile.obj' } } }",
         "key 1 (at 1 s): 'tile.obj' has 4 vertices, but the body has 138"},
        {"keyframes = { { time = 1, pose = function() end } }", "key 1 (at 1 s)"},
        {"keyframes = { { time = 1, pose = kn.drag { { from = { 9, 9, 9 } } } } }",
         "key 1 (at 1 s): point 1"},
        {"start = kn.drag { { from = { 0, 3.5, 0 } } }", "is 3 m outside"},
        {"start = kn.bend", "write kn.bend { ... }"},
        {"start = kn.bend { angle = 9, from = 2 }", "starts beyond the body"},
        {"follow = 1", "nothing to follow"},
        {"trajectory = { { time = 1 } }", "key 1 has only a time"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(bake_error(one_body("", bar_with(cases[i][0]))), cases[i][1]);
}

TEST(a_trajectory_passes_smoothly_through_its_keys) {
    const char *materials[] = {ELASTIC, SOFT};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s =
            open_bar("gravity = { 0, -9, 0 }",
                     TEXT("%s, position = { 7, 0, 0 }, rotation = { 0, 30, 0 }, trajectory = {"
                          "{ time = 0, position = { 0, 0, 0 }, rotation = { 0, 0, 0 } }, { time = "
                          "1, position = { 1, 1, 0 }, rotation = { 270, 0, 0 } },"
                          "{ time = 2, position = { 2, 0, 0 }, rotation = { 540, 0, 0 } } }",
                          materials[i]));
        assert_below(length(center_of(s)), 1e-5);
        advance(s, 20);
        quat turn = motion_between(bar().nodes, nodes_of(s)).rotation;
        assert_below(distance(rotate(turn, unit_axis(1)), unit_axis(2)), 0.01);
        advance(s, 40);
        assert_below(distance(center_of(s), xyz(1, 1, 0)), 1e-5);
        assert_below(distance(velocity_of(s), xyz(1, 0, 0)), 0.05);
        advance(s, 100);
        assert_below(distance(center_of(s), xyz(2, 0, 0)), 1e-5);
    }
}

/* At a strength of 0.5 the spring's rate is 20 rad/s. */
TEST(a_trajectory_may_be_a_spring_or_let_go_or_loop) {
    session s = open_bar("gravity = { 0, -8, 0 }",
                         "trajectory = { { time = 0, position = { 0, 0, 0 } }, strength = 0.5 }");
    advance(s, 120);
    assert_near(center_of(s).y, -8.0 / 400, 1e-4);
    s = open_bar("", "trajectory = { { time = 1, position = { 5, 0.25, 0.25 } }, release = true }");
    advance(s, 120);
    assert_near(center_of(s).x, 8, 1e-3);
    s = open_bar("", "trajectory = { { time = 1, position = { 5, 0, 0 } }, loop = 2 }");
    advance(s, 180);
    assert_below(distance(center_of(s), xyz(5, 0, 0)), 1e-5);
}

TEST(a_held_path_is_the_one_without_keyframes) {
    const char *world = "gravity = { 0, -9, 0 }, colliders = { kn.ground {} }, duration = 1";
    const char *thrown = "material = kn.elastic { young = 1e6 }, position = { 0, 1, 0 }, velocity "
                         "= { 1, 0, 0 }, spin = { 0, 30, 20 }";
    const char *keys =
        "keyframes = { { time = 0.4, pose = kn.taper { ratio = 0.5, axis = { 1, 0, 0 } } } }";
    session plain = open_bar(world, thrown), loose = open_bar(world, TEXT("%s, %s", thrown, keys));
    session held = open_bar(
        world, TEXT("%s, %s, trajectory = { hold = true, { time = 1, position = { 0, 2, 0 } } }",
                    thrown, keys));
    advance(plain, 60);
    advance(loose, 60);
    advance(held, 60);
    assert_above(distance(center_of(loose), center_of(plain)), 0.02);
    assert_below(distance(center_of(held), add(center_of(plain), xyz(0, 2, 0))), 1e-4);
    assert_below(length(motion_between(nodes_of(plain), nodes_of(held)).rotation.axis), 0.02);
}

TEST(an_upright_body_falls_and_turns_freely) {
    const char *fields[] = {"upright = true", "{ time = 0, rotation = { 0, 0, 0 } }"};
    for (int i = 0; i < 2; i++) {
        session s =
            open_body("gravity = { 0, -1, 0 }",
                      TEXT("shape = kn.box { size = { 1, 1, 1 } }, vertices = 100, cage = "
                           "kn.lattice { cells = { 2, 2, 2 } },"
                           "velocity = { 1, 0, 0 }, spin = { 0, 45, 0 }, trajectory = { %s }",
                           fields[i]));
        for (int step = 0; step < 60; step++) {
            kn_body_apply_node_force(s.world, s.body, 0, (float[]){0, 30, 0});
            kn_body_apply_force(s.world, s.body, (float[]){0, -30, 0});
            advance(s, 1);
        }
        assert_near(distance(center_of(s), xyz(1, -0.5, 0)), 0, 0.02);
        vec size = box_size(bounds_of(nodes_of(s)));
        assert_near(size.y, 1, 0.03);
        assert_near(size.x, i ? 1 : sqrt(2), 0.04);
    }
}

RUN_TESTS(CASE(an_upright_body_falls_and_turns_freely), CASE(a_sculpt_in_unclear_units_is_refused),
          CASE(a_turned_body_has_its_keys_as_they_were_posed),
          CASE(an_exact_shape_stands_on_the_ground), CASE(helpers_have_their_closed_forms),
          CASE(a_drag_bends_what_it_does_not_hold),
          CASE(physical_in_betweens_keep_volume_and_linear_ones_do_not),
          CASE(follow_runs_from_lagging_to_exact_on_both_materials),
          CASE(keys_ease_loop_and_keep_to_pins), CASE(muscles_act_within_a_key),
          CASE(an_edited_frame_comes_back_as_a_key),
          CASE(a_sculpt_may_be_in_the_units_of_the_shapes_file), CASE(mistakes_name_their_key),
          CASE(a_trajectory_passes_smoothly_through_its_keys),
          CASE(a_trajectory_may_be_a_spring_or_let_go_or_loop),
          CASE(a_held_path_is_the_one_without_keyframes))
