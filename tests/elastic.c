/* The elastic material, against a plain reference and closed forms. */
#include "support/elastic_reference.h"
#include "support/shell.h"
#include "support/testing.h"

#define EARTH "gravity = { 0, -9.81, 0 }"
#define FLOOR EARTH ", colliders = { kn.ground {} }"
#define CLAMP "pins = { function(x) return x == 0 end }"
#define IMPLICIT "substeps = 1"
#define STEP (1.0 / 60)

static session open_block(const char *world, tet_mesh cage, const char *material,
                          const char *more) {
    return open_body(
        world, TEXT("%s, material = kn.elastic { %s }, %s", cage_field(&cage), material, more));
}

static tet_mesh cube(void) {
    return make_beam(5, 5, 5, all(0.5));
}

static const float *read_tensors(session s,
                                 kn_status read(const kn_world *, kn_body_id, void *, size_t)) {
    float *tensors = NEW(bench_memory, float, 6 * (size_t)s.info->tet_count);
    assert_int_equal(read(s.world, s.body, tensors, 0), KN_OK);
    return tensors;
}

static double worst_strain(session s) {
    const float *strains = read_tensors(s, kn_body_read_strain);
    double worst = 0;
    for (size_t i = 0; i < 6 * (size_t)s.info->tet_count; i++)
        worst = greater(fabsf(strains[i]), worst);
    return worst;
}

TEST(swings_and_sags_as_the_reference_does) {
    const struct {
        vec size;
        double young, poisson;
    } cases[] = {
        {{{4, 1, 1}}, 2e6, 0.3}, {{{1.2, 0.08, 0.08}}, 1e7, 0.45}, {{{1, 0.4, 0.4}}, 1e5, 0.49}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tet_mesh beam = make_beam(10, 3, 3, cases[i].size);
        session s = open_block(EARTH, beam,
                               TEXT("young = %g, poisson = %g, damping = { mass = 4 }, " IMPLICIT
                                    ", iterations = 50",
                                    cases[i].young, cases[i].poisson),
                               CLAMP);
        elastic_reference r =
            open_elastic_reference(bench_memory, &beam, cases[i].young, cases[i].poisson);
        r.mass_damping = 4;
        double miss = 0;
        for (int step = 0; step < 30; step++) {
            advance(s, 1);
            step_elastic_reference(&r, STEP);
            miss = greater(miss, farthest_apart(nodes_of(s), r.places));
        }
        advance(s, 400);
        step_elastic_reference(&r, 1e6);
        double sag = farthest_apart(beam.nodes, r.places);
        assert_below(miss, 0.03 * sag);
        assert_below(farthest_apart(nodes_of(s), r.places), 0.002 * sag);
        assert_int_equal(kn_world_describe(s.world)->unconverged_count, 0);
    }
}

/* A bar that hangs stretches by the integral of the weight below over the modulus. */
TEST(modulus_and_density_are_fields) {
    session s = open_block(
        "gravity = { 10, 0, 0 }", make_beam(21, 2, 2, xyz(2, 0.1, 0.1)),
        "poisson = 0, damping = { mass = 20 }, young = function(x) return x < 1 and 4e6 or 1e6 end,"
        "density = function(x) return x < 1 and 500 or 2000 end",
        CLAMP);
    assert_near(s.info->mass, 25, 0.05);
    advance(s, 120);
    double stretch = (20000 + 2500) / 4e6 + 10000 / 1e6;
    assert_near(bounds_of(nodes_of(s)).high.x - 2, stretch, 0.02 * stretch);
}

/* Kirchhoff's: mu (stretch^2 - 1) + lambda J (J - 1). */
TEST(stress_is_neo_hookean_on_the_worlds_axes) {
    session s =
        open_block("", cube(), "young = 2.6e5",
                   "start = function(x, y, z) return 1.1 * x, y, z end, rotation = { 0, 0, 90 }");
    const float *stress = read_tensors(s, kn_body_read_stress);
    const double expected[6] = {1.65e4, 3.75e4, 1.65e4};
    for (size_t i = 0; i < 6 * (size_t)s.info->tet_count; i++)
        assert_near(stress[i], expected[i % 6], 5);
    tet_mesh cage = cube();
    s = open_body("", cage_field(&cage));
    assert_int_equal(kn_body_read_stress(s.world, s.body, (float[6]){0}, 0), KN_ERROR_UNSUPPORTED);
    assert_null(kn_body_describe_solve(s.world, s.body));
}

