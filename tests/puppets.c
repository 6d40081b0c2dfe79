/* Puppets, against a dense solve of the same equations. */
#include "support/models.h"
#include "support/testing.h"

#include <lapacke.h>

typedef struct handles {
    int count;
    vec *starts, *ends;
    double *radii;
} handles;

static double wendland(int smoothness, double r) {
    return r >= 1            ? 0
           : smoothness == 0 ? pow(1 - r, 2)
           : smoothness == 2 ? pow(1 - r, 4) * (4 * r + 1)
                             : pow(1 - r, 6) * (35 * r * r + 18 * r + 3) / 3;
}

/* Past the handles come x, y, z and 1. */
static double term_at(const handles *h, int smoothness, int term, vec point) {
    return term < h->count ? wendland(smoothness, distance(point, h->starts[term]) / h->radii[term])
           : term < h->count + 3 ? point.at[term - h->count]
                                 : 1;
}

static vec_list warp(const handles *h, int smoothness, bool is_affine, vec_list points) {
    int n = h->count + 4 * is_affine;
    double *a = NEW(bench_memory, double, (size_t)n *n);
    vec *x = NEW(bench_memory, vec, n);
    for (int i = 0; i < h->count; i++) {
        x[i] = sub(h->ends[i], h->starts[i]);
        for (int j = 0; j < n; j++) a[i * n + j] = term_at(h, smoothness, j, h->starts[i]);
        for (int j = h->count; j < n; j++) a[j * n + i] = a[i * n + j];
    }
    assert_int_equal(
        LAPACKE_dgesv(LAPACK_ROW_MAJOR, n, 3, a, n, NEW(bench_memory, int, n), x->at, 3), 0);
    vec_list moved = {arena_copy(bench_memory, points.at, points.count, sizeof(vec)), points.count,
                      0};
    for (uint32_t i = 0; i < points.count; i++)
        for (int j = 0; j < n; j++)
            moved.at[i] = add_scaled(moved.at[i], x[j], term_at(h, smoothness, j, points.at[i]));
    return moved;
}

/* On the unit ball, in a spiral. Each is to move by about a tenth of their spacing. */
static handles scatter(int count, double radius, double variety) {
    handles h = {count, NEW(bench_memory, vec, count), NEW(bench_memory, vec, count),
                 NEW(bench_memory, double, count)};
    for (int i = 0; i < count; i++) {
        double y = 1 - (2 * i + 1.0) / count, across = sqrt(1 - y * y);
        h.starts[i] = xyz(across * cos(2.4 * i), y, across * sin(2.4 * i));
        h.ends[i] = add_scaled(h.starts[i], xyz(sin(i), cos(3 * i), 0.5), 0.3 / sqrt(count));
        h.radii[i] = radius * (1 + variety * (i % 3));
    }
    return h;
}

static const char *puppet_scene(const char *fields) {
    mesh ball = ball_mesh(24);
    write_obj_file("ball.obj", &ball);
    return TEXT(
        "local kn = require 'knead'\nreturn kn.scene { duration = 1, bodies = { kn.puppet {\n"
        "shape = kn.mesh { file = 'ball.obj' }, radius = 1, %s } } }",
        fields);
}

static session open_puppet(const char *fields) {
    return open_scene(write_text("scene.lua", puppet_scene(fields)), NULL);
}

static session open_with(const handles *h, const char *fields) {
    const char *list = "";
    for (int i = 0; i < h->count; i++)
        list = TEXT("%s { position = { %.9g, %.9g, %.9g }, radius = %g },", list, h->starts[i].x,
                    h->starts[i].y, h->starts[i].z, h->radii[i]);
    return open_puppet(TEXT("handles = { %s }, %s", list, fields));
}

static vec_list carry(session s, const vec *places) {
    for (uint32_t i = 0; i < s.info->handle_count; i++)
        assert_int_equal(kn_body_move_handle(s.world, s.body, i, places[i].at), KN_OK);
    advance(s, 1);
    return surface_of(s).points;
}

