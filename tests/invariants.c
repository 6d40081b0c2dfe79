/* Seeded random bodies and scenes, held to what mechanics conserves. Set KNEAD_SEEDS to try more.
 */
#include "support/ledger.h"
#include "support/testing.h"

#include <stdlib.h>

enum { SOFT, PAPER, EXPLICIT, IMPLICIT, KEPT, MODAL, KIND_COUNT };

/* What every script begins with. Stiffness is drawn as a speed of sound, in sizes a second, so that
 * the count of substeps is bounded at any size. */
static const char PRELUDE[] =
    "local kn = require 'knead' math.randomseed(%u)\n"
    "local function r(low, high) return low + (high - low) * math.random() end\n"
    "local function wide(low, high) return low * (high / low) ^ math.random() end\n"
    "local function any(most) return { r(-most, most), r(-most, most), r(-most, most) } end\n"
    "local function material(kind, size)\n"
    "  local density, damped = wide(200, 3000), math.random(2) == 1\n"
    "  local function young(low, high) return density * (size * wide(low, high)) ^ 2 end\n"
    "  local none = not damped and { mass = 0, stiffness = 0 } or nil\n"
    "  if kind < 2 then return kn.soft { density = density, damping = damped and 5 or 0,\n"
    "    sag = kind == 0 and wide(0.003, 0.05) or nil,\n"
    "    iterations = kind == 1 and math.random(4, 16) or nil } end\n"
    "  if kind == 5 then return kn.modal { density = density, young = young(100, 1000),\n"
    "    modes = 12, damping = damped and { stiffness = 0.002 } or nil } end\n"
    "  return kn.elastic { density = density, damping = none, keep_volume = kind == 4,\n"
    "    young = kind == 3 and young(300, 5000) or young(20, 60),\n"
    "    poisson = kind < 4 and r(0, 0.45) or nil, substeps = kind == 3 and 1 or nil } end\n"
    "local function body(kind, size, fields)\n"
    "  local shapes = { kn.sphere { radius = size / 2 },\n"
    "    kn.box { size = { 0.7 * size, 0.5 * size, 0.4 * size } },\n"
    "    kn.capsule { radius = size / 5, length = size } }\n"
    "  local shape = math.random(3)\n"
    "  fields.shape, fields.vertices = shapes[shape], 100\n"
    "  fields.cage = shape == 2 and kn.lattice { cells = { math.random(2, 4), 2, 2 } }\n"
    "    or kn.fit { nodes = math.random(30, 80) }\n"
    "  fields.material, fields.rotation = material(kind, size), any(180)\n"
    "  return kn.body(fields) end\n"
    "local kind, size = %u, wide(0.05, 5)\n";

static uint32_t count_seeds(uint32_t usual) {
    const char *asked = getenv("KNEAD_SEEDS");
    return asked ? (uint32_t)strtoul(asked, NULL, 10) : usual;
}

static const char *script; /* the last that was opened */
static uint32_t script_seed, broken_count;

/* Seeds take the first `kinds` materials in turn. */
static session open_seed(uint32_t seed, uint32_t kinds, const char *rest) {
    script = TEXT("%s%s\n", TEXT(PRELUDE, seed, seed % kinds), rest);
    script_seed = seed;
    return open_scene(write_text("scene.lua", script), NULL);
}

/* Goes on after a failure, so that one run lists every seed that fails. */
static void expect_below(const char *what, double actual, double limit) {
    if (actual <= limit) return;
    print_error("seed %u: %s is %.4g, and over %.4g\n", script_seed, what, actual, limit);
    broken_count++;
}

static void conclude(void) {
    uint32_t count = broken_count;
    broken_count = 0;
    assert_int_equal(count, 0);
}

/* m: how far a node is from the centre of mass at most. */
static double reach_of(session s) {
    vec_list nodes = nodes_of(s);
    double reach = 0;
    for (uint32_t i = 0; i < nodes.count; i++)
        reach = greater(distance(nodes.at[i], center_of(s)), reach);
    return reach;
}

typedef struct peaks {
    double energy; /* J, after the first step */
    double reach;  /* of the first body, over what it began with */
} peaks;

static peaks watch(session s, int steps) {
    peaks p = {-INFINITY, 0};
    double reach = reach_of(s);
    for (int i = 0; i < steps; i++) {
        advance(s, 1);
        p.energy = greater(p.energy, ledger_of(s).energy); /* this order keeps a NaN */
        p.reach = greater(p.reach, reach_of(s) / reach);
    }
    expect_below("the count of resets", (double)kn_world_describe(s.world)->reset_count, 0);
    return p;
}

/* ---- One body ---- */

