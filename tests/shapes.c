/* Drawn meshes of the built-in shapes, against their volumes and boxes. */
#include "geometry/weld.h"
#include "support/testing.h"

static session open_shape(const char *shape) {
    return open_body("", TEXT("shape = %s, vertices = 3000, cage = kn.fit { nodes = 80 }", shape));
}

TEST(each_has_its_volume_and_size) {
    const double ball = 4.0 / 3 * PI, lens = PI * (4 + 1) / 12;
    const struct {
        const char *shape;
        double volume;
        vec size;
    } cases[] = {
        {"kn.sphere { radius = 2 }", 8 * ball, all(4)},
        {"kn.ellipsoid { radii = { 3, 1, 2 } }", 6 * ball, xyz(6, 2, 4)},
        {"kn.box { size = { 1, 2, 3 } }", 6, xyz(1, 2, 3)},
        {"kn.box { size = { 3, 3, 3 }, round = 1 }", 1 + 6 + 3 * PI + ball, all(3)},
        {"kn.capsule { radius = 1, length = 5 }", 3 * PI + ball, xyz(2, 5, 2)},
        {"kn.cylinder { radius = 1, length = 3 }", 3 * PI, xyz(2, 3, 2)},
        {"kn.torus { radius = 2, tube_radius = 0.5 }", PI * PI, xyz(5, 1, 5)},
        {"kn.lathe { profile = { { 0, 0 }, { 1, 0 }, { 0.5, 2 }, { 0, 2 } } }", PI * 2 * 1.75 / 3,
         all(2)},
        {"kn.lathe { profile = { { 1, 0 }, { 2, 0 }, { 2, 1 }, { 1, 1 } } }", 3 * PI, xyz(4, 1, 4)},
        {"kn.tube { path = { { 0, 0, 0 }, { 1, 0, 0 }, { 4, 0, 0 } }, radius = 1 }", 4 * PI + ball,
         xyz(6, 2, 2)},
        {"kn.sphere { radius = 1, scale = { -1, 2, 3 }, rotation = { 0, 0, 90 } }", 6 * ball,
         xyz(4, 2, 6)},
        {"kn.union { kn.sphere { radius = 1 }, kn.sphere { radius = 1, position = { 1, 0, 0 } } }",
         2 * ball - lens, xyz(3, 2, 2)},
        {"kn.intersect { kn.sphere { radius = 1 }, kn.sphere { radius = 1, position = { 1, 0, 0 } "
         "} }",
         lens, xyz(1, sqrt(3), sqrt(3))},
        {"kn.subtract { kn.box { size = { 3, 3, 3 } }, kn.cylinder { radius = 1, length = 9 } }",
         27 - 3 * PI, all(3)},
        {"kn.subtract { kn.sphere { radius = 1 }, kn.sphere { radius = 0.7 } }", (1 - 0.343) * ball,
         all(2)},
        {"kn.transform { kn.box { size = { 1, 2, 3 } }, scale = 1e-3 }", 6e-9,
         xyz(1e-3, 2e-3, 3e-3)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesh m = surface_of(open_shape(cases[i].shape));
        assert_near(mesh_volume(&m) / cases[i].volume, 1, 0.015);
        assert_below(distance(box_size(bounds_of(m.points)), cases[i].size),
                     0.01 * length(cases[i].size));
    }
}

TEST(a_curved_outline_through_a_circle_is_a_ball) {
    mesh m = surface_of(
        open_shape("kn.lathe { curved = true, profile = (function() local p = {} for i = 0, 8 do "
                   "p[i + 1] = { math.sin(i * math.pi / 8), math.cos(i * math.pi / 8) } end return "
                   "p end)() }"));
    for (uint32_t i = 0; i < m.points.count; i++) assert_near(length(m.points.at[i]), 1, 0.002);
}

TEST(a_tube_tapers_along_its_path) {
    mesh m = surface_of(
        open_shape("kn.tube { path = { { 0, 0, 0 }, { 0, 10, 0 } }, radius = { 1, 0.5 } }"));
    for (const vec *p = m.points.at; p < m.points.at + m.points.count; p++)
        if (p->y > 1 && p->y < 9) assert_near(hypot(p->x, p->z), 1 - 0.05 * p->y, 0.005);
}

TEST(a_smooth_union_fills_only_the_crease) {
    const char *pair = "kn.union { kn.sphere { radius = 1 }, kn.sphere { radius = 1, position = { "
                       "1.8, 0, 0 } }, smooth = %g }";
    mesh sharp = surface_of(open_shape(TEXT(pair, 0.0))),
         blended = surface_of(open_shape(TEXT(pair, 0.5)));
    assert_above(mesh_volume(&blended), mesh_volume(&sharp) + 0.02);
    for (const vec *p = blended.points.at; p < blended.points.at + blended.points.count; p++)
        if (p->x < 0.3) assert_near(length(*p), 1, 1e-3);
}

TEST(a_box_has_sharp_edges_and_flat_shading) {
    session s = open_shape("kn.box { size = { 2, 2, 2 } }");
    mesh m = surface_of(s);
    const vec *normals = normals_of(s);
    assert_near(mesh_area(&m), 24, 0.03);
    for (uint32_t i = 0; i < m.triangles.count; i++) {
        facet f = facet_at(&m, i);
        if (length(facet_area(&f)) < 1e-4) continue;
        for (int k = 0; k < 3; k++)
            assert_above(dot(normals[m.triangles.at[i].corner[k]], normalize(facet_area(&f))),
                         0.97);
    }
}

TEST(normals_follow_a_stretch) {
    session s = open_body(
        "", "shape = kn.sphere { radius = 1 }, start = function(x, y, z) return 2 * y, z, x end");
    mesh m = surface_of(s);
    const vec *normals = normals_of(s);
    for (uint32_t i = 0; i < m.points.count; i++) {
        vec p = m.points.at[i];
        assert_near(length(xyz(p.x / 2, p.y, p.z)), 1, 1e-3);
        assert_below(distance(normals[i], normalize(xyz(p.x / 4, p.y, p.z))), 2e-3);
    }
}

TEST(a_part_keeps_its_colour_over_the_bodys) {
    session s = open_body(
        "", "color = function() return 0, 0, 1 end, shape = kn.union { kn.sphere { radius = 1 },"
            "kn.sphere { radius = 1, position = { 1.5, 0, 0 }, color = '#ff8000' } }");
    mesh m = surface_of(s);
    for (size_t i = 0; i < m.points.count; i++) {
        if (m.points.at[i].x < 0.6)
            assert_memory_equal(s.info->colors + 4 * i, "\x00\x00\xff\xff", 4);
        if (m.points.at[i].x > 0.9)
            assert_memory_equal(s.info->colors + 4 * i, "\xff\x80\x00\xff", 4);
    }
}

TEST(nothing_is_refused) {
    const char *empty[] = {"kn.intersect { kn.sphere { radius = 1 }, kn.sphere { radius = 1, "
                           "position = { 5, 0, 0 } } }",
                           "kn.subtract { kn.sphere { radius = 1 }, kn.sphere { radius = 2 } }",
                           "kn.lathe { profile = { { 0, 0 }, { 0, 1 }, { 0, 2 } } }",
                           "kn.tube { path = { { 1, 1, 1 }, { 1, 1, 1 } }, radius = { 0, 0 } }"};
    for (size_t i = 0; i < COUNT_OF(empty); i++)
        assert_says(bake_error(one_body("", TEXT("shape = %s", empty[i]))),
                    "scene.lua:3: the shape is empty");
}

static mesh mesh_of(const char *shape) {
    return surface_of(open_body(
        "", TEXT("shape = %s, vertices = 3000, cage = kn.lattice { cells = { 1, 1, 1 } }", shape)));
}

TEST(a_rim_as_narrow_as_the_grid_has_no_notch) {
    const struct {
        const char *shape;
        double inner, height;
    } bowls[] = {{"kn.subtract { kn.cylinder { radius = 1, length = 0.8 }, kn.sphere { radius = 1, "
                  "position = { 0, 0.68, 0 } } }",
                  0.96, 0.4},
                 {"kn.subtract { kn.sphere { radius = 1 }, kn.sphere { radius = 0.96 }, kn.box { "
                  "size = { 4, 4, 4 }, position = { 0, 2, 0 } } }",
                  0.96, 0}};
    for (size_t i = 0; i < COUNT_OF(bowls); i++) {
        mesh m = mesh_of(bowls[i].shape);
        mesh_index index = index_mesh(bench_memory, &m);
        for (int k = 0; k < 2000; k++) {
            vec on =
                scale(xyz(cos(k * PI / 1000), 0, sin(k * PI / 1000)), (1 + bowls[i].inner) / 2);
            on.y = bowls[i].height;
            assert_below(nearest_on_mesh(&index, on, 1).distance, 0.1 * (1 - bowls[i].inner));
        }
    }
}

/* Two unit balls meet at 14 degrees, in a circle half way between their centres. */
TEST(a_knife_edge_has_no_holes_and_ends_evenly) {
    mesh m = mesh_of("kn.subtract { kn.sphere { radius = 1 }, kn.sphere { radius = 1, position = { "
                     "0, 0.24, 0 } } }");
    const uint32_t *first = weld_points(bench_memory, m.points, 1e-9);
    uint32_t places = 0;
    for (uint32_t i = 0; i < m.points.count; i++) places += first[i] == i;
    assert_int_equal(2 * places - m.triangles.count, 4); /* Euler's, for a ball */
    mesh_index index = index_mesh(bench_memory, &m);
    double radius = sqrt(1 - 0.12 * 0.12), nearest = INFINITY, farthest = 0;
    for (int k = 0; k < 2000; k++) {
        vec edge = xyz(radius * cos(k * PI / 1000), 0.12, radius * sin(k * PI / 1000));
        double gap = nearest_on_mesh(&index, edge, 1).distance;
        nearest = lesser(nearest, gap);
        farthest = greater(farthest, gap);
    }
    assert_below(farthest, 0.05);
    assert_below(farthest - nearest, 0.01);
}

RUN_TESTS(CASE(a_rim_as_narrow_as_the_grid_has_no_notch),
          CASE(a_knife_edge_has_no_holes_and_ends_evenly), CASE(each_has_its_volume_and_size),
          CASE(a_curved_outline_through_a_circle_is_a_ball), CASE(a_tube_tapers_along_its_path),
          CASE(a_smooth_union_fills_only_the_crease), CASE(a_box_has_sharp_edges_and_flat_shading),
          CASE(normals_follow_a_stretch), CASE(a_part_keeps_its_colour_over_the_bodys),
          CASE(nothing_is_refused))