TEST(anchored_handles_match_a_dense_solve) {
    for (int variant = 0; variant < 12; variant++) {
        int smoothness = 2 * (variant % 3);
        bool is_affine = variant / 3 % 2;
        handles h = scatter(12, 1.3, variant < 6 ? 0 : 0.2);
        session s = open_with(
            &h, TEXT("kernel = 'c%d', affine = %s", smoothness, is_affine ? "true" : "false"));
        vec_list rest = surface_of(s).points;
        assert_below(farthest_apart(carry(s, h.ends), warp(&h, smoothness, is_affine, rest)), 2e-6);
        assert_below(farthest_apart(carry(s, h.starts), rest), 1e-6);
    }
}

TEST(commit_and_anchor_start_anew_with_few_handles_or_many) {
    for (int variant = 0; variant < 8; variant++) {
        handles h = scatter(variant & 1 ? 300 : 9, variant & 1 ? 0.45 : 1.5, variant & 2 ? 0.1 : 0);
        session s = open_with(&h, "");
        vec_list rest = surface_of(s).points, bent = carry(s, h.ends);
        assert_below(farthest_apart(bent, warp(&h, 2, false, rest)), 2e-6);
        assert_int_equal(
            kn_body_act(s.world, s.body, variant & 4 ? KN_ACTION_COMMIT : KN_ACTION_ANCHOR), KN_OK);
        vec_list base = variant & 4 ? bent : rest;
        assert_below(farthest_apart(surface_of(s).points, base), 1e-6);
        handles back = {h.count, h.ends, h.starts, h.radii};
        assert_below(farthest_apart(carry(s, back.ends), warp(&back, 2, false, base)), 5e-6);
    }
}

TEST(the_affine_term_serves_one_handle_or_those_in_a_plane) {
    const vec shift = xyz(0.3, 0.1, -0.2);
    for (int count = 1; count <= 5; count++) {
        handles h = scatter(count, 0.7, 0);
        for (int i = 0; i < count; i++) {
            h.starts[i].y = 0;
            h.ends[i] = add(h.starts[i], shift);
        }
        session s = open_with(&h, "affine = true");
        vec_list expected = surface_of(s).points;
        for (uint32_t i = 0; i < expected.count; i++) expected.at[i] = add(expected.at[i], shift);
        assert_below(farthest_apart(carry(s, h.ends), expected), 1e-5);
    }
}

TEST(sculpting_keeps_each_move_and_nothing_while_lifted) {
    handles h = scatter(6, 1.4, 0);
    session s = open_with(&h, "mode = 'sculpt'");
    vec_list expected = surface_of(s).points;
    for (int step = 0; step < 20; step++) {
        for (int i = 0; i < h.count; i++)
            h.ends[i] = add_scaled(h.starts[i], xyz(cos(step / 4.0 + i), sin(step / 4.0), 0), 0.02);
        if (step == 8 || step == 12)
            kn_body_act(s.world, s.body, step == 8 ? KN_ACTION_LIFT : KN_ACTION_PRESS);
        if (step < 8 || step >= 12) expected = warp(&h, 2, false, expected);
        assert_below(farthest_apart(carry(s, h.ends), expected), 1e-5);
        memcpy(h.starts, h.ends, h.count * sizeof *h.ends);
    }
}

static double least_rise_in_x(vec_list before, vec_list after) {
    double least_rise = INFINITY;
    for (uint32_t i = 0; i < before.count; i++)
        for (uint32_t j = 0; j < before.count; j++)
            if (hypot(before.at[i].y - before.at[j].y, before.at[i].z - before.at[j].z) < 1e-6 &&
                before.at[j].x > before.at[i].x + 1e-3)
                least_rise = lesser(least_rise, after.at[j].x - after.at[i].x);
    return least_rise;
}

TEST(a_leap_of_a_sculpting_finger_does_not_fold_space) {
    const vec leap = xyz(1.5, 0, 0);
    session sculpted =
        open_puppet("mode = 'sculpt', handles = { { position = { -1, 0, 0 }, radius = 2.5 } }");
    session anchored = open_puppet("handles = { { position = { -1, 0, 0 }, radius = 2.5 } }");
    vec_list rest = surface_of(sculpted).points;
    assert_below(least_rise_in_x(rest, carry(anchored, &leap)), -0.1);
    assert_between(least_rise_in_x(rest, carry(sculpted, &leap)), 1e-3, 1);
}

