/* Flesh on a skeleton: the animation stays the artist's, and the flesh obeys its spring. */
#include "support/arm.h"
#include "support/crowds.h"
#include "support/drafts.h"
#include "support/models.h"
#include "support/shell.h"
#include "support/testing.h"

#include <stdlib.h>

#define CAGE "cage = kn.lattice { cells = { 8, 2, 2 } }"
#define FALLING "gravity = { 0, -9.81, 0 }"

static const char *arm(const char *fields) {
    return TEXT("%s, " CAGE ", %s", write_arm("arm.gltf", 5), fields);
}

static session open_arm(const char *fields) {
    return open_body(FALLING, arm(fields));
}

static vec_list rest_points(void) {
    return surface_of(open_arm("animation = false")).points;
}

static double miss(session s, vec_list rest, arm_pose pose) {
    vec_list points = surface_of(s).points;
    double worst = 0;
    for (uint32_t i = 0; i < rest.count; i++)
        worst = greater(worst, distance(points.at[i], skin_arm(rest.at[i], pose)));
    return worst;
}

static double miss_after(const char *fields, int steps, arm_pose pose) {
    session s = open_arm(fields);
    advance(s, steps);
    return miss(s, rest_points(), pose);
}

#define ASSERT_PLAYS(animation, steps, ...)                                                        \
    assert_below(miss_after("follow = 1, animation = " animation, steps, (arm_pose){__VA_ARGS__}), \
                 1e-5)

TEST(every_interpolation_is_skinned_exactly) {
    ASSERT_PLAYS("kn.clip {}", 20, .bend = PI / 6);
    ASSERT_PLAYS("kn.clip { name = 'Snap' }", 29, .bend = 0);
    ASSERT_PLAYS("kn.clip { name = 'Snap' }", 31, .bend = PI / 2);
    ASSERT_PLAYS("kn.clip { name = 'Ease' }", 15, .slide = 3.0 / 16 - 2.0 / 64);
    ASSERT_PLAYS("kn.clip { name = 'Swell' }", 45, .swell = 0.75);
}

TEST(clips_loop_hold_travel_and_fade) {
    ASSERT_PLAYS("kn.clip { name = 'Slide' }", 75, .slide = 0.25);
    ASSERT_PLAYS("kn.clip { name = 'Slide', loop = false }", 75, .slide = 1);
    ASSERT_PLAYS("kn.clip { name = 'Slide', travel = true, speed = 2 }", 75, .slide = 2.5);
    ASSERT_PLAYS("{ kn.clip { name = 'Slide', loop = false }, kn.clip { name = 'Bend' } }", 90,
                 .slide = 1, .bend = PI / 4);
    ASSERT_PLAYS(
        "{ kn.clip { name = 'Bend', loop = false }, kn.clip { name = 'Swell', fade = 1 } }", 90,
        .bend = PI / 4, .swell = 0.25);
}

TEST(a_clip_may_come_from_a_file_with_no_mesh) {
    gltf_draft d = {0};
    add_accessor(&d, "SCALAR", "f 0 1", "");
    add_accessor(&d, "VEC4", "f 0 0 0 1 0 0 -0.70710678 0.70710678", "");
    write_gltf(&d, "moves.gltf",
               "'scenes':[{'nodes':[1]}],'nodes':[{'name':'Lower','translation':[1,0.25,0.25]},"
               "{'name':'Upper','children':[0]}],'animations':[{'name':'Droop','channels':[{"
               "'sampler':0,'target':{'node':0,'path':'rotation'}}],'samplers':[{'input':0,"
               "'output':1}]}]");
    ASSERT_PLAYS("kn.clip { file = 'moves.gltf' }", 30, .bend = -PI / 4);
}

/* It is in centimetres under a turned node, and its bones lie along their own Y. */
TEST(a_clip_is_carried_over_from_other_axes_and_units) {
    gltf_draft d = {0};
    add_accessor(&d, "SCALAR", "f 0 1", "");
    add_accessor(&d, "VEC4", "f 0 0 0 1 0 0 0.70710678 0.70710678", "");
    add_accessor(&d, "VEC3", "f 0 0 0 0 0 100", "");
    write_gltf(&d, "moves.gltf",
               "'scenes':[{'nodes':[0]}],'nodes':[{'name':'Stage','children':[1],"
               "'rotation':[0,0,-0.70710678,0.70710678]},{'name':'rig:Upper','children':[2]},"
               "{'name':'rig:Lower','translation':[-25,100,25]}],'animations':[{'channels':["
               "{'sampler':0,'target':{'node':2,'path':'rotation'}},"
               "{'sampler':1,'target':{'node':1,'path':'translation'}}],"
               "'samplers':[{'input':0,'output':1},{'input':0,'output':2}]}]");
    ASSERT_PLAYS("kn.clip { file = 'moves.gltf' }", 30, .bend = PI / 4, .slide = 0.5);
}