/* With far more damping than inertia, a strain falls by beta / (beta + h) in each step. */
TEST(stiffness_damping_slows_strain_and_not_spin) {
    session s =
        open_block("", cube(), "young = 1e7, damping = { stiffness = 0.5 }",
                   "start = kn.squash { ratio = 0.9, keep_volume = false }, spin = { 0, 180, 0 }");
    advance(s, 30);
    assert_near(worst_strain(s), 0.1 * pow(0.5 / (0.5 + STEP), 30), 0.002);
    vec corner = nodes_of(s).at[0];
    assert_near(atan2(corner.x - 0.25, corner.z - 0.25), -PI / 4, 0.02);
}

TEST(flight_and_spin_are_kept) {
    const char *moduli[] = {"young = 1e5", "young = 1e9"};
    for (size_t i = 0; i < COUNT_OF(moduli); i++) {
        session s =
            open_block(EARTH, cube(), moduli[i], "velocity = { 1, 0, 0 }, spin = { 0, 360, 0 }");
        vec start = center_of(s);
        advance(s, 120);
        double substep =
            STEP / (s.info->is_implicit ? 32 : s.info->substeps); /* a frame has ticks */
        assert_near(distance(center_of(s), add(start, xyz(2, -9.81 * (2 + substep), 0))), 0, 1e-3);
        vec before = sub(nodes_of(s).at[0], center_of(s));
        advance(s, 1);
        vec after = sub(nodes_of(s).at[0], center_of(s));
        assert_near(atan2(cross(before, after).y, before.x * after.x + before.z * after.z),
                    2 * PI * STEP, 0.03 * 2 * PI * STEP);
    }
}

TEST(recovers_from_being_crushed_or_inverted) {
    const char *poses[] = {"x, 0, z", "x, -y, z", "0, 0, 0",
                           "math.random(), math.random(), math.random()"};
    const double moduli[] = {1e4, 1e6, 1e9};
    for (size_t i = 0; i < COUNT_OF(poses); i++)
        for (size_t j = 0; j < COUNT_OF(moduli); j++) {
            session s =
                open_block("", cube(), TEXT("young = %g, damping = { mass = 6 }", moduli[j]),
                           TEXT("start = function(x, y, z) return %s end", poses[i]));
            advance(s, 240);
            assert_below(worst_strain(s), 0.01);
            assert_int_equal(kn_world_describe(s.world)->reset_count, 0);
        }
}

/* A column's centre of mass sinks by density g height^2 / (3 modulus). */
TEST(lands_and_rests_at_any_stiffness) {
    for (int power = 3; power <= 9; power++) {
        double young = pow(10, power), density = power < 5 ? young / 100 : 1000;
        session s =
            open_block(FLOOR, cube(), TEXT("young = %g, density = %g, poisson = 0", young, density),
                       "position = { 0, 0.3, 0 }, rotation = { 5, 0, 10 }");
        advance(s, 240);
        double sunk = density * 9.81 * 0.25 / (3 * young);
        assert_near(0.25 - center_of(s).y, sunk, 0.1 * sunk + 1e-4);
        assert_near(bounds_of(nodes_of(s)).low.y, 0, 1e-5);
        assert_below(length(velocity_of(s)), power < 6 ? 5e-3 : 1e-3);
    }
    session puddle =
        open_block(FLOOR, cube(), "young = 1e3, poisson = 0.49", "position = { 0, 1, 0 }");
    advance(puddle, 240);
    assert_between(center_of(puddle).y, 0, 0.25);
    assert_below(length(velocity_of(puddle)), 0.1);
}

TEST(friction_is_coulombs) {
    session s = open_block("gravity = { 3.5, -9, 0 }, colliders = { kn.ground { friction = 0.3, "
                           "static_friction = 0.5 } }",
                           make_beam(5, 3, 5, xyz(0.5, 0.1, 0.5)), "young = 1e7", "");
    advance(s, 120);
    assert_near(center_of(s).x, 0.25, 5e-3);
    const char *grips[] = {"", "grip = kn.grip { direction = { -1, 0, 0 }, backward = 0.5 }"};
    for (int i = 0; i < 2; i++) {
        s = open_block("gravity = { 4, -9, 0 }, colliders = { kn.ground { friction = 0.3 } }",
                       cube(), "young = 1e7", grips[i]);
        advance(s, 60);
        assert_near(velocity_of(s).x, 4 - 9 * 0.3 / (1 + i), 0.03);
    }
}