TEST(fingers_that_meet_do_not_fling_the_surface) {
    session s =
        open_puppet("handles = { { position = { 1, 0, 0 } }, { position = { 1, 1e-5, 0 } } }");
    vec_list rest = surface_of(s).points;
    assert_between(farthest_apart(carry(s, (vec[]){xyz(1.1, 0, 0), xyz(1.2, 0, 0)}), rest), 0.1,
                   0.2);
}

TEST(paths_and_events_play_in_the_puppet_s_frame) {
    session s = open_puppet("position = { 5, 0, 0 }, rotation = { 0, 0, 90 }, events = { { time = "
                            "0.5, action = 'commit' } },"
                            "handles = { { path = function(t) return 0, 1 + t / 4, 0 end }, { path "
                            "= { { time = 0, position = { 0, -1, 0 } },"
                            "{ time = 0.5, position = { 0, -1.2, 0 } } } } }");
    advance(s, 90);
    float places[2][3];
    kn_output output = kn_default_output(places);
    assert_int_equal(kn_body_read_handles(s.world, s.body, &output), KN_OK);
    assert_near(places[0][0], 3.75, 1e-6);
    assert_near(places[1][0], 6.2, 1e-6);
    kn_body_act(s.world, s.body, KN_ACTION_ANCHOR);
    assert_near(bounds_of(surface_of(s).points).low.x, 5 - 1.125, 1e-5);
}

TEST(normals_follow_the_surface) {
    handles h = scatter(5, 2, 0);
    session s = open_with(&h, "rotation = { 30, 0, 0 }");
    carry(s, h.ends);
    mesh bent = surface_of(s);
    const vec *expected = mesh_normals(bench_memory, &bent), *normals = normals_of(s);
    for (uint32_t i = 0; i < bent.points.count; i++)
        assert_above(dot(expected[i], normals[i]), 0.998);
}

TEST(a_drag_with_a_radius_is_the_same_warp) {
    tet_mesh beam = make_beam(9, 4, 4, xyz(4, 1, 1));
    handles h = {2, (vec[]){xyz(4, 1, 1), xyz(3, 0, 0)}, (vec[]){xyz(4, 1.5, 1), xyz(3, 0, 0)},
                 (double[]){2.5, 2.5}};
    session s = open_body("", TEXT("%s, start = kn.drag { { from = { 4, 1, 1 }, to = { 4, 1.5, 1 } "
                                   "}, { from = { 3, 0, 0 } }, radius = 2.5, kernel = 'c4' }",
                                   cage_field(&beam)));
    assert_below(farthest_apart(nodes_of(s), warp(&h, 4, false, beam.nodes)), 2e-6);
}

TEST(what_cannot_be_done_is_refused) {
    assert_says(bake_error(puppet_scene("")), "scene.lua:2: kn.puppet: it has no handles");
    assert_says(bake_error(puppet_scene("handles = { {} }")), "must have a path or a position");
    session s = open_puppet("handles = { { position = { 1, 0, 0 } } }");
    assert_int_equal(kn_body_move_handle(s.world, s.body, 1, all(0).at), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_body_move_handle(s.world, s.body, 0, all(NAN).at), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_body_apply_force(s.world, s.body, (float[]){1, 0, 0}),
                     KN_ERROR_UNSUPPORTED);
    s = open_body("",
                  "shape = kn.sphere { radius = 1 }, vertices = 100, cage = kn.fit { nodes = 20 }");
    assert_int_equal(kn_body_act(s.world, s.body, KN_ACTION_COMMIT), KN_ERROR_UNSUPPORTED);
}

RUN_TESTS(CASE(anchored_handles_match_a_dense_solve),
          CASE(commit_and_anchor_start_anew_with_few_handles_or_many),
          CASE(the_affine_term_serves_one_handle_or_those_in_a_plane),
          CASE(sculpting_keeps_each_move_and_nothing_while_lifted),
          CASE(a_leap_of_a_sculpting_finger_does_not_fold_space),
          CASE(fingers_that_meet_do_not_fling_the_surface),
          CASE(paths_and_events_play_in_the_puppet_s_frame), CASE(normals_follow_the_surface),
          CASE(a_drag_with_a_radius_is_the_same_warp), CASE(what_cannot_be_done_is_refused))
