/* Gas, clay and tearing, held to closed forms and to what they must keep. */
#include "support/crowds.h"
#include "support/ledger.h"
#include "support/testing.h"

#define BALLOON                                                                                    \
    "shape = kn.sphere { radius = 0.2 }, vertices = 1500, cage = kn.fit { nodes = 400 }, "         \
    "self_collision = false, "                                                                     \
    "material = kn.cloth { preset = 'latex', stiffness = 50, damping = 20 }, "
#define CUBE                                                                                       \
    "shape = kn.box { size = { 0.2, 0.2, 0.2 } }, vertices = 300, cage = kn.fit { nodes = 200 }, "

static double measured_volume(session s) {
    kn_measures m = {sizeof m};
    kn_body_measure(s.world, s.body, &m);
    return m.volume;
}

/* Four families of fibres pull with k (s - 1/s) for each metre at rest, which Laplace's law turns
 * into a pressure. */
static double sphere_pressure(double stretch) {
    return 2 * 50 * (stretch - 1 / stretch) / (0.2 * stretch * stretch);
}

TEST(a_sphere_holds_the_pressure_of_the_closed_form) {
    session s = open_body(
        "", BALLOON "gas = { amount = { { time = 0, value = 1 }, { time = 0.5, value = 2 } } }");
    double rest = measured_volume(s), pressure, volume;
    advance(s, 60);
    kn_body_read_gas(s.world, s.body, &pressure, &volume);
    mesh cage = boundary_of(s);
    assert_near(mesh_volume(&cage) / volume, 1, 1e-3);
    assert_near((101325 + pressure) * volume / (101325 * rest), 2, 1e-4);
    assert_near(pressure / sphere_pressure(cbrt(volume / rest)), 1, 0.02);

    assert_int_equal(kn_body_set_gas_pressure(s.world, s.body, sphere_pressure(1.1)), KN_OK);
    advance(s, 90);
    assert_near(cbrt(measured_volume(s) / rest), 1.1, 0.004);
    assert_int_equal(kn_body_set_gas_amount(s.world, s.body, NAN), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_body_heal(s.world, s.body, 1), KN_ERROR_UNSUPPORTED);
}

TEST(helium_lifts_by_archimedes_law) {
    session s = open_body(
        "gravity = { 0, -9.81, 0 }",
        "shape = kn.sphere { radius = 0.3 }, vertices = 1500, cage = kn.fit { nodes = 200 },"
        "material = kn.cloth { preset = 'latex', drag = 0 }, gas = { density = 0.17, amount = 1.02 "
        "}");
    advance(s, 30);
    assert_near(velocity_of(s).y,
                0.5 * 9.81 * ((1.2 - 0.17) * measured_volume(s) / s.info->mass - 1), 0.1);
}

/* Lame's thick sphere, whose cavity grows by 3 u / a. */
TEST(a_hollow_ball_swells_as_lame_has_it) {
    session s = open_body("", "shape = kn.subtract { kn.sphere { radius = 0.1 }, kn.sphere { "
                              "radius = 0.07 } }, vertices = 2000,"
                              "cage = kn.fit { nodes = 900 }, material = kn.elastic { young = 1e5 "
                              "}, gas = { pressure = 1000 }");
    double rest, volume, cube = pow(0.7, 3);
    kn_body_read_gas(s.world, s.body, NULL, &rest);
    advance(s, 60);
    kn_body_read_gas(s.world, s.body, NULL, &volume);
    assert_near((volume / rest - 1) / (3 * 0.01 * (0.4 * cube + 0.65) / (1 - cube)), 1, 0.15);
    assert_says(bake_error(one_body("", CUBE "gas = {}")), "has no cavity");
}

/* Between the middles of its top and its bottom, over that at rest. */
static double height_of(session s) {
    vec top, bottom;
    kn_body_read_probe(s.world, s.body, 0, top.at);
    kn_body_read_probe(s.world, s.body, 1, bottom.at);
    return distance(top, bottom) / 0.2;
}

static session press(const char *material, double share) {
    session s = open_body(
        TEXT("colliders = { kn.plane { position = { 0, -0.1, 0 }, friction = 0 }, "
             "kn.plane { position = { 0, 0.1, 0 },"
             "rotation = { 180, 0, 0 }, friction = 0, path = { { time = 0.5, position = "
             "{ 0, %g, 0 } }, { time = 1.2, position = { 0, 2, 0 } } } } }",
             0.2 * share - 0.1),
        TEXT(CUBE "probes = { { name = 'top', point = { 0, 0.1, 0 } }, { name = 'bottom', point = "
                  "{ 0, -0.1, 0 } } }, material = kn.elastic { young = 1e5, %s }",
             material));
    advance(s, 90);
    return s;
}

