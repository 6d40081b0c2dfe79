/* Cloth, held to Peirce's cantilever, to Hooke's law, and to staying out of things. */

#include "support/crowds.h"
#include "support/layers.h"
#include "support/ledger.h"
#include "support/models.h"
#include "support/testing.h"

#define EARTH "gravity = { 0, -9.81, 0 }"
#define LEVEL "shape = kn.sheet { size = { 0.6, 0.6 }, rotation = { -90, 0, 0 } }, vertices = 500, "
#define COARSE "cage = kn.fit { nodes = 625 }, "

/* Heavy elastica by shooting: the angle of the chord of a strip of this many bending lengths. */
static double elastica_droop(double overhang) {
    double low = 0, high = PI / 2, x = 0, y = 0;
    for (int round = 0; round < 40; round++) {
        double angle = (low + high) / 2, curvature = 0, ds = overhang / 4000;
        x = y = 0;
        for (int i = 0; i < 4000; i++) { /* from the tip back to the clamp */
            curvature += (i + 0.5) * ds * cos(angle) * ds;
            angle -= curvature * ds;
            x += cos(angle) * ds;
            y += sin(angle) * ds;
        }
        *(angle > 0 ? &high : &low) = (low + high) / 2;
    }
    return atan2(y, x) * 180 / PI;
}

TEST(a_strip_droops_as_the_heavy_elastica_does) {
    assert_near(elastica_droop(2), 41.5, 0.1); /* as the standard test has it */
    for (int i = 0; i < 2; i++) {
        double overhang = i ? 1.5 : 2, tip[3];
        session s = open_body(
            EARTH, TEXT("shape = kn.sheet { size = { %g, 0.025 }, rotation = { -90, 0, 0 }, "
                        "position = { %g, 0, 0 } },"
                        "vertices = 100, material = kn.cloth { bending_length = 0.05, damping = 20 "
                        "}, pins = { function(x) return x < 1e-4 end },"
                        "probes = { { name = 'tip', point = { %g, 0, 0 } } }",
                        0.05 * overhang + 0.02, 0.025 * overhang - 0.01, 0.05 * overhang));
        advance(s, 90);
        kn_body_read_probe(s.world, s.body, 0, tip);
        assert_near(atan2(-tip[1], tip[0]) * 180 / PI, elastica_droop(overhang), 2.5);
    }
}

static double hanging_stretch(const char *fields) {
    session s = open_body(
        EARTH,
        TEXT(
            "shape = kn.sheet { size = { 0.2, 1 } }, vertices = 100, cage = kn.fit { nodes = 200 },"
            "material = kn.cloth { %s }, pins = { function(_, y) return y > 0.499 end }",
            fields));
    advance(s, 120);
    return box_size(bounds_of(nodes_of(s))).y - 1;
}

TEST(a_hanging_length_stretches_by_hookes_law) {
    assert_near(hanging_stretch("weight = 0.5, stiffness = 300, shear = 0, damping = 20"),
                0.5 * 9.81 / (2 * 300), 3e-4);
    assert_below(hanging_stretch("preset = 'denim', damping = 20"), 0.01);
}

TEST(it_falls_no_faster_than_the_air_lets_it) {
    session s = open_body(EARTH, LEVEL
                          "cage = kn.fit { nodes = 100 }, material = kn.cloth { weight = 0.2 }");
    assert_near(s.info->mass, 0.2 * 0.36, 1e-9);
    advance(s, 60);
    assert_near(velocity_of(s).y, -sqrt(2 * 0.2 * 9.81 / (1.2 * 1.2)), 0.1);
}

TEST(it_drapes_over_a_ball_with_no_layer_through_another) {
    session s = open_body(EARTH ", colliders = { kn.collider { shape = kn.sphere { radius = 0.08 "
                                "}, position = { 0, -0.1, 0 } } }",
                          LEVEL COARSE "material = kn.cloth { preset = 'silk' }");
    for (int i = 0; i < 10; i++) {
        advance(s, 15);
        assert_int_equal(count_crossings(boundary_of(s)), 0);
    }
    vec_list drawn = surface_of(s).points;
    for (uint32_t i = 0; i < drawn.count; i++)
        assert_above(distance(drawn.at[i], xyz(0, -0.1, 0)), 0.08);
    assert_below(bounds_of(drawn).low.y, -0.35);
}

TEST(on_a_fine_mesh_it_stays_outside_and_comes_to_rest) {
    session s = open_body(
        EARTH
        ", colliders = { kn.ground {}, kn.collider { shape = kn.union {"
        "kn.sphere { radius = 0.1 }, kn.torus { radius = 0.11, tube_radius = 0.015 },"
        "kn.sphere { radius = 0.025, position = { 0, 0.11, 0 } } }, position = { 0, 0.1, 0 } } }",
        LEVEL COARSE "material = kn.cloth {}, position = { 0, 0.27, 0 }");
    assert_below(run_until_asleep(s, 10), 10);
    vec_list drawn = surface_of(s).points;
    for (uint32_t i = 0; i < drawn.count; i++) {
        vec p = sub(drawn.at[i], xyz(0, 0.1, 0));
        assert_above(length(p), 0.1);
        assert_above(distance(p, xyz(0, 0.11, 0)), 0.025);
        assert_above(hypot(hypot(p.x, p.z) - 0.11, p.y), 0.015);
    }
    assert_above(bounds_of(drawn).high.y, 0.235);
}