TEST(free_flight_keeps_both_momenta_and_gains_no_energy) {
    for (uint32_t seed = 0; seed < count_seeds(36); seed++) {
        session s = open_seed(seed, KIND_COUNT,
                              "return kn.scene { gravity = { 0, 0, 0 }, bodies = {"
                              "body(kind, size, { velocity = any(size), spin = any(400) }) } }");
        ledger before = ledger_of(s);
        peaks p = watch(s, 120);
        ledger after = ledger_of(s);
        /* Rounding to floats, over some thousands of substeps. */
        expect_below("the change of momentum",
                     distance(after.momentum, before.momentum) /
                         sqrt(2 * before.mass * before.kinetic),
                     1e-3);
        if (seed % KIND_COUNT == PAPER) continue; /* its iterations do not keep spin exactly */
        /* A modal body turns by its true inertia, and the ledger has only its nodes'. */
        expect_below("the change of angular momentum",
                     distance(after.angular_momentum, before.angular_momentum) /
                         length(before.angular_momentum),
                     seed % KIND_COUNT == MODAL ? 0.3 : 0.01);
        /* Symplectic Euler keeps a nearby energy, and swings about the true one. */
        expect_below("the gain of energy", p.energy / before.energy - 1, 0.01);
    }
    conclude();
}

TEST(nothing_bursts_at_up_to_100_metres_a_second_into_the_ground) {
    for (uint32_t seed = 0; seed < count_seeds(36); seed++) {
        session s = open_seed(
            seed, KIND_COUNT,
            TEXT("return kn.scene { gravity = { 0, 0, 0 }, colliders = { kn.ground {} }, bodies = {"
                 "body(kind, size, { position = { 0, size, 0 }, velocity = { 0, -%s, 0 } }) } }",
                 seed / KIND_COUNT % 2 ? "wide(3, 100)" : "100"));
        double energy = ledger_of(s).energy;
        peaks p = watch(s, 90);
        /* Velocities are half a substep behind places, which shows in a body that rings. */
        expect_below("the gain of energy", p.energy / energy - 1, 0.05);
        expect_below("its reach", p.reach, 4); /* it may splash as wide as a pancake */
        expect_below("its depth", -bounds_of(nodes_of(s)).low.y / cbrt(s.info->volume), 0.2);
    }
    conclude();
}

/* A press comes down to a fiftieth of its size in half a second, waits, and goes back up. */
TEST(a_body_that_was_crushed_flat_comes_back) {
    for (uint32_t seed = 0; seed < count_seeds(15); seed++) {
        session s = open_seed(
            seed, MODAL,
            "local function key(time, y) return { time = time, position = { 0, y * size, 0 },"
            "  rotation = { 180, 0, 0 } } end\n"
            "return kn.scene { gravity = { 0, 0, 0 }, colliders = { kn.ground {},"
            "  kn.plane { position = { 0, 1.2 * size, 0 }, rotation = { 180, 0, 0 },"
            "    path = { key(0.5, 0.02), key(0.7, 0.02), key(1.5, 3) } } },"
            "bodies = { body(kind, size, { position = { 0, 0.6 * size, 0 } }) } }");
        double reach = reach_of(s);
        /* At its volume, a ball that flat is 6 times as wide. */
        expect_below("its reach", watch(s, 150).reach, 8);
        /* An undamped one is still ringing. */
        expect_below("its change of volume", fabs(sums_of(s).volume / s.info->volume - 1), 0.25);
        expect_below("its last reach", reach_of(s) / reach, 1.4);
    }
    conclude();
}

TEST(no_gain_of_a_muscle_bursts_a_body_or_moves_its_centre) {
    static const float gains[] = {16, -16, 4, -4};
    for (uint32_t seed = 0; seed < count_seeds(20); seed++) {
        session s = open_seed(
            seed, MODAL,
            "return kn.scene { gravity = { 0, 0, 0 }, bodies = { body(kind, size, { muscles = {"
            "  kn.muscle { fibers = any(1), phase = function(x) return x > 0 and 0.3 or 0 end,"
            "    graph = kn.graph { period = 0.5, keep_volume = math.random(2) == 1,"
            "      along = { { 0, 1 }, { 0.25, r(0.5, 0.9) } } } } } }) } }");
        double reach = reach_of(s);
        vec center = center_of(s);
        assert_int_equal(kn_body_set_muscle_gain(s.world, s.body, 0, gains[seed / MODAL % 4]),
                         KN_OK);
        /* A muscle asks for 16 times the length at most, and a swing may overshoot by as much twice
         * over. */
        expect_below("its reach", watch(s, 60).reach, 64);
        expect_below("its drift", distance(center_of(s), center) / reach, 0.01);
    }
    conclude();
}

/* ---- Contact ---- */