TEST(a_held_pose_does_not_sag_and_a_steady_speed_bends_nothing) {
    const char *materials[] = {"kn.soft {}", "kn.elastic {}"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        const char *loose = TEXT("follow = 0.3, material = %s, animation = kn.clip", materials[i]);
        assert_below(miss_after(TEXT("%s { name = 'Bend', loop = false }", loose), 420,
                                (arm_pose){.bend = PI / 2}),
                     2e-3);
        assert_below(miss_after(TEXT("%s { name = 'Slide', travel = true, speed = 4 }", loose), 90,
                                (arm_pose){.slide = 6}),
                     1e-4);
    }
}

/* The whole arm stops from 0.1 m/s, so no material is strained, and each node is a damped spring.
 */
TEST(flesh_swings_on_as_its_spring_says) {
    const double rate = 20, damping = 0.18, ringing = rate * sqrt(1 - damping * damping);
    session s = open_arm("follow = 0.5, max_distance = 9, material = kn.soft { substeps = 32 },"
                         "animation = kn.clip { name = 'Slide', loop = false, speed = 0.1 }");
    advance(s, 600);
    for (int step = 1; step < 40; step++) {
        advance(s, 1);
        double t = step / 60.0,
               expected = 0.1 / ringing * exp(-damping * rate * t) * sin(ringing * t);
        assert_near(center_of(s).z - 1.25, expected, 2e-4);
    }
}

/* The farthest that the vertices at one end stray, while it sways. */
static double wobble_at(double x, const char *fields) {
    vec_list rest = rest_points();
    session s = open_arm(TEXT("animation = kn.clip { name = 'Sway', speed = 3 }, %s", fields));
    double worst = 0;
    for (int step = 1; step <= 60; step++) {
        advance(s, 1);
        vec_list points = surface_of(s).points;
        arm_pose pose = {.slide = 0.02 * (10 - abs(step % 20 - 10))};
        for (uint32_t i = 0; i < rest.count; i++)
            if (fabs(rest.at[i].x - x) < 0.01)
                worst = greater(worst, distance(points.at[i], skin_arm(rest.at[i], pose)));
    }
    return worst;
}

TEST(follow_is_a_field_and_the_distance_has_a_limit) {
    const char *fields[] = {"follow = kn.by_bone { { 'Lower', 0.3 }, otherwise = 1 }",
                            "follow = function(x) return x < 1 and 1 or 0.3 end"};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        assert_below(wobble_at(0, fields[i]), 1e-5);
        assert_above(wobble_at(2, fields[i]), 0.03);
    }
    assert_between(wobble_at(2, "follow = 0.1, max_distance = 0.01"), 0.005, 0.0101);
}

TEST(a_head_is_hard_and_a_belly_is_not) {
    const char *pig = "shape = kn.mesh { file = 'piglet.glb' }, animation = kn.clip { name = "
                      "'Trot', travel = true }";
    run_shell("cp \"$ROOT/scenes/models/piglet.glb\" .");
    session fleshy = open_body("", pig), skinned = open_body("", TEXT("%s, follow = 1", pig));
    double snout = 0, most = 0;
    for (int step = 0; step < 40; step++) {
        advance(fleshy, 1);
        advance(skinned, 1);
        vec_list got = surface_of(fleshy).points, exact = surface_of(skinned).points;
        box b = bounds_of(exact);
        for (uint32_t i = 0; i < got.count; i++) {
            double stray = distance(got.at[i], exact.at[i]) / box_size(b).z;
            most = greater(stray, most);
            if (exact.at[i].z > b.high.z - 0.1 * box_size(b).z) snout = greater(stray, snout);
        }
    }
    assert_below(snout, 1e-3);
    assert_above(most, 0.02);
}

TEST(a_body_that_hangs_from_its_head_is_flesh) {
    const char *fields = arm("animation = kn.clip { name = 'Sway', speed = 3 }");
    session plain = open_body("", fields);
    assert_int_equal(run_shell("grep -q Upper arm.gltf && sed -i s/Upper/Head/ arm.gltf").status,
                     0);
    session headed = open_body("", fields);
    advance(plain, 30);
    advance(headed, 30);
    assert_near(farthest_apart(nodes_of(plain), nodes_of(headed)), 0, 0);
}

