/* Cuts, held to volumes that are known in closed form. */
#include "support/ledger.h"
#include "support/testing.h"

#define BALL "shape = kn.sphere { radius = 0.5 }, vertices = 1500, cage = kn.fit { nodes = 400 }"

static kn_status cut(session *s, vec point, vec normal, float length) {
    kn_blade blade = kn_default_blade();
    for (int i = 0; i < 3; i++) {
        blade.point[i] = point.at[i];
        blade.normal[i] = (float)normal.at[i];
    }
    blade.length = length;
    kn_status status = kn_body_cut(s->world, s->body, &blade);
    *s = body_at(*s, 0);
    return status;
}

static uint32_t piece_of_vertex(session s, uint32_t vertex) {
    return s.info->pieces[s.info->embedding[vertex].nodes[0]];
}

/* Fails unless it is closed, and is all on one piece. */
static double drawn_volume(session s, uint32_t piece) {
    mesh surface = surface_of(s);
    vec area = {0};
    double volume = 0;
    for (uint32_t i = 0; i < surface.triangles.count; i++) {
        const uint32_t *corner = surface.triangles.at[i].corner;
        if (piece_of_vertex(s, corner[0]) != piece) continue;
        assert_true(piece_of_vertex(s, corner[1]) == piece &&
                    piece_of_vertex(s, corner[2]) == piece);
        vec a = surface.points.at[corner[0]], b = surface.points.at[corner[1]],
            c = surface.points.at[corner[2]];
        area = add(area, cross(sub(b, a), sub(c, a)));
        volume += dot(a, cross(b, c)) / 6;
    }
    assert_below(length(area), 1e-5);
    return volume;
}

TEST(a_plane_leaves_two_closed_caps_of_a_ball) {
    const double depths[] = {0.5, 0.37, 0.2};
    for (size_t i = 0; i < COUNT_OF(depths); i++) {
        session s = open_body("", BALL ", cutting = {}");
        double h = depths[i], cap = PI * h * h * (1.5 - h) / 3;
        vec normal = xyz(0.6, 0.48, 0.64);
        assert_int_equal(cut(&s, scale(normal, 0.5 - h), normal, 0), KN_OK);
        assert_int_equal(s.info->piece_count, 2);
        advance(s, 30);
        assert_near(lesser(drawn_volume(s, 0), drawn_volume(s, 1)), cap, 0.03 * cap);
        assert_near(drawn_volume(s, 0) + drawn_volume(s, 1), PI / 6, 0.01);
    }
}

TEST(pieces_keep_their_mass_and_momentum) {
    session s = open_body("", BALL ", cutting = {}, velocity = { 1, 0, 0 }");
    double mass = s.info->mass;
    cut(&s, xyz(0, 0, 0), xyz(1, 0, 0), 0);
    cut(&s, xyz(0, 0.1, 0), xyz(0, 1, 0), 0);
    assert_int_equal(s.info->piece_count, 4);
    kn_body_apply_impulse(s.world, s.body, (float[]){(float)mass, 0, 0}, xyz(-0.4, 0, 0).at, 0.3f);
    advance(s, 60);
    assert_below(distance(velocity_of(s), xyz(2, 0, 0)), 1e-3);
    double volume = 0;
    for (uint32_t piece = 0; piece < 4; piece++) volume += drawn_volume(s, piece);
    assert_near(volume, PI / 6, 0.02);
}

TEST(halves_that_rock_on_the_ground_gain_no_energy) {
    for (int i = 0; i < 2; i++) {
        session s = open_crowd(
            ON_GROUND, TEXT("kn.body { shape = kn.sphere { radius = 0.15 }, vertices = 300, "
                            "position = { 0, 0.15, 0 }, cutting = {}, material = kn.%s {} }",
                            i ? "soft" : "elastic"));
        double energy = ledger_of(s).energy;
        cut(&s, xyz(0, 0, 0), xyz(1, 0, 0), 0);
        for (int step = 0; step < 90; step++) {
            advance(s, 1);
            assert_below(ledger_of(s).energy, 1.01 * energy);
        }
    }
}

