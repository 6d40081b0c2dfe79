/* Bodies made from meshes, with every fault that meshes have. */
#include "geometry/textured_mesh.h"
#include "support/models.h"
#include "support/testing.h"

#define BALL_VOLUME (4 * PI / 3)
#define FLOOR "gravity = { 0, -9.81, 0 }, colliders = { kn.ground {} }"

static session open_mesh(const mesh *m, const char *fields) {
    write_obj_file("a.obj", m);
    session s = open_body(
        "", TEXT("shape = kn.mesh { file = 'a.obj', %s }, cage = kn.fit { nodes = 400 }", fields));
    tet_mesh cage = cage_of(s);
    assert_near(cage.nodes.count, 400, 60);
    assert_above(worst_quality(&cage), 0.1);
    assert_int_equal(s.info->triangle_count, m->triangles.count);
    return s;
}

static uint32_t pieces_of(session s) {
    mesh boundary = boundary_of(s);
    return mesh_shells(bench_memory, &boundary).all.count;
}

static mesh unwelded(mesh m, double shrink) {
    mesh soup = {0};
    for (uint32_t i = 0; i < m.triangles.count; i++) {
        facet f = facet_at(&m, i);
        vec middle = facet_center(&f),
            points[3] = {mix(f.a, middle, shrink), mix(f.b, middle, shrink),
                         mix(f.c, middle, shrink)};
        add_moved(&soup, (mesh){{points, 3, 0}, {&(triangle){{0, 1, 2}}, 1, 0}}, all(0));
    }
    return soup;
}

static mesh with_turned(mesh m, uint32_t every) {
    for (uint32_t i = 0; i < m.triangles.count; i += every) flip_triangle(&m.triangles.at[i]);
    return m;
}

static mesh cut_below(mesh m, double height) {
    for (uint32_t i = 0; i < m.triangles.count; i++)
        if (facet_at(&m, i).a.y < height) m.triangles.at[i].corner[0] = NO_INDEX;
    mesh_compact(&m);
    return m;
}

TEST(a_spoiled_ball_is_still_a_ball) {
    mesh doubled = ball_mesh(20);
    add_moved(&doubled, with_turned(ball_mesh(20), 1), all(0));
    const mesh cases[] = {ball_mesh(20),
                          with_turned(ball_mesh(20), 1),
                          with_turned(ball_mesh(20), 3),
                          unwelded(ball_mesh(20), 1e-7),
                          with_turned(unwelded(ball_mesh(20), 0.01), 2),
                          cut_below(ball_mesh(20), -0.9),
                          doubled};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        session s = open_mesh(&cases[i], "");
        assert_near(s.info->volume, BALL_VOLUME, 0.05 * BALL_VOLUME);
        assert_int_equal(pieces_of(s), 1);
        vec_list points = surface_of(s).points;
        const vec *normals = normals_of(s);
        for (uint32_t v = 0; v < cases[i].points.count && v < cases[0].points.count; v++)
            assert_above(dot(normals[v], points.at[v]), 0.95);
    }
}

TEST(parts_that_cross_or_share_a_face_are_one_solid) {
    const double cases[][2] = {{0.5, 2 - 0.5 * 0.75}, {1, 2}}; /* how far apart, and the volume */
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesh m = box_mesh(2, all(1));
        add_moved(&m, with_turned(box_mesh(2, all(1)), 1), xyz(cases[i][0], i ? 0 : 0.25, 0));
        session s = open_mesh(&m, "");
        assert_near(s.info->volume, cases[i][1], 0.04 * cases[i][1]);
        assert_int_equal(pieces_of(s), 1);
    }
}

TEST(a_cavity_stays_one) {
    mesh m = with_turned(ball_mesh(20), 1);
    transform_mesh(&m, &(mat){{xyz(0.6, 0, 0), xyz(0, 0.6, 0), xyz(0, 0, 0.6)}}, all(0));
    add_moved(&m, ball_mesh(20), all(0));
    assert_near(open_mesh(&m, "").info->volume, BALL_VOLUME * (1 - 0.216), 0.15);
}

TEST(near_pieces_are_joined_and_far_ones_are_not) {
    mesh m = box_mesh(2, all(1));
    add_moved(&m, box_mesh(2, all(0.1)), xyz(1.2, 0.5, 0.5));
    add_moved(&m, box_mesh(2, all(0.5)), xyz(-2, 0, 0));
    assert_int_equal(pieces_of(open_mesh(&m, "")), 2);
    assert_int_equal(
        pieces_of(open_body("", "shape = kn.mesh { file = 'a.obj' }, cage = kn.fit { join = 0 }")),
        3);
}

TEST(thin_legs_stay_on_and_apart) {
    mesh m = box_mesh(2, all(1));
    for (int leg = 0; leg < 2; leg++)
        add_moved(&m, box_mesh(2, xyz(0.01, 2, 0.01)), xyz(0.3 + 0.4 * leg, -1.9, 0.5));
    session s = open_mesh(&m, "");
    assert_int_equal(pieces_of(s), 1);
    tet_mesh cage = cage_of(s);
    assert_near(bounds_of(cage.nodes).low.y, -1.9, 0.1);
    for (const tet *t = cage.tets.at; t < cage.tets.at + cage.tets.count; t++)
        for (int k = 1; k < 4 && cage.nodes.at[t->node[0]].y < -0.4; k++)
            assert_true((cage.nodes.at[t->node[k]].x < 0.5) == (cage.nodes.at[t->node[0]].x < 0.5));
}

TEST(a_bowl_is_a_sheet_unless_it_is_called_solid) {
    mesh bowl = cut_below(ball_mesh(20), 0.1);
    assert_between(open_mesh(&bowl, "").info->volume, 0.2, 0.8);
    assert_between(open_mesh(&bowl, "solid = true").info->volume, 1.4, 2.1);
}

