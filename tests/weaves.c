/* Woven cloth: its yarns, and how they follow a cage. */
#include "base/table.h"
#include "support/shell.h"
#include "support/testing.h"

#define YARNS                                                                                      \
    "warp = { diameter = 0.04, spacing = 0.1 }, weft = { diameter = 0.06, spacing = 0.11 }"

static const char *cloth(const char *fields, const char *more) {
    return TEXT("shape = kn.weave { %s }, cage = kn.lattice { cells = { 3, 2, 1 } }, %s", fields,
                more);
}

static mesh_index index_yarns(const mesh *whole, const shells *yarns, bool are_warps,
                              uint32_t warps) {
    mesh *part = NEW(bench_memory, mesh, 1);
    part->points = whole->points;
    for (uint32_t i = 0; i < whole->triangles.count; i++)
        if ((yarns->of_point[whole->triangles.at[i].corner[0]] < warps) == are_warps)
            PUSH(bench_memory, part->triangles, whole->triangles.at[i]);
    return index_mesh(bench_memory, part);
}

static void assert_closed(const mesh *m) {
    table edges = {0};
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < 3 * m->triangles.count; i++) {
            const uint32_t *corner = m->triangles.at[i / 3].corner;
            uint64_t a = corner[(i + pass) % 3], b = corner[(i + 1 - pass) % 3];
            uint32_t *seen = table_slot(bench_memory, &edges, a << 32 | b);
            assert_int_equal(*seen, pass ? 0 : NO_INDEX);
            *seen = 0;
        }
}

TEST(yarns_are_closed_follow_their_draft_and_touch_without_passing_through) {
    const char *const drafts[][2] = {{"'plain'", "1010010110100101"},
                                     {"'twill'", "1100100100110110"},
                                     {"'basket'", "1100110000110011"},
                                     {"'satin'", "1111110101111110"},
                                     {"{ { 1, 0, 0 }, { 1, 1, 0 } }", "1001110110011101"}};
    for (size_t i = 0; i < COUNT_OF(drafts); i++) {
        session s =
            open_body("", cloth(TEXT("threads = { 4, 4 }, draft = %s, crimp_height = 0.055, " YARNS,
                                     drafts[i][0]),
                                ""));
        mesh m = surface_of(s);
        assert_closed(&m);
        shells yarns = mesh_shells(bench_memory, &m);
        assert_int_equal(yarns.all.count, 8);
        mesh_index warps = index_yarns(&m, &yarns, true, 4),
                   wefts = index_yarns(&m, &yarns, false, 4);
        for (int row = 0, cell = 0; row < 4; row++)
            for (int column = 0; column < 4; column++, cell++) {
                ray down = {xyz(0.1 * (column - 1.5) + 1e-5, 0.11 * (1.5 - row) + 2e-5, 1),
                            xyz(0, 0, -1)};
                double warp = cast_at_mesh(&warps, down, 9).point.z - 0.02,
                       weft = cast_at_mesh(&wefts, down, 9).point.z - 0.03;
                assert_near(warp - weft, drafts[i][1][cell] == '1' ? 0.05 : -0.05, 1e-5);
            }
        for (uint32_t k = 0; k < m.points.count; k++) {
            const mesh_index *others = yarns.of_point[k] < 4 ? &wefts : &warps;
            mesh_spot spot = nearest_on_mesh(others, m.points.at[k], 0.01);
            if (spot.triangle == NO_INDEX) continue;
            facet f = facet_at(others->mesh, spot.triangle);
            assert_above(dot(sub(m.points.at[k], spot.point), normalize(facet_area(&f))), -3e-4);
        }
    }
}

TEST(crimp_thickness_and_cover_are_peirce_s) {
    const double both = 0.1, angle = 0.6, straight = 0.07;
    double span = straight * cos(angle) + both * sin(angle),
           height = straight * sin(angle) + both * (1 - cos(angle));
    session s = open_body(
        "", cloth(TEXT("threads = { 3, 5 }, warp = { diameter = 0.04, spacing = 0.1 }, weft = { "
                       "diameter = 0.06, spacing = %.12g }, crimp_height = %.12g",
                       span, height),
                  ""));
    assert_near(s.info->weave->crimp[0], (straight + both * angle) / span - 1, 1e-6);
    assert_near(s.info->weave->thickness, box_size(bounds_of(surface_of(s).points)).z, 1e-6);
    assert_near(s.info->weave->cover, 0.4 + 0.06 / span - 0.4 * 0.06 / span, 1e-6);
    assert_near(s.info->volume, 0.1 * 3 * 5 * span * s.info->weave->thickness,
                0.2 * s.info->volume);
    assert_says(knead("info scene.lua").out, "crimp     warp 13.80%");
}

static vec on_patch(const float *points, const uint32_t patch[16], double u, double v) {
    vec sum = all(0);
    for (int i = 0; i < 16; i++) {
        int column = i % 4, row = i / 4;
        const float *p = points + 3 * (size_t)patch[i];
        sum = add_scaled(sum, xyz(p[0], p[1], p[2]),
                         (column % 3 ? 3 : 1) * pow(u, column) * pow(1 - u, 3 - column) *
                             (row % 3 ? 3 : 1) * pow(v, row) * pow(1 - v, 3 - row));
    }
    return sum;
}