/* Colliders state their inertia, so that the ledger has their spin. */
static const char THINGS[] =
    "local function collider(which, size, fields)\n"
    "  fields.shape = ({ kn.sphere { radius = size / 2 },\n"
    "    kn.capsule { radius = size / 4, length = size },\n"
    "    kn.box { size = { size / 2, size / 2, size / 2 } },\n"
    "    kn.torus { radius = size / 3, tube_radius = size / 6 } })[which % 4 + 1]\n"
    "  fields.vertices, fields.rotation, fields.friction = 200, any(180), r(0, 1)\n"
    "  local inertia = fields.mass and fields.mass * size * size / 14\n"
    "  fields.inertia = inertia and { inertia, inertia, inertia }\n"
    "  return kn.collider(fields) end\n"
    "size = wide(0.1, 1)\n"
    "local function mass() return size ^ 3 * wide(30, 3000) end\n";

TEST(a_collision_keeps_both_momenta_and_gains_no_energy) {
    for (uint32_t seed = 0; seed < count_seeds(60); seed++) {
        session s =
            open_seed(seed, KIND_COUNT,
                      TEXT("%s local other, speed = %u, size * wide(4, 20)\n"
                           "local bodies = { body(kind, size, { velocity = { speed, 0, 0 } }) }\n"
                           "local fields = { position = { 1.3 * size, r(0.05, 0.2) * size, 0 } }\n"
                           "if other < 6 then bodies[2] = body(other, size, fields)\n"
                           "else fields.mass = mass() end\n"
                           "return kn.scene { gravity = { 0, 0, 0 }, bodies = bodies,"
                           "  colliders = { fields.mass and collider(other, size, fields) } }",
                           THINGS, seed / KIND_COUNT % (KIND_COUNT + 4)));
        ledger before = ledger_of(s);
        double push = length(before.momentum), reach = reach_of(s), speed = velocity_of(s).x;
        peaks p = watch(s, 40);
        ledger after = ledger_of(s);
        expect_below("the speed that it kept", velocity_of(s).x / speed, 0.999); /* they met */
        /* Impulses are equal and opposite, so this is rounding. */
        expect_below("the change of momentum", distance(after.momentum, before.momentum) / push,
                     1e-3);
        /* The two points of a contact lie a little apart, and friction has that lever. */
        expect_below("the change of angular momentum",
                     distance(after.angular_momentum, before.angular_momentum) / (push * reach),
                     0.05);
        expect_below("the gain of energy", p.energy / before.energy - 1, 0.02); /* ringing */
    }
    conclude();
}

/* Three bodies and two colliders with mass fall on two fixed ones, on the ground and by a slope.
 * All begin apart and unstrained, so no later energy may be more than the first. */
TEST(contact_adds_no_energy_to_a_heap) {
    for (uint32_t seed = 0; seed < count_seeds(18); seed++) {
        session s = open_seed(
            seed, KIND_COUNT,
            TEXT("%s local bodies, colliders = {}, { kn.ground { friction = r(0, 1) },\n"
                 "  kn.plane { position = { size, 0, 0 }, rotation = { 0, 0, r(10, 45) } } }\n"
                 "local function thrown(level) return { velocity = any(size), spin = any(200),\n"
                 "  position = { r(-0.3, 0.3) * size, (0.6 + 1.15 * level) * size, 0 } } end\n"
                 "for i = 0, 2 do\n"
                 "  bodies[i + 1] = body((kind + i * math.random(5)) %% 6, size, thrown(2 * i + 1))"
                 " end\n"
                 "for i = 1, 2 do local fields = thrown(2 * i) fields.mass = mass()\n"
                 "  table.insert(colliders, collider(math.random(4), size, fields))\n"
                 "  table.insert(colliders, collider(math.random(4), size,\n"
                 "    { position = { (i - 1.5) * size, 0.2 * size, 0 } })) end\n"
                 "return kn.scene { bodies = bodies, colliders = colliders }",
                 THINGS));
        double energy = ledger_of(s).energy;
        peaks p = watch(s, 120);
        expect_below("the gain of energy", p.energy / energy - 1, 0.02); /* ringing */
        expect_below("its reach", p.reach, 3);
    }
    conclude();
}

RUN_TESTS(CASE(free_flight_keeps_both_momenta_and_gains_no_energy),
          CASE(nothing_bursts_at_up_to_100_metres_a_second_into_the_ground),
          CASE(a_body_that_was_crushed_flat_comes_back),
          CASE(no_gain_of_a_muscle_bursts_a_body_or_moves_its_centre),
          CASE(a_collision_keeps_both_momenta_and_gains_no_energy),
          CASE(contact_adds_no_energy_to_a_heap))
