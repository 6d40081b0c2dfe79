/* Colliders with mass, modal bodies in contact, and what wakes a sleeper. */
#include "support/ledger.h"
#include "support/testing.h"

#define G 9.81 /* m/s^2 */
#define BALL "shape = kn.sphere { radius = 0.1 }"
#define CRATE "shape = kn.box { size = { 0.2, 0.2, 0.2 } }"

/* A scene needs a body. */
#define BYSTANDER                                                                                  \
    "kn.body { " CRATE ", vertices = 100, cage = kn.lattice { cells = { 1, 1, 1 } },"              \
    "position = { 0, 0.1, 50 } }"

/* The collider is the scene's first. */
static session open_rigid(const char *world, const char *collider, const char *others,
                          const char *bodies) {
    return open_crowd(TEXT("colliders = { kn.collider { %s }, %s }, %s", collider, others, world),
                      bodies);
}

static vec speed_of_collider(session s, uint32_t index) {
    return vec_from(collider_at(s, index)->velocity);
}

TEST(what_makes_no_sense_is_refused) {
    static const char *const cases[][2] = {
        {"kn.collider { " BALL ", velocity = { 1, 0, 0 } }", "velocity needs a mass"},
        {"kn.collider { " BALL ", spin = { 1, 0, 0 } }", "spin needs a mass"},
        {"kn.collider { " BALL ", inertia = { 1, 1, 1 } }", "inertia needs a mass"},
        {"kn.collider { " BALL ", mass = 1, path = { { time = 1, position = { 1, 0, 0 } } } }",
         "cannot steer a collider that has a mass"},
        {"kn.collider { " BALL ", mass = 0 }", "mass"},
        {"kn.collider { " BALL ", mass = 1, inertia = { 1, -1, 1 } }", "inertia"},
        {"kn.collider { " BALL ", static_friction = 0.1 }", "less than friction"},
        {"kn.ground { friction = 1, static_friction = 0.9 }", "less than friction"},
        {"kn.plane { mass = 1 }", "mass"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(bake_error(one_body(TEXT("colliders = { %s }", cases[i][0]), BALL)),
                    cases[i][1]);
    session s = open_rigid("", BALL ", mass = 1", "", BYSTANDER);
    assert_int_equal(
        kn_collider_move(s.world, kn_world_scene_collider(s.world, 0), all(1).at, NULL),
        KN_ERROR_UNSUPPORTED);
}

TEST(a_thrown_crate_follows_a_parabola_and_keeps_its_angular_momentum) {
    session s = open_rigid("",
                           CRATE ", mass = 2, inertia = { 1, 2, 2.5 }, velocity = { 1, 5, 0 },"
                                 "spin = { 180, 360, 0 }",
                           "", BYSTANDER);
    assert_below(distance(vec_from(collider_at(s, 0)->spin), xyz(PI, 2 * PI, 0)), 1e-5);
    advance(s, 60);
    const kn_collider_def *c = collider_at(s, 0);
    quat turn = {vec_from(c->rotation), c->rotation[3]};
    vec own_spin = rotate(conjugate(turn), vec_from(c->spin));
    assert_below(distance(place_of_collider(s, 0), xyz(1, 5 - G / 2, 0)), 0.005);
    assert_below(distance(rotate(turn, times(own_spin, xyz(1, 2, 2.5))), xyz(PI, 4 * PI, 0)), 0.02);
    assert_above(distance(vec_from(c->spin), xyz(PI, 2 * PI, 0)), 0.1); /* it tumbles */
}

static const char *mattress(void) {
    return "kn.body { shape = kn.box { size = { 0.6, 0.3, 0.6 } }, vertices = 100,"
           "cage = kn.lattice { cells = { 10, 5, 10 } }, position = { 0, 0.15, 0 },"
           "material = kn.elastic { young = 2e4, poisson = 0, density = 30 } }";
}

/* m: how far the first collider, whose lowest point is 0.1 below its centre, sinks the mattress. */
static double dent(const char *shape, double mass) {
    const double own = 30 * G * 0.3 * 0.3 / (2 * 2e4);
    session s = open_rigid("", TEXT("%s, mass = %g, position = { 0, 0.4, 0 }", shape, mass),
                           "kn.ground {}", mattress());
    run_until_asleep(s, 8);
    float force[3];
    kn_collider_read_load(s.world, kn_world_scene_collider(s.world, 0), force, NULL);
    assert_near(force[1] / (mass * G), 1, 0.03);
    return 0.4 - own - place_of_collider(s, 0).y;
}

TEST(a_weight_dents_a_mattress_as_deep_as_theory_says) {
    /* A lid presses it evenly. */
    assert_near(dent("shape = kn.box { size = { 0.7, 0.2, 0.7 } }", 20) /
                    (20 * G * 0.3 / (2e4 * 0.36)),
                1, 0.06);
    /* Hertz's is for a mattress without end. The floor and the coarse cage both stiffen it. */
    double hertz = cbrt(9 * pow(7 * G, 2) / (16 * 0.1 * 2e4 * 2e4));
    assert_between(dent(BALL, 7) / hertz, 0.6, 1.05);
}

TEST(a_collision_keeps_momentum) {
    static const char *const materials[] = {"material = kn.soft { sag = 0.01 }", SOFT_BLOCK,
                                            ELASTIC_BLOCK, "material = kn.elastic { young = 1e9 }",
                                            "material = kn.modal { young = 1e7 }"};
    for (size_t i = 0; i < 3 * COUNT_OF(materials); i++) {
        double mass = 125 * pow(20, (double)(i % 3) - 1);
        session s = open_rigid(
            WEIGHTLESS,
            TEXT(BALL ", mass = %g, position = { -0.3, 0.25, 0.25 }, velocity = { 2, 0, 0 }", mass),
            "", block(materials[i / 3]));
        advance(s, 40);
        double shared = 2 * mass / (mass + 125);
        assert_below(distance(ledger_of(s).momentum, xyz(2 * mass, 0, 0)), 2e-3 * mass);
        assert_between(velocity_of(s).x / shared, 0.99, 2); /* from sticking to a perfect bounce */
    }
}

/* Gravity leans, in place of the floor. */
static const char *leaning(double degrees) {
    return TEXT("gravity = { %.9g, %.9g, 0 }", G * sin(degrees * PI / 180),
                -G * cos(degrees * PI / 180));
}

TEST(a_ball_rolls_or_slips_as_its_inertia_and_friction_say) {
    const double down = G * sin(PI / 9), across = G * cos(PI / 9);
    const struct {
        const char *fields;
        double acceleration, rim; /* m/s^2: of its centre, and of its rim about that */
    } cases[] = {{"", 5 * down / 7, 5 * down / 7},
                 {"inertia = { 0.02, 0.02, 0.02 }", 3 * down / 5, 3 * down / 5}, /* hollow */
                 {"friction = 0", down, 0},
                 {"friction = 0.05", down - 0.05 * across, 2.5 * 0.05 * across}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        session s = open_rigid(
            leaning(20), TEXT(BALL ", mass = 3, position = { 0, 0.1, 0 }, %s", cases[i].fields),
            TEXT("kn.plane { %s }", i < 2 ? "" : cases[i].fields), BYSTANDER);
        advance(s, 120);
        assert_near(speed_of_collider(s, 0).x / 2, cases[i].acceleration, 0.01 * down);
        assert_near(-collider_at(s, 0)->spin[2] * 0.1 / 2, cases[i].rim, 0.01 * down);
        assert_near(place_of_collider(s, 0).y, 0.1, 0.001);
    }
}

TEST(static_friction_holds_what_sliding_friction_cannot_stop) {
    const char *rough = "friction = 0.2, static_friction = 0.5";
    for (int shove = 0; shove < 2; shove++) {
        session s = open_rigid(
            leaning(20),
            TEXT(CRATE ", mass = 3, position = { 0, 0.1, 0 }, velocity = { %d, 0, 0 }, %s", shove,
                 rough),
            TEXT("kn.ground { %s }", rough), BYSTANDER);
        advance(s, 60);
        assert_near(speed_of_collider(s, 0).x, shove * (1 + G * (sin(PI / 9) - 0.2 * cos(PI / 9))),
                    0.02);
    }
}

static session open_crate_on_block(void) {
    return open_rigid("", CRATE ", mass = 20, position = { 0.25, 0.7, 0.25 }, spin = { 0, 90, 40 }",
                      "kn.ground {}, kn.collider { shape = kn.capsule { radius = 0.1, length = "
                      "0.5 }, mass = 1, position = { 2, 0.3, 0 }, rotation = { 0, 0, 80 } }",
                      block("material = kn.elastic {}"));
}

TEST(they_sleep_and_wake) {
    session s = open_crate_on_block();
    assert_below(run_until_asleep(s, 8), 8);
    advance(s, 60);
    vec crate = place_of_collider(s, 0), capsule = place_of_collider(s, 2);
    advance(s, 60);
    assert_true(distance(place_of_collider(s, 0), crate) == 0);
    assert_true(distance(place_of_collider(s, 2), capsule) == 0);
    assert_near(crate.y, 0.58, 0.02);
    assert_near(capsule.y, 0.1, 0.001);

    kn_body_remove(s.world, s.body);
    advance(s, 90);
    assert_near(place_of_collider(s, 0).y, 0.1, 0.002);
    kn_collider_set_motion(s.world, kn_world_scene_collider(s.world, 2), NULL, NULL,
                           (const float[]){0, 3, 0}, NULL);
    advance(s, 15);
    assert_near(place_of_collider(s, 2).y, 0.1 + 3 * 0.25 - G / 32, 0.005);
}

/* In flight, in contact, and asleep. */
TEST(they_are_saved_and_restored) {
    session s = open_crate_on_block();
    for (int wait = 3; wait < 1000; wait *= 6) {
        advance(s, wait);
        size_t size = kn_world_save(s.world, NULL, 0);
        void *saved = NEW(bench_memory, double, size / sizeof(double) + 1);
        kn_world_save(s.world, saved, size);
        session copy = reopen(s, KN_ISA_BEST, (kn_threads){0});
        assert_int_equal(kn_world_restore(copy.world, saved, size, NULL, NULL), KN_OK);
        advance(s, 10);
        advance(copy, 10);
        assert_true(kn_world_hash(copy.world) == kn_world_hash(s.world));
        for (uint32_t i = 0; i <= 2; i += 2) {
            assert_true(distance(place_of_collider(copy, i), place_of_collider(s, i)) == 0);
            assert_memory_equal(collider_at(copy, i)->rotation, collider_at(s, i)->rotation,
                                sizeof(float[4]));
        }
    }
    assert_int_equal(kn_world_reset(s.world, NULL), KN_OK);
    assert_true(distance(place_of_collider(s, 2), xyz(2, 0.3, 0)) < 1e-6);
}

/* A ball that rests on a clamped plank bends it as its weight on the same place would. */
TEST(a_ball_pushes_a_modal_body) {
    tet_mesh cage = make_beam(9, 3, 5, xyz(1, 0.1, 0.4));
    const char *plank = TEXT("kn.body { %s, pins = { function(x) return x == 0 or x == 1 end },"
                             "material = kn.modal { young = 1e6, density = 100,"
                             "damping = { mass = 10, stiffness = 0.01 } } }",
                             cage_field(&cage));
    session s = open_rigid("", BALL ", mass = 10, position = { 0.5, 0.21, 0.2 }", "", plank);
    session loaded = open_crowd("", plank), bare = open_crowd("", plank);
    for (int step = 0; step < 90; step++) {
        kn_body_apply_force_at(loaded.world, loaded.body, (const float[]){0, (float)(-10 * G), 0},
                               xyz(0.5, 0.1, 0.2).at, 0.01f);
        advance(s, 1);
        advance(loaded, 1);
        advance(bare, 1);
    }
    double wanted = center_of(loaded).y - center_of(bare).y;
    assert_below(wanted, -0.001);
    assert_near((center_of(s).y - center_of(bare).y) / wanted, 1, 0.07);
    assert_near(place_of_collider(s, 0).y, 0.19, 0.01);
}

TEST(the_ground_reports_contacts) {
    static const char *const materials[] = {
        "soft {}", "elastic {}", "elastic { young = 1e9 }",
        "modal { young = 1e7, damping = { stiffness = 0.01 } }"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        session s = open_crowd(ON_GROUND, block(TEXT("material = kn.%s", materials[i])));
        advance(s, 120);
        kn_contact contacts[200];
        uint32_t count = kn_world_read_contacts(s.world, contacts, 200, sizeof *contacts);
        assert_between(count, 3, 200);
        kn_collider_id ground = kn_world_scene_collider(s.world, 0);
        vec force = all(0), moment = all(0);
        for (const kn_contact *c = contacts; c < contacts + count; c++) {
            vec point = xyz(c->point[0], c->point[1], c->point[2]);
            assert_memory_equal(&c->collider, &ground, sizeof ground);
            assert_memory_equal(&c->body, &s.body, sizeof s.body);
            assert_near(point.y, 0, 0.002);
            assert_near(c->normal[1], 1, 1e-6);
            force = add(force, vec_from(c->force));
            moment = add(moment, cross(sub(point, center_of(s)), vec_from(c->force)));
        }
        assert_below(distance(force, xyz(0, BLOCK_WEIGHT, 0)), 0.01 * BLOCK_WEIGHT);
        assert_below(length(moment), 0.005 * BLOCK_WEIGHT); /* a lever of 5 mm */
    }
}

static void add_ball(session s, vec place) {
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_SPHERE);
    kn_collider_id id;
    memcpy(def.position, place.at, sizeof def.position);
    assert_int_equal(kn_collider_add(s.world, &def, &id), KN_OK);
    advance(s, 2);
}

TEST(only_what_is_near_an_added_collider_wakes) {
    session s = open_crowd(ON_GROUND, TEXT("%s%s%s", block(""), block("position = { 5, 0, 0 }"),
                                           block("position = { 10, 0, 0 }")));
    assert_below(run_until_asleep(s, 8), 8);
    vec_list near = nodes_of(s), far = nodes_of(body_at(s, 1));
    add_ball(s, xyz(0, 0.5, 20));
    assert_int_equal(count_sleepers(s), 3);
    add_ball(s, xyz(-0.47, 0.25, 0.25));
    assert_int_equal(count_sleepers(s), 2);
    advance(s, 30);
    assert_above(farthest_apart(near, nodes_of(s)), 0.02);
    assert_true(farthest_apart(far, nodes_of(body_at(s, 1))) == 0);
}

TEST(bodies_that_are_spawned_overlapping_part_gently) {
    static const char *const materials[] = {"soft { sag = 0.01 }", "soft { iterations = 8 }",
                                            "elastic {}", "elastic { young = 1e9 }",
                                            "modal { young = 1e7 }"};
    for (size_t i = 0; i < 2 * COUNT_OF(materials); i++) {
        const char *ball = TEXT("kn.body { shape = kn.sphere { radius = 0.25 }, vertices = 200,"
                                "cage = kn.fit { nodes = 80 }, material = kn.%s",
                                materials[i / 2]);
        session a = open_crowd(WEIGHTLESS, TEXT("%s }, %s, position = { %g, 0.02, 0.01 } }", ball,
                                                ball, i % 2 ? 0.15 : 0.35)),
                b = body_at(a, 1);
        advance(a, 120);
        assert_above(distance(center_of(a), center_of(b)), 0.47);
        assert_below(distance(velocity_of(a), velocity_of(b)), 2);
        assert_below(length(add(velocity_of(a), velocity_of(b))), 0.001);
        assert_near(sums_of(a).volume / a.info->volume, 1, 0.03);
    }
}

RUN_TESTS(CASE(what_makes_no_sense_is_refused),
          CASE(a_thrown_crate_follows_a_parabola_and_keeps_its_angular_momentum),
          CASE(a_weight_dents_a_mattress_as_deep_as_theory_says), CASE(a_collision_keeps_momentum),
          CASE(a_ball_rolls_or_slips_as_its_inertia_and_friction_say),
          CASE(static_friction_holds_what_sliding_friction_cannot_stop), CASE(they_sleep_and_wake),
          CASE(they_are_saved_and_restored), CASE(a_ball_pushes_a_modal_body),
          CASE(the_ground_reports_contacts), CASE(only_what_is_near_an_added_collider_wakes),
          CASE(bodies_that_are_spawned_overlapping_part_gently))