TEST(keyframes_follow_a_field_too) {
    session s = open_body(
        FALLING,
        "shape = kn.box { size = { 2, 0.5, 0.5 } }, vertices = 100, " CAGE ","
        "pins = { function(x) return math.abs(x) < 0.01 end }, keyframes = { { time = 1 } },"
        "material = kn.elastic { young = 1e5, damping = { mass = 9 } },"
        "follow = function(x) return x < 0 and 1 or 0 end");
    vec_list before = nodes_of(s);
    advance(s, 120);
    vec_list after = nodes_of(s);
    double sag[2] = {0};
    for (uint32_t i = 0; i < before.count; i++) {
        double *side = &sag[before.at[i].x > 0];
        *side = greater(*side, distance(before.at[i], after.at[i]));
    }
    assert_above(sag[1], 0.1);
    assert_below(sag[0], sag[1] / 2);
}

TEST(a_joint_works_a_muscle) {
    const char *fields = "follow = 0.2, animation = kn.clip { name = 'Bend', loop = false },"
                         "muscles = { kn.muscle { fibers = { 1, 0, 0 },"
                         "graph = kn.graph { along = { { 0, 0.8 } } },"
                         "joint = { bone = 'Lower', angles = { %d, %d } } } }";
    arm_pose bent = {.bend = PI / 2};
    assert_below(miss_after(TEXT(fields, 100, 120), 400, bent), 2e-3);
    double half = miss_after(TEXT(fields, 0, 180), 400, bent);
    assert_between(half / miss_after(TEXT(fields, 0, 90), 400, bent), 0.4, 0.7);
}

TEST(a_character_pushes_a_body_and_is_dented) {
    vec_list rest = rest_points();
    session s = open_crowd(
        WEIGHTLESS, TEXT("kn.body { %s }, %s",
                         arm("follow = 0.6, animation = kn.clip { name = 'Slide', travel = true }"),
                         block("position = { 1, 0, 0.9 }")));
    double dent = 0;
    for (int step = 1; step <= 90; step++) {
        advance(s, 1);
        dent = greater(dent, miss(s, rest, (arm_pose){.slide = step / 60.0}));
    }
    assert_between(dent, 0.005, 0.16);
    assert_between(velocity_of(body_at(s, 1)).z, 0.98, 2); /* from no bounce to a perfect one */
}

TEST(flesh_that_snags_on_a_wall_keeps_its_distance) {
    vec_list rest = rest_points();
    session s = open_body("colliders = { kn.collider { shape = kn.box { size = { 0.3, 3, 0.3 } }, "
                          "position = { 1, 0, 1 } } }",
                          arm("follow = 0.4, max_distance = 0.1, animation = kn.clip { name = "
                              "'Slide', travel = true }"));
    double worst = 0;
    for (int step = 1; step <= 180; step++) {
        advance(s, 1);
        worst = greater(worst, miss(s, rest, (arm_pose){.slide = step / 60.0}));
    }
    assert_between(worst, 0.05, 0.101);
}

TEST(a_pin_rides_on_a_bone_or_a_collider) {
    const char *tag = "shape = kn.box { size = { 0.2, 0.2, 0.2 }, position = { 3, 0.25, 0.25 } },"
                      "vertices = 100, cage = kn.lattice { cells = { 1, 1, 1 } }, pins = { kn.pin {"
                      "where = function() return true end, %s } }";
    session s = open_crowd(
        "colliders = { kn.collider { name = 'cart', shape = kn.sphere { radius = 0.1 },"
        "position = { 0, 9, 0 }, path = { { time = 1, position = { 0, 9, 2 } } } } }",
        TEXT("kn.body { name = 'arm', %s }, kn.body { %s }, kn.body { %s, collides = false }",
             arm("animation = kn.clip { loop = false }"), TEXT(tag, "on = 'arm', bone = 'Lower'"),
             TEXT(tag, "on = 'cart'")));
    advance(s, 70);
    assert_below(distance(center_of(body_at(s, 1)), xyz(1, 2.25, 0.25)), 1e-4);
    assert_below(distance(center_of(body_at(s, 2)), xyz(3, 0.25, 2.25)), 1e-4);
}