TEST(floats_and_feels_forces) {
    session s =
        open_block(EARTH ", water = kn.water { level = 0 }", make_beam(5, 9, 5, xyz(2, 0.5, 2)),
                   "density = 500, damping = { mass = 3 }", "");
    advance(s, 400);
    assert_near(center_of(s).y, 0, 0.01);
    s = open_block("", cube(), "", "");
    kn_body_apply_node_force(s.world, s.body, 0, (float[]){0, 0, 125 * 60});
    advance(s, 5);
    assert_near(distance(velocity_of(s), xyz(0, 0, 1)), 0, 1e-3);
}

TEST(pins_carry_it_and_let_go_if_they_may) {
    const char *pins[] = {
        CLAMP, "pins = { kn.pin { releasable = true, where = function(x) return x == 0 end } }"};
    vec_list hung[4];
    for (int i = 0; i < 4; i++) {
        session s =
            open_block(EARTH, cube(),
                       TEXT("young = 3e5, damping = { mass = 5 }, substeps = %d", i < 2 ? 32 : 1),
                       pins[i % 2]);
        for (int step = 1; step <= 200; step++) {
            kn_body_move_pin(s.world, s.body, 0, (double[]){0, 0, lesser(step / 50.0, 1)}, NULL);
            advance(s, 1);
        }
        hung[i] = nodes_of(s);
        assert_near(center_of(s).z, 1.25, 2e-3);
        assert_int_equal(kn_body_release_pin(s.world, s.body, 0),
                         i % 2 ? KN_OK : KN_ERROR_UNSUPPORTED);
        advance(s, 120);
        assert_near(velocity_of(s).y, i % 2 ? -9.81 / 5 : 0, 0.01);
    }
    assert_below(farthest_apart(hung[0], hung[1]), 5e-4);
    assert_below(farthest_apart(hung[2], hung[3]),
                 2e-3); /* on the implicit path, it gives a little */
    session s = open_block(EARTH, cube(), "", "pins = { function() return true end }");
    advance(s, 5);
    assert_below(farthest_apart(nodes_of(s), cube().nodes), 1e-6);
}

TEST(a_muscle_changes_its_rest_shape) {
    session s = open_block("", cube(), "young = 1e6",
                           "muscles = { kn.muscle { fibers = { 1, 0, 0 },"
                           "graph = kn.graph { along = { { 0, 0.64 } }, keep_volume = true } } }");
    advance(s, 90);
    vec_list nodes = nodes_of(s);
    assert_near(distance(nodes.at[0], nodes.at[4]), 0.32, 1e-3);
    assert_near(distance(nodes.at[0], nodes.at[20]), 0.625, 1e-3);
    const float *stress = read_tensors(s, kn_body_read_stress);
    for (size_t i = 0; i < 6 * (size_t)s.info->tet_count; i++) assert_near(stress[i], 0, 50);
}

TEST(says_when_it_has_not_converged) {
    session s =
        open_block("", cube(), "iterations = 1, " IMPLICIT, "start = kn.twist { angle = 300 }");
    advance(s, 1);
    assert_false(kn_body_describe_solve(s.world, s.body)->converged);
    assert_int_equal(kn_world_describe(s.world)->unconverged_count, 1);
    assert_says(knead("run scene.lua -o a.npy").err, "did not converge");
}

RUN_TESTS(CASE(swings_and_sags_as_the_reference_does), CASE(modulus_and_density_are_fields),
          CASE(stress_is_neo_hookean_on_the_worlds_axes),
          CASE(stiffness_damping_slows_strain_and_not_spin), CASE(flight_and_spin_are_kept),
          CASE(recovers_from_being_crushed_or_inverted), CASE(lands_and_rests_at_any_stiffness),
          CASE(friction_is_coulombs), CASE(floats_and_feels_forces),
          CASE(pins_carry_it_and_let_go_if_they_may), CASE(a_muscle_changes_its_rest_shape),
          CASE(says_when_it_has_not_converged))
