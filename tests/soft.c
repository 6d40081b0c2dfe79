/* The soft material and its muscles, against the plain reference and conserved quantities. */
#include "support/soft_reference.h"
#include "support/testing.h"
#include "support/wriggle.h"

static tet_mesh beam;

static session open_beam(const char *world, const char *fields) {
    beam = make_beam(11, 4, 4, xyz(4, 1, 1));
    return open_body(world, TEXT("%s, %s", cage_field(&beam), fields));
}

/* Along its own edges, since a violent start may leave it turning. */
static vec size_of(session s) {
    const vec *at = nodes_of(s).at;
    return xyz(distance(at[0], at[10]), distance(at[0], at[33]), distance(at[0], at[132]));
}

/* The greatest change in the length of an edge. */
static double strain_of(session s) {
    vec_list now = nodes_of(s);
    double worst = 0;
    for (const tet *t = beam.tets.at; t < beam.tets.at + beam.tets.count; t++)
        for (int k = 1; k < 4; k++)
            worst = greater(
                worst, fabs(distance(now.at[t->node[0]], now.at[t->node[k]]) /
                                distance(beam.nodes.at[t->node[0]], beam.nodes.at[t->node[k]]) -
                            1));
    return worst;
}

TEST(follows_the_reference) {
    const struct {
        int iterations;
        double damping;
    } cases[] = {{1, 0}, {3, 0}, {4, 12}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        session s = open_beam(
            "", TEXT("material = kn.soft { iterations = %d, damping = %g, settling = 0 }, %s",
                     cases[i].iterations, cases[i].damping, WRIGGLE));
        soft_reference r = reference_open(bench_memory, &beam);
        for (int step = 0; step < 60; step++)
            reference_step(&r, wriggle, cases[i].iterations, cases[i].damping, 1.0 / 60);
        advance(s, 60);
        double motion = farthest_apart(r.places, beam.nodes);
        assert_above(motion, 0.1);
        assert_below(farthest_apart(nodes_of(s), r.places), 0.005 * motion);
    }
}

TEST(a_free_body_goes_nowhere_however_far_out) {
    session s = open_beam("", "position = { 1e6, 0, 0 }, " WRIGGLE);
    vec start = center_of(s);
    advance(s, 3600);
    assert_below(distance(center_of(s), start), 1e-3);
}

TEST(damping_spares_flight_and_spin) {
    session s = open_beam("", "material = kn.soft { damping = 100, iterations = 20 },"
                              "velocity = { 3, 0, 0 }, spin = { 0, 45, 0 }");
    advance(s, 120);
    assert_below(distance(center_of(s), xyz(2 + 6, 0.5, 0.5)), 1e-3);
    vec_list nodes = nodes_of(s);
    assert_below(distance(normalize(sub(nodes.at[10], nodes.at[0])), xyz(0, 0, -1)), 0.02);
}

TEST(a_sway_dies_away_at_the_rate_of_settling) {
    session s = open_beam("sleep = false",
                          "material = kn.soft { iterations = 20, damping = 0, settling = 1 },"
                          "pins = { function(x) return x < 1 end }, velocity = { 0, 0.1, 0 }");
    double reach[2] = {0, 0};
    for (int i = 0; i < 720; i++) {
        advance(s, 1);
        reach[i / 360] = greater(reach[i / 360], fabs(center_of(s).y - 0.5));
    }
    assert_near(log(reach[0] / reach[1]), 6 / 2.0, 0.5); /* amplitude goes at half the rate */
}

TEST(falls_as_symplectic_euler_says) {
    session s = open_beam("gravity = { 0, -10, 0 }, step = 0.01", "");
    advance(s, 100);
    assert_near(center_of(s).y, 0.5 - 10 * 0.01 * 0.01 * 100 * 101 / 2, 1e-4);
}

TEST(recovers_from_any_crush) {
    const char *poses[] = {"x, 0, z", "x, 0, 0", "0, 0, 0", "x, -y, z", "-x, -y, z", "3 * x, y, z"};
    for (size_t i = 0; i < COUNT_OF(poses); i++) {
        session s = open_beam("", TEXT("material = kn.soft { iterations = 8, damping = 30 },"
                                       "start = function(x, y, z) return %s end",
                                       poses[i]));
        advance(s, 900);
        assert_below(strain_of(s), 0.03); /* it may be left spinning, and so a little stretched */
        tet_mesh now = cage_of(s);
        assert_near(tets_volume(&now), 4, 0.1);
    }
}

TEST(a_steady_muscle_gives_its_ratios) {
    session s = open_beam(
        "", "material = kn.soft { damping = 30 }, muscles = { kn.muscle {"
            "fibers = { 1, 0, 0 }, depth = function(x, y) return y end, amplitude = 0.5,"
            "graph = kn.graph { along = { { 0, 0.64 } }, through = { { 0, 1.44 } } } } }");
    advance(s, 600);
    assert_below(distance(size_of(s), xyz(4 * 0.8, 1.2, 1)), 0.005);
}

TEST(keep_volume_shares_the_change) {
    session s = open_beam("", "material = kn.soft { damping = 30 }, muscles = { kn.muscle {"
                              "fibers = { 1, 0, 0 }, graph = kn.graph { along = { { 0, 0.64 } }, "
                              "keep_volume = true } } }");
    advance(s, 600);
    assert_below(distance(size_of(s), xyz(4 * 0.64, 1.25, 1.25)), 0.005);
}

TEST(muscles_multiply) {
    session s = open_beam(
        "", "material = kn.soft { damping = 30 }, muscles = {"
            "kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph { along = { { 0, 0.8 } } } },"
            "kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph { along = { { 0, 0.5 } } } },"
            "kn.muscle { fibers = { 0, 0, 1 }, graph = kn.graph { along = { { 0, 1.5 } } } } }");
    advance(s, 600);
    assert_below(distance(size_of(s), xyz(4 * 0.4, 1, 1.5)), 0.005);
}

TEST(pins_hold_and_the_rest_sags) {
    session s = open_beam("gravity = { 0, -9.81, 0 }",
                          "pins = { function(x) return x < 1e-6 end,"
                          "kn.sphere { radius = 0.01, position = { 4, 1, 1 } } }");
    advance(s, 200);
    vec_list now = nodes_of(s);
    for (uint32_t i = 0; i < now.count; i++) {
        bool is_held = beam.nodes.at[i].x == 0 || i == now.count - 1;
        double moved = distance(now.at[i], beam.nodes.at[i]);
        if (is_held) assert_below(moved, 1e-6);
        else assert_above(moved, 1e-4);
    }
}

TEST(placement_turns_about_x_then_y_then_z) {
    session s = open_beam("", "rotation = { 90, 90, 0 }, position = { 1, 2, 3 }");
    vec_list now = nodes_of(s);
    for (uint32_t i = 0; i < now.count; i++) {
        vec p = beam.nodes.at[i];
        assert_below(distance(now.at[i], xyz(1 + p.y, 2 - p.z, 3 - p.x)), 1e-5);
    }
}

RUN_TESTS(CASE(follows_the_reference), CASE(a_free_body_goes_nowhere_however_far_out),
          CASE(damping_spares_flight_and_spin), CASE(a_sway_dies_away_at_the_rate_of_settling),
          CASE(falls_as_symplectic_euler_says), CASE(recovers_from_any_crush),
          CASE(a_steady_muscle_gives_its_ratios), CASE(keep_volume_shares_the_change),
          CASE(muscles_multiply), CASE(pins_hold_and_the_rest_sags),
          CASE(placement_turns_about_x_then_y_then_z))