/* Two legs, 2 cm apart, that hang from one hip. */
static void write_legs(void) {
    mesh legs = {0}, leg = box_mesh(3, xyz(0.2, 1, 0.2));
    add_moved(&legs, leg, xyz(-0.21, 0, 0));
    add_moved(&legs, leg, xyz(0.01, 0, 0));
    const char *places = "f", *joints = "b", *weights = "f", *corners = "i";
    for (uint32_t i = 0; i < legs.points.count; i++) {
        vec p = legs.points.at[i];
        places = TEXT("%s %g %g %g", places, p.x, p.y, p.z);
        joints = TEXT("%s %d 0 0 0", joints, p.y > 0.9 ? 0 : p.x < 0 ? 1 : 2);
        weights = TEXT("%s 1 0 0 0", weights);
    }
    for (uint32_t i = 0; i < 3 * legs.triangles.count; i++)
        corners = TEXT("%s %u", corners, legs.triangles.at[i / 3].corner[i % 3]);
    gltf_draft d = {0};
    add_accessor(&d, "VEC3", places, "");
    add_accessor(&d, "VEC4", joints, "");
    add_accessor(&d, "VEC4", weights, "");
    add_accessor(&d, "SCALAR", corners, "");
    write_gltf(&d, "legs.gltf",
               "'scenes':[{'nodes':[0,1]}],'nodes':[{'mesh':0,'skin':0},{'name':'Hip','children':"
               "[2,3]},{'name':'Left'},{'name':'Right'}],'skins':[{'joints':[1,2,3]}],'meshes':[{"
               "'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2},"
               "'indices':3}]}]");
}

TEST(close_legs_share_no_node) {
    write_legs();
    session s = open_body("", "shape = kn.mesh { file = 'legs.gltf' }, animation = 'host',"
                              "cage = kn.fit { nodes = 200 }");
    vec_list points = surface_of(s).points;
    int *sides = NEW(bench_memory, int, s.info->node_count), checked = 0;
    for (uint32_t i = 0; i < points.count; i++)
        for (int k = 0; k < 4 && points.at[i].y < 0.1; k++, checked++) {
            int *side = &sides[s.info->embedding[i].nodes[k]];
            *side |= points.at[i].x < 0 ? 1 : 2;
            assert_int_not_equal(*side, 3);
        }
    assert_above(checked, 60);
}

TEST(mistakes_are_named) {
    assert_says(bake_error(one_body("", arm("animation = kn.clip { name = 'Slid' }"))), "Slide");
    assert_says(
        bake_error(one_body("", arm("animation = 'host', follow = kn.by_bone { { 'lowr', 0 } }"))),
        "Lower");
    write_text("scene.lua", one_body("", arm("")));
    assert_says(knead("bake scene.lua -o a.knb").err, "kn.clip");
    write_text("scene.lua", one_body("", arm("animation = kn.clip {}")));
    const char *listed = knead("info scene.lua").out;
    assert_says(listed, "Lower");
    assert_says(listed, "Sway");
}

/* Played exactly, the exported clip is the run, with its flesh. */
TEST(an_export_keeps_the_skeleton_and_the_flesh) {
    const char *fields = "follow = 0.4, animation = kn.clip { name = 'Sway', speed = 3 }";
    session run = open_arm(fields);
    write_text("scene.lua", one_body("", arm(fields)));
    assert_int_equal(knead("run scene.lua -o run.glb --steps 60 --tolerance 0.001").status, 0);
    assert_int_equal(knead("run scene.lua -o lap.glb --loop --tolerance 0.001").status, 0);
    const char *again = "shape = kn.mesh { file = '%s' }, " CAGE ", follow = 1,"
                        "animation = kn.clip { name = 'Sway', loop = false }";
    session played = open_body("", TEXT(again, "run.glb")),
            lap = open_body("", TEXT(again, "lap.glb"));
    assert_int_not_equal(kn_model_find_bone(played.model, "Lower"), KN_NONE);
    for (int step = 0; step < 60; step++) {
        assert_below(farthest_apart(surface_of(run).points, surface_of(played).points), 0.0011);
        advance(run, 1);
        advance(played, 1);
    }
    advance(run, 240);
    for (int step = 0; step <= 20; step++) {
        assert_below(farthest_apart(surface_of(run).points, surface_of(lap).points), 0.002);
        advance(run, 1);
        advance(lap, 1);
    }
}

RUN_TESTS(CASE(every_interpolation_is_skinned_exactly), CASE(clips_loop_hold_travel_and_fade),
          CASE(a_clip_may_come_from_a_file_with_no_mesh),
          CASE(a_held_pose_does_not_sag_and_a_steady_speed_bends_nothing),
          CASE(flesh_swings_on_as_its_spring_says),
          CASE(follow_is_a_field_and_the_distance_has_a_limit),
          CASE(a_head_is_hard_and_a_belly_is_not), CASE(a_body_that_hangs_from_its_head_is_flesh),
          CASE(keyframes_follow_a_field_too), CASE(a_joint_works_a_muscle),
          CASE(a_character_pushes_a_body_and_is_dented), CASE(a_pin_rides_on_a_bone_or_a_collider),
          CASE(close_legs_share_no_node), CASE(mistakes_are_named),
          CASE(flesh_that_snags_on_a_wall_keeps_its_distance),
          CASE(a_clip_is_carried_over_from_other_axes_and_units),
          CASE(an_export_keeps_the_skeleton_and_the_flesh))