TEST(pieces_fall_and_rest_on_each_other) {
    const char *cube = block("name = 'a', cutting = {}, material = kn.soft { iterations = 8 }, "
                             "pins = { function(x, y) return y == 0 end }");
    session s = open_crowd("step = 1 / 120, events = { kn.cut { body = 'a', time = 0.1, normal = { "
                           "0, 1, 0 }, point = { 0, 0.27, 0 } } }",
                           cube);
    advance(s, 240);
    assert_int_equal(body_at(s, 0).info->piece_count, 2);
    assert_near(bounds_of(nodes_of(body_at(s, 0))).high.y, 0.49, 0.03);
    s = open_crowd("events = { kn.cut { body = 'a', normal = { 1, 0.3, 0 } } }",
                   block("name = 'a', cutting = {}, pins = { function(x) return x == 0.5 end }"));
    advance(s, 60);
    assert_below(bounds_of(nodes_of(body_at(s, 0))).low.y, -3);
}

TEST(pieces_keep_their_muscles) {
    session s = open_body("", BALL ", cutting = {}, material = kn.soft { iterations = 8, settling "
                                   "= 20 }, muscles = { kn.muscle { fibers = { 0, 1, 0 }, graph = "
                                   "kn.graph { along = { { 0, 0.6 } }, ease_in = 1 } } }");
    cut(&s, xyz(0, 0, 0), xyz(1, 0, 0), 0);
    advance(s, 180);
    for (uint32_t piece = 0; piece < 2; piece++)
        assert_near(drawn_volume(s, piece), 0.6 * PI / 12, 0.005);
}

TEST(a_short_blade_makes_a_slit_and_a_miss_nothing) {
    session s = open_body("", BALL ", cutting = {}");
    uint32_t nodes = s.info->node_count;
    assert_int_equal(cut(&s, xyz(2, 0, 0), xyz(1, 0, 0), 0), KN_OK);
    assert_int_equal(s.info->cut_count, 0);
    assert_int_equal(cut(&s, xyz(0, 0.5, 0), xyz(1, 0, 0), 1), KN_OK);
    assert_int_equal(s.info->piece_count, 1);
    assert_above(s.info->node_count, nodes + 10);
    assert_near(drawn_volume(s, 0), PI / 6, 0.01);
    assert_int_equal(cut(&s, xyz(0, -0.2, 0), xyz(0, 1, 0), 0), KN_OK);
    assert_int_equal(s.info->piece_count, 2);
    assert_near(drawn_volume(s, 0) + drawn_volume(s, 1), PI / 6, 0.01);
}

TEST(a_grazing_cut_stretches_no_triangle) {
    for (int i = 0; i < 6; i++) {
        session s = open_body("", "shape = kn.union { kn.sphere { radius = 0.5 }, kn.capsule { "
                                  "radius = 0.1, length = 2 } }, vertices = 1500, cutting = {}");
        cut(&s, xyz(0.02 * i, 0, 0), xyz(1, 0, 0), 0);
        double volume = 0;
        for (uint32_t piece = 0; piece < s.info->piece_count; piece++)
            volume += drawn_volume(s, piece);
        assert_near(volume, PI / 6 + 0.03, 0.015);
    }
}

TEST(a_refused_cut_changes_nothing) {
    session s = open_body("gravity = { 0, -9.81, 0 }", BALL ", cutting = { cuts = 0.1 }"),
            whole = reopen(s, KN_ISA_BEST, (kn_threads){0});
    assert_int_equal(cut(&s, xyz(0, 0, 0), xyz(1, 0, 0), 0), KN_ERROR_NO_ROOM);
    assert_int_equal(cut(&s, xyz(NAN, 0, 0), xyz(1, 0, 0), 0), KN_ERROR_ARGUMENT);
    assert_int_equal(cut(&s, xyz(0, 0, 0), xyz(0, 0, 0), 0), KN_ERROR_ARGUMENT);
    advance(s, 10);
    advance(whole, 10);
    assert_true(farthest_apart(surface_of(s).points, surface_of(whole).points) == 0);
    s = open_body("", BALL);
    assert_int_equal(cut(&s, xyz(0, 0, 0), xyz(1, 0, 0), 0), KN_ERROR_UNSUPPORTED);
}

RUN_TESTS(CASE(a_plane_leaves_two_closed_caps_of_a_ball), CASE(pieces_keep_their_mass_and_momentum),
          CASE(halves_that_rock_on_the_ground_gain_no_energy),
          CASE(pieces_fall_and_rest_on_each_other), CASE(pieces_keep_their_muscles),
          CASE(a_short_blade_makes_a_slit_and_a_miss_nothing),
          CASE(a_grazing_cut_stretches_no_triangle), CASE(a_refused_cut_changes_nothing))