TEST(the_drawn_surface_is_what_lands) {
    write_tile();
    mesh ball = ball_mesh(20);
    write_obj_file("ball.obj", &ball);
    const char *files[] = {"tile.obj", "ball.obj"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        session s = open_body(FLOOR, TEXT("shape = kn.mesh { file = '%s', size = 1, up = 'z' }, "
                                          "cage = kn.fit { nodes = 100 }, position = { 0, 0.6, 0 }",
                                          files[i]));
        advance(s, 180);
        assert_near(bounds_of(surface_of(s).points).low.y, 0, 0.015);
    }
}

TEST(size_and_up_place_a_mesh_of_any_scale) {
    const double scales[] = {1e-9, 1e9};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        mesh m = {0};
        add_moved(&m, box_mesh(2, scale(xyz(1, 2, 4), scales[i])), all(7 * scales[i]));
        PUSH(bench_memory, m.points, all(0)); /* no face uses it */
        session s = open_mesh(&m, "size = 2, up = 'z'");
        assert_int_equal(s.info->distinct_vertex_count, 9);
        vec_list points = surface_of(s).points;
        assert_near(distance(points.at[0], xyz(-0.25, -1, 0.5)), 0, 1e-5);
        assert_near(distance(box_size(bounds_of(points)), xyz(0.5, 2, 1)), 0, 1e-5);
    }
}

TEST(hard_edges_are_kept_and_never_crack) {
    mesh m = box_mesh(3, all(1));
    assert_int_equal(open_mesh(&m, "crease = 100").info->vertex_count, 26);
    assert_int_equal(open_mesh(&m, "").info->vertex_count, 6 * 9);
    session s = open_body(
        "",
        "shape = kn.mesh { file = 'a.obj' }, start = function(x, y, z) return x + y * y, y, z end");
    advance(s, 5);
    vec_list points = surface_of(s).points;
    for (uint32_t i = 26; i < points.count; i++)
        assert_near(distance(points.at[i], points.at[s.info->originals[i - 26]]), 0, 0);
}

TEST(vertex_colors_are_fields_and_pins) {
    mesh m = box_mesh(2, xyz(4, 1, 1));
    const char *text = "";
    for (const vec *p = m.points.at; p < m.points.at + 8; p++)
        text = TEXT("%sv %g %g %g %g 0 1\n", text, p->x, p->y, p->z, p->x / 4);
    for (const triangle *t = m.triangles.at; t < m.triangles.at + 12; t++)
        text = TEXT("%sf %u %u %u\n", text, t->corner[0] + 1, t->corner[1] + 1, t->corner[2] + 1);
    write_text("a.obj", text);
    session s = open_body("gravity = { 0, -9, 0 }",
                          "shape = kn.mesh { file = 'a.obj' }, cage = kn.fit { nodes = 200 },"
                          "pins = { kn.vertex_colors { channel = 'red', high = 0.625 } },"
                          "muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph {}, "
                          "amplitude = kn.vertex_colors { channel = 'red', low = -1 } } }");
    float *amplitudes = NEW(bench_memory, float, s.info->node_count);
    kn_model_read_field(s.model, 0, KN_FIELD_AMPLITUDE, amplitudes, 0);
    vec_list rest = nodes_of(s);
    advance(s, 10);
    vec_list now = nodes_of(s);
    for (uint32_t i = 0; i < rest.count; i++) {
        if (fabs(rest.at[i].x - 2) < 1.4) assert_near(amplitudes[i], rest.at[i].x / 2 - 1, 1e-3);
        if (fabs(rest.at[i].x - 3.2) > 0.01)
            assert_int_equal(distance(rest.at[i], now.at[i]) < 1e-6, rest.at[i].x > 3.2);
    }
    assert_memory_equal(s.info->colors, "\0\0\xff\xff", 4);
    assert_says(
        bake_error(one_body(
            "",
            "shape = kn.sphere { radius = 1 }, vertices = 100, pins = { kn.vertex_colors {} }")),
        "the body's shape has none");
}

TEST(a_mesh_combines_with_built_in_shapes) {
    mesh m = box_mesh(2, all(1));
    write_obj_file("a.obj", &m);
    session s = open_body("", "vertices = 500, shape = kn.union { kn.sphere { radius = 0.5 }, "
                              "kn.mesh { file = 'a.obj', scale = { -1, 1, 1 } } }");
    assert_near(s.info->volume, 1 + 7 * BALL_VOLUME / 64, 0.04);
    assert_near(distance(surface_of(s).points.at[7], xyz(-1, 1, 1)), 0, 1e-5);
    s = open_body("", "vertices = 1000, shape = kn.subtract { kn.mesh { file = 'a.obj' }, "
                      "kn.sphere { radius = 0.5 } }");
    mesh cut = surface_of(s);
    assert_near(mesh_volume(&cut), 1 - BALL_VOLUME / 64, 0.005);
}

RUN_TESTS(CASE(a_spoiled_ball_is_still_a_ball),
          CASE(parts_that_cross_or_share_a_face_are_one_solid), CASE(a_cavity_stays_one),
          CASE(near_pieces_are_joined_and_far_ones_are_not), CASE(thin_legs_stay_on_and_apart),
          CASE(a_bowl_is_a_sheet_unless_it_is_called_solid), CASE(the_drawn_surface_is_what_lands),
          CASE(size_and_up_place_a_mesh_of_any_scale), CASE(hard_edges_are_kept_and_never_crack),
          CASE(vertex_colors_are_fields_and_pins), CASE(a_mesh_combines_with_built_in_shapes))