TEST(vertices_and_normals_lie_on_the_patches_at_every_detail) {
    session s = open_body(
        "",
        cloth("threads = { 3, 2 }, " YARNS,
              "position = { 1, 2, 3 }, material = kn.elastic {}, start = kn.twist { angle = 30 }"));
    advance(s, 1);
    const kn_weave_info *w = s.info->weave;
    uint32_t *patches = NEW(bench_memory, uint32_t, 16 * (size_t)w->patch_count), count;
    kn_output points = kn_default_output(NEW(bench_memory, vec, w->control_point_count));
    assert_int_equal(kn_model_read_patches(s.model, patches) +
                         kn_body_read_control_points(s.world, s.body, &points),
                     KN_OK);
    for (uint32_t detail = 1; detail <= KN_MAX_DETAIL; detail++) {
        assert_int_equal(kn_model_tessellate(s.model, detail, &count, NULL, NULL, NULL), KN_OK);
        float(*vertices)[7] = arena_allocate(bench_memory, count, sizeof *vertices);
        kn_output output = {sizeof output, vertices,         sizeof *vertices,
                            *vertices + 3, sizeof *vertices, .detail = detail};
        assert_int_equal(kn_body_read_vertices(s.world, s.body, &output), KN_OK);
        for (uint32_t i = 4 * detail * detail; i < 24 * detail * detail;
             i++) { /* the first yarn, but its caps */
            uint32_t ring = i / (4 * detail), around = i % (4 * detail);
            const uint32_t *patch = patches + 16 * (size_t)(ring / detail * 4 + around / detail);
            double u = (double)(around % detail) / detail, v = (double)(ring % detail) / detail;
            vec place = on_patch(points.positions, patch, u, v);
            vec normal =
                normalize(cross(sub(on_patch(points.positions, patch, u + 1e-6, v), place),
                                sub(on_patch(points.positions, patch, u, v + 1e-6), place)));
            assert_below(distance(place, xyz(vertices[i][0], vertices[i][1], vertices[i][2])),
                         1e-6);
            assert_below(distance(normal, xyz(vertices[i][3], vertices[i][4], vertices[i][5])),
                         1e-3);
        }
    }
}

TEST(patches_join_smoothly_and_follow_a_linear_map_exactly) {
    const char *fields = "threads = { 3, 3 }, rotation = { 20, 0, 30 }, detail = 8, " YARNS;
    session rest = open_body("", cloth(fields, "")),
            sheared = open_body(
                "", cloth(fields, "start = function(x, y, z) return x + y / 2, y, 2 * z end"));
    mesh m = surface_of(rest);
    const vec *faceted = mesh_normals(bench_memory, &m), *normals = normals_of(rest);
    for (uint32_t i = 0; i < m.points.count; i++) {
        assert_above(dot(faceted[i], normals[i]), 0.99);
        m.points.at[i] =
            xyz(m.points.at[i].x + m.points.at[i].y / 2, m.points.at[i].y, 2 * m.points.at[i].z);
    }
    assert_below(farthest_apart(surface_of(sheared).points, m.points), 1e-6);
    assert_int_equal(rest.info->face_count, 4 * (6 + 3 + 2)); /* so the cells' faces match */
}

TEST(colours_repeat_by_thread) {
    session s = open_body("", "shape = kn.weave { threads = { 5, 2 }, warp = { diameter = 1, "
                              "spacing = 2, colors = { { '#010000', 2 }, '#020000' } } }");
    mesh m = surface_of(s);
    shells yarns = mesh_shells(bench_memory, &m);
    for (size_t i = 0; i < m.points.count; i++)
        assert_int_equal(s.info->colors[4 * i], yarns.of_point[i] == 2 ? 2 : 1);
    assert_near(s.info->node_count, 500, 50);
}

TEST(jammed_yarns_are_refused_with_values_that_work) {
    const char *form = "threads = { 4, 4 }, warp = { diameter = 1, spacing = %g }, weft = { "
                       "diameter = 1, spacing = %g }, crimp_height = %g";
    const char *const advice[] = {
        "fit are 1.733 for the warp and 1.9 for the weft, or keep yours with crimp_height = 1.187",
        "fit are 1.733 for the warp and 1.733 for the weft"};
    const double tried[][3] = {
        {1.61, 1.9, 1}, {1.2, 1.2, 1}, {1.733, 1.733, 1}, {1.61, 1.9, 1.187}};
    for (int i = 0; i < 4; i++) {
        const char *error =
            bake_error(one_body("", cloth(TEXT(form, tried[i][0], tried[i][1], tried[i][2]), "")));
        if (i < 2) assert_says(error, advice[i]);
        else assert_string_equal(error, "");
    }
    assert_says(
        bake_error(one_body("", "shape = kn.union { kn.weave { threads = { 2, 2 }, " YARNS " } }")),
        "only be the whole shape");
}

RUN_TESTS(CASE(yarns_are_closed_follow_their_draft_and_touch_without_passing_through),
          CASE(crimp_thickness_and_cover_are_peirce_s),
          CASE(vertices_and_normals_lie_on_the_patches_at_every_detail),
          CASE(patches_join_smoothly_and_follow_a_linear_map_exactly),
          CASE(colours_repeat_by_thread), CASE(jammed_yarns_are_refused_with_values_that_work))