TEST(clay_keeps_what_is_past_its_yield_until_it_is_healed) {
    session s = press("yield = 0.05", 0.6);
    assert_near(height_of(s), 0.6 * 1.06, 0.03);
    assert_near(measured_volume(s) / s.info->volume, 1, 0.005);
    assert_int_equal(kn_body_heal(s.world, s.body, 1), KN_OK);
    assert_near(height_of(press("yield = 0.05", 0.97)), 1, 0.005);
    assert_near(height_of(press("yield = 0.05, yield_limit = 0.1", 0.6)), 1 / 1.1, 0.03);
    assert_between(height_of(press("yield = 0.05, creep = 1", 0.6)), 0.8, 0.97);
    advance(s, 90);
    assert_near(height_of(s), 1, 0.005);
}

TEST(a_dent_in_soft_clay_stays) {
    session s = open_body(
        "colliders = { kn.collider { shape = kn.sphere { radius = 0.05 }, position = { 0, 0.15, 0 "
        "}, path = {"
        "{ time = 0.5, position = { 0, 0.11, 0 } }, { time = 1, position = { 0, 0.3, 0 } } } } }",
        "shape = kn.box { size = { 0.2, 0.2, 0.2 } }, vertices = 300, cage = kn.fit { nodes = 700 "
        "}, probes = { { name = 'top', point = { 0, 0.1, 0 } } },"
        "material = kn.elastic { young = 1e5, yield = 0.01 }, pins = { function(_, y) return y < "
        "-0.09 end }");
    double top[3];
    advance(s, 120);
    kn_body_read_probe(s.world, s.body, 0, top);
    assert_near(top[1], 0.065, 0.008);
    assert_near(measured_volume(s) / s.info->volume, 1, 0.005);
}

static double longest_edge(mesh m) {
    double longest = 0;
    for (uint32_t i = 0; i < 3 * m.triangles.count; i++)
        longest = greater(distance(m.points.at[m.triangles.at[i / 3].corner[i % 3]],
                                   m.points.at[m.triangles.at[i / 3].corner[(i + 1) % 3]]),
                          longest);
    return longest;
}

static session pull(const char *body, double length) {
    return open_body(
        TEXT("events = { kn.grab { body = 'bar', point = { 0.5, 0, 0 }, radius = 0.12, path = { { "
             "time = 1, position = { %g, 0, 0 } } } } }",
             length - 0.5),
        TEXT("name = 'bar', vertices = 800, pins = { function(x) return x < -0.45 end }, %s",
             body));
}

#define WEAK_AT(x) "tear = function(x) return 0.1 + 30 * (x - " #x ") ^ 2 end"
#define BAR "shape = kn.box { size = { 1, 0.2, 0.2 } }, cage = kn.fit { nodes = 300 }, "

TEST(each_material_tears_where_it_is_weak_and_keeps_its_mass) {
    const char *const bodies[] = {
        BAR "material = kn.elastic { young = 1e5, " WEAK_AT(0.1) " }",
        BAR "material = kn.elastic { young = 1e5, yield = 0.3, " WEAK_AT(0.1) " }",
        BAR "material = kn.soft { " WEAK_AT(0.1) " }",
        "shape = kn.sheet { size = { 1, 0.2 } }, cage = kn.fit { nodes = 300 }, material = "
        "kn.cloth { " WEAK_AT(0.1) " }"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        session s = pull(bodies[i], 1.03);
        advance(s, 80);
        assert_int_equal(body_at(s, 0).info->cut_count, 0);

        s = pull(bodies[i], 1.8);
        double longest = longest_edge(surface_of(s)), mass = s.info->mass;
        advance(s, 150);
        s = body_at(s, 0);
        assert_int_equal(s.info->piece_count, 2);
        assert_below(longest_edge(surface_of(s)), 1.5 * longest);
        kn_measures m = {sizeof m};
        kn_body_set_velocity(s.world, s.body, (const float[]){0, 1, 0}, NULL);
        kn_body_measure(s.world, s.body, &m);
        assert_near(m.momentum[1] / mass, 1, 1e-4);
        assert_near(center_of(s).x, 0.8 * 0.4, 0.08);
    }
}

TEST(clay_that_necks_and_tears_gains_no_energy) {
    for (int i = 0; i < 2; i++) {
        session s =
            open_body("step = 1 / 30, gravity = { 0, -9.81, 0 }",
                      TEXT("shape = kn.box { size = { 0.3, 0.1, 0.1 } }, vertices = 100, cage = %s,"
                           "material = kn.elastic { young = 1e4, yield = 0.1, tear = 0.4 }, pins = "
                           "{ function(x) return x < -0.14 end }",
                           i ? "kn.fit {}" : "kn.lattice { cells = { 6, 2, 2 } }"));
        for (int step = 0; step < 40; step++) {
            advance(s, 1);
            assert_below(ledger_of(s).energy, 0);
        }
        assert_above(body_at(s, 0).info->cut_count, 0);
    }
}

