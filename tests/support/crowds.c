#include "support/crowds.h"

#include <stdlib.h>

#define WALLS 2.0         /* m from the middle */
#define FASTEST_BODY 30.0 /* m/s; they are thrown at up to 14 */
#define LONGEST_BODY 8.0  /* m */

const char *block(const char *fields) {
    tet_mesh cage = make_beam(5, 5, 5, xyz(0.5, 0.5, 0.5));
    return TEXT("kn.body { %s, %s },", cage_field(&cage), fields);
}

session open_crowd(const char *world, const char *bodies) {
    return open_scene(
        write_text("scene.lua",
                   TEXT("local kn = require 'knead' return kn.scene { bodies = { %s }, %s }",
                        bodies, world)),
        NULL);
}

session body_at(session s, uint32_t index) {
    s.body = kn_world_scene_body(s.world, index);
    s.model = kn_body_model(s.world, s.body);
    s.info = kn_model_describe(s.model);
    return s;
}

static const char RANDOM_SCENE[] =
    "local kn = require 'knead' math.randomseed(%u)"
    "local function r(low, high) return low + (high - low) * math.random() end "
    "local bodies = {} for i = 1, 6 do"
    "  local size, soft = r(0.1, 0.35), i %% 3 > 0"
    "  local shapes = { kn.sphere { radius = size }, kn.box { size = { 2 * size, size, size } },"
    "    kn.capsule { radius = size / 2, length = 4 * size } }"
    "  bodies[i] = kn.body { shape = shapes[math.random(3)], vertices = 200,"
    "    cage = kn.fit { nodes = math.random(30, 120) }, self_collision = i == 1,"
    "    material = soft and kn.soft { iterations = math.random(16), density = 10 ^ r(2, 3.5) }"
    "      or kn.elastic { young = 10 ^ r(4, 8), poisson = r(0, 0.45) },"
    "    cutting = soft and {} or nil, friction = r(0, 1),"
    "    position = { r(-1, 1), r(0.5, 2), r(-1, 1) }, rotation = { r(0, 360), r(0, 360), 0 },"
    "    velocity = { r(-8, 8), r(-8, 8), r(-8, 8) }, spin = { r(-500, 500), 0, 0 } } end "
    "local colliders = { kn.ground {},"
    "  kn.collider { shape = kn.box { size = { 0.5, 0.5, 0.5 } }, position = { 1, 0, 0 } },"
    "  kn.collider { shape = kn.sphere { radius = 0.3 }, position = { -1, 0.3, -1 }, loop = 4,"
    "    path = { { time = 2, position = { 0, 0.3, 1 } } } } }"
    "for i, way in ipairs { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } } do"
    "  colliders[3 + i] = kn.plane { position = { %g * way[1], 0, %g * way[2] },"
    "    rotation = { -90 * way[2], 0, 90 * way[1] } } end "
    "return kn.scene { bodies = bodies, colliders = colliders }";

static double draw(unsigned short state[3], double low, double high) {
    return low + (high - low) * erand48(state);
}

static const char *check_body(session s) {
    box bounds = bounds_of(surface_of(s).points);
    return !(length(velocity_of(s)) < FASTEST_BODY)         ? "a body is too fast"
           : !(largest_of(box_size(bounds)) < LONGEST_BODY) ? "a body has burst"
           : !(fabs(center_of(s).x) < WALLS && fabs(center_of(s).z) < WALLS)
               ? "a body has passed a wall"
               : NULL;
}

const char *run_random_scene(uint32_t seed, int steps) {
    enum { ROUND = 100 };
    session s = open_scene(write_text("scene.lua", TEXT(RANDOM_SCENE, seed, WALLS, WALLS)), NULL);
    unsigned short state[3] = {(unsigned short)seed, 1, 2};
    for (int done = 0; done < steps; done += ROUND) {
        session held = body_at(s, (uint32_t)draw(state, 0, 6));
        vec from = center_of(held),
            to = xyz(draw(state, -2, 2), draw(state, 0, 2), draw(state, -2, 2));
        kn_blade blade = kn_default_blade();
        for (int i = 0; i < 3; i++) {
            blade.point[i] = from.at[i];
            blade.normal[i] = (float)draw(state, -1, 1);
        }
        blade.length = draw(state, 0, 1) < 0.5 ? 0 : 0.2f;
        kn_hold_id hold;
        if (kn_body_grab(s.world, held.body, from.at, (float)draw(state, 0, 0.3), &hold))
            return "a grab was refused";
        for (int step = 0; step < ROUND; step++) {
            if (step == 10 && draw(state, 0, 1) < 0.3) kn_body_cut(s.world, held.body, &blade);
            if (step == ROUND / 2) kn_hold_release(s.world, hold);
            kn_hold_drag(s.world, hold, add_scaled(from, sub(to, from), lesser(step / 40.0, 1)).at);
            kn_world_step(s.world);
        }
        for (uint32_t i = 0; i < 6; i++) {
            const char *wrong = kn_world_describe(s.world)->reset_count ? "a body was reset"
                                                                        : check_body(body_at(s, i));
            if (wrong) return TEXT("seed %u, step %d, body %u: %s", seed, done + ROUND, i, wrong);
        }
    }
    return NULL;
}