TEST(dropped_on_its_edge_it_folds_on_itself) {
    session s =
        open_body(EARTH ", colliders = { kn.ground {} }",
                  "shape = kn.sheet { size = { 0.3, 0.8 } }, vertices = 100," COARSE
                  "material = kn.cloth {}, position = { 0, 0.42, 0 }, rotation = { 3, 0, 0 }");
    advance(s, 120);
    assert_int_equal(count_crossings(boundary_of(s)), 0);
    assert_between(bounds_of(nodes_of(s)).high.y, 0.008, 0.1);
    assert_above(bounds_of(nodes_of(s)).low.y, 0);
}

TEST(a_hammock_bears_a_jelly_and_a_jelly_bears_a_cloth) {
    session s = open_crowd(
        EARTH, "kn.body { " LEVEL COARSE
               "material = kn.cloth {}, pins = { function(x) return math.abs(x) > 0.29 end } },"
               "kn.body { shape = kn.sphere { radius = 0.05 }, vertices = 300, cage = kn.fit { "
               "nodes = 100 }, position = { 0, 0.1, 0 } }");
    advance(s, 120);
    assert_between(center_of(body_at(s, 1)).y, -0.2, 0.05);
    double mean = 0;
    for (int i = 0; i < 100; i++, advance(s, 1)) {
        float load[3];
        kn_body_read_pin_load(s.world, s.body, 0, load, NULL);
        mean += load[1] / 100;
    }
    assert_near(mean, -9.81 * (s.info->mass + body_at(s, 1).info->mass), 0.4);

    s = open_crowd(ON_GROUND,
                   "kn.body { " LEVEL COARSE "material = kn.cloth {}, position = { 0, 0.25, 0 } },"
                   "kn.body { shape = kn.box { size = { 0.2, 0.2, 0.2 } }, vertices = 300, cage = "
                   "kn.fit { nodes = 100 }, position = { 0, 0.1, 0 } }");
    advance(s, 90);
    vec_list nodes = nodes_of(s);
    box jelly = box_grown(bounds_of(nodes_of(body_at(s, 1))), -0.012);
    for (uint32_t i = 0; i < nodes.count; i++) assert_above(box_gap(&jelly, nodes.at[i]), 1e-12);
    assert_below(bounds_of(nodes).low.y, 0.03);
}

TEST(any_surface_gets_even_triangles_and_is_drawn_as_it_was) {
    mesh ball = ball_mesh(9), bowl = {ball.points};
    for (uint32_t i = 0; i < ball.triangles.count; i++) {
        facet f = facet_at(&ball, i);
        if (facet_center(&f).y < 0.2) PUSH(bench_memory, bowl.triangles, ball.triangles.at[i]);
    }
    mesh_compact(&bowl);
    write_obj_file("bowl.obj", &bowl);
    session s = open_body("", "shape = kn.mesh { file = 'bowl.obj' }, vertices = 100," COARSE
                              "material = kn.cloth {}");
    mesh cage = boundary_of(s);
    assert_near(s.info->node_count, 625, 190);
    assert_near(mesh_area(&cage) / mesh_area(&bowl), 1, 0.03);
    for (uint32_t i = 0; i < cage.triangles.count; i++) {
        facet f = facet_at(&cage, i);
        assert_above(facet_quality(&f), 0.4);
    }
    advance(s, 30);
    assert_below(
        farthest_apart((vec_list){surface_of(s).points.at, bowl.points.count}, bowl.points), 1e-4);
}

TEST(a_weave_keeps_its_thickness_through_a_fold) {
    session s = open_body(EARTH, "shape = kn.weave { threads = { 12, 12 }, detail = 1, warp = { "
                                 "diameter = 0.004, spacing = 0.02 },"
                                 "rotation = { -90, 0, 0 } }, material = kn.cloth { damping = 10 "
                                 "}, pins = { function(x) return x < -0.05 end }");
    advance(s, 60);
    mesh cage = boundary_of(s);
    mesh_index index = index_mesh(bench_memory, &cage);
    vec_list drawn = surface_of(s).points;
    double farthest = 0;
    for (uint32_t i = 0; i < drawn.count; i++)
        farthest = greater(nearest_on_mesh(&index, drawn.at[i], INFINITY).distance, farthest);
    assert_below(bounds_of(drawn).low.y, -0.14);
    assert_near(farthest, 0.004, 0.0008);
}

TEST(what_cloth_cannot_have_is_named) {
    assert_says(bake_error(one_body("", LEVEL "material = kn.cloth {}, gait = kn.gait { forward = "
                                              "{ 1, 0, 0 }, file = 'a.gait.lua' }")),
                "gait cannot go with kn.cloth");
    assert_says(bake_error(one_body("", LEVEL "material = kn.cloth { stiffness = 1e8 }")),
                "lower its stiffness");
    assert_says(bake_error(one_body("", LEVEL "material = kn.cloth {}, gas = {}")),
                "the cloth is open near");
}

RUN_TESTS(CASE(a_strip_droops_as_the_heavy_elastica_does),
          CASE(a_hanging_length_stretches_by_hookes_law),
          CASE(it_falls_no_faster_than_the_air_lets_it),
          CASE(it_drapes_over_a_ball_with_no_layer_through_another),
          CASE(on_a_fine_mesh_it_stays_outside_and_comes_to_rest),
          CASE(dropped_on_its_edge_it_folds_on_itself),
          CASE(a_hammock_bears_a_jelly_and_a_jelly_bears_a_cloth),
          CASE(any_surface_gets_even_triangles_and_is_drawn_as_it_was),
          CASE(a_weave_keeps_its_thickness_through_a_fold), CASE(what_cloth_cannot_have_is_named))