TEST(cloth_does_not_tear_under_its_own_weight) {
    const char *const pins[] = {"y > 0.49 and math.abs(x) > 0.47", "x < -0.49"};
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        session s = open_body(
            "gravity = { 0, -9.81, 0 }",
            TEXT("shape = kn.sheet { size = { 1, 1 } }, vertices = 100, cage = kn.fit { nodes = "
                 "400 },"
                 "material = kn.cloth { tear = 0.1 }, pins = { function(x, y) return %s end }",
                 pins[i]));
        advance(s, 90);
        assert_int_equal(body_at(s, 0).info->cut_count, 0);
    }
}

TEST(a_state_saved_in_the_middle_of_a_tear_goes_on_alike) {
    const char *const bodies[] = {BAR
                                  "material = kn.elastic { young = 1e5, yield = 0.1, tear = 0.3 }",
                                  "shape = kn.sheet { size = { 1, 0.6 } }, cage = kn.fit { nodes = "
                                  "300 }, material = kn.cloth { tear = 0.1 }"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        session s = pull(bodies[i], 2), twin = reopen(s, KN_ISA_SCALAR, (kn_threads){0});
        for (int step = 0; step < 100 && !body_at(s, 0).info->cut_count; step++) advance(s, 1);
        assert_true(body_at(s, 0).info->cut_count > 0);
        size_t size = kn_world_save(s.world, NULL, 0);
        char *saved = NEW(bench_memory, char, size);
        kn_world_save(s.world, saved, size);
        assert_int_equal(kn_world_restore(twin.world, saved, size, NULL, NULL), KN_OK);
        advance(s, 25);
        advance(twin, 25);
        assert_true(kn_world_hash(s.world) == kn_world_hash(twin.world));
    }
}

TEST(a_tear_with_no_room_is_counted) {
    session s =
        pull(BAR "material = kn.elastic { young = 1e5, tear = 0.2 }, cutting = { cuts = 0 }", 1.6);
    advance(s, 70);
    assert_int_equal(body_at(s, 0).info->piece_count, 1);
    assert_true(kn_world_describe(s.world)->refused_count > 0);
}

TEST(a_blade_halves_an_elastic_body_and_a_cloth) {
    const char *const bodies[] = {BAR "material = kn.elastic { young = 1e5 }",
                                  "shape = kn.sheet { size = { 1, 0.2 } }, cage = kn.fit { nodes = "
                                  "300 }, material = kn.cloth {}"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        session s = open_body("events = { kn.cut { body = 'bar', normal = { 1, 0.3, 0.2 } } }",
                              TEXT("name = 'bar', vertices = 800, cutting = {}, %s", bodies[i]));
        vec_list before = surface_of(s).points;
        advance(s, 60);
        s = body_at(s, 0);
        assert_int_equal(s.info->piece_count, 2);
        assert_below(farthest_apart((vec_list){surface_of(s).points.at, before.count}, before),
                     0.01);
    }
}

TEST(what_cannot_be_combined_is_named) {
    assert_says(
        bake_error(one_body("", CUBE "material = kn.elastic { yield = 0.1 }, muscles = { kn.muscle "
                                     "{ fibers = { 1, 0, 0 }, graph = kn.graph {} } }")),
        "muscles cannot go with yield");
    assert_says(bake_error(one_body("", CUBE "material = kn.elastic { young = 1e11, tear = 1 }")),
                "with tear may have");
    assert_says(bake_error(one_body("", CUBE "material = kn.modal {}, gas = {}")),
                "gas cannot go with kn.modal");
}

RUN_TESTS(CASE(a_sphere_holds_the_pressure_of_the_closed_form),
          CASE(helium_lifts_by_archimedes_law), CASE(a_hollow_ball_swells_as_lame_has_it),
          CASE(clay_keeps_what_is_past_its_yield_until_it_is_healed),
          CASE(a_dent_in_soft_clay_stays),
          CASE(each_material_tears_where_it_is_weak_and_keeps_its_mass),
          CASE(a_state_saved_in_the_middle_of_a_tear_goes_on_alike),
          CASE(cloth_does_not_tear_under_its_own_weight),
          CASE(clay_that_necks_and_tears_gains_no_energy), CASE(a_tear_with_no_room_is_counted),
          CASE(a_blade_halves_an_elastic_body_and_a_cloth), CASE(what_cannot_be_combined_is_named))
