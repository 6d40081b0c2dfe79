/* Scenes that together use every kernel. The first has no function that depends on
 * the C library's rounding. */
#ifndef SUPPORT_EVERYTHING_H
#define SUPPORT_EVERYTHING_H

#include "support/arm.h"
#include "support/crowds.h"
#include "support/models.h"
#include "support/shell.h"

static inline session open_everything_with(int nx, int ny, int nz, const char *more) {
    tet_mesh beam = make_beam(nx, ny, nz, xyz(4, 1, 1));
    return open_body(
        "gravity = { 0, -9.81, 0 }, water = kn.water { level = 0.6, flow = { 0, 0, 0.5 } },"
        "colliders = { kn.ground { friction = 0.4, static_friction = 0.7 } }",
        TEXT("%s, %s, spin = { 10, 0, 0 },"
             "start = function(x, y, z) return x, y * (1 - x / 3), z end,"
             "pins = { function(x, y) return x == 0 and y == 1 end },"
             "grip = kn.grip { direction = { 1, 0, 0 }, forward = 0.2 },"
             "muscles = { kn.muscle { fibers = { 1, 0, 0 }, phase = function(x) return x / 4 end,"
             "  amplitude = function(x, y) return 2 * y - 1 end,"
             "  graph = kn.graph { along = { { 0, 1.25 }, { 0.5, 0.75 } }, ease_in = 0.2 } } }",
             cage_field(&beam), more));
}

static inline session open_everything(int nx, int ny, int nz) {
    return open_everything_with(nx, ny, nz,
                                "material = kn.soft { iterations = 2, density = 1500 }");
}

/* `vertices` on a ball, under a path and a glove. */
static inline session open_every_puppet(int vertices, const char *more) {
    mesh ball = ball_mesh((int)sqrt(vertices));
    write_obj_file("ball.obj", &ball);
    return open_scene(
        write_text("scene.lua",
                   TEXT("local kn = require 'knead' return kn.scene { duration = 0.1, bodies = { "
                        "kn.puppet {"
                        "name = 'ball', shape = kn.mesh { file = 'ball.obj' }, radius = 1.5, "
                        "affine = true, %s,"
                        "events = { { time = 0.02, action = 'commit' } }, handles = { { path = "
                        "function(t) return 1 + t, t, 0 end, radius = 1 } } } },"
                        "gloves = { kn.glove { scale = 5, path = { { time = 0.05, rotation = { 9, "
                        "0, 0 } } }, puppets = { { name = 'ball' } } } } }",
                        more)),
        NULL);
}

/* Two bodies of `nodes` along an edge, among colliders, that are grabbed, attached and cut at once.
 */
static inline session open_every_meeting(int nodes, const char *material) {
    tet_mesh cube = make_beam(nodes, nodes, nodes, all(1));
    mesh slab = box_mesh(2, xyz(1, 1, 1));
    write_obj_file("slab.obj", &slab);
    return open_crowd("duration = 0.03, colliders = { kn.ground {}, kn.collider { shape = kn.mesh "
                      "{ file = 'slab.obj' }, position = { -1, 0, 0 } },"
                      "kn.collider { shape = kn.box { size = { 1, 1, 1 } }, position = { 0, 0, "
                      "-0.5 }, path = { { time = 0.03, position = { 0, 0, -0.48 } } } } },"
                      "events = { kn.cut { body = 'a', normal = { 1, 0.2, 0 }, point = { 0.1, 0.5, "
                      "0 } }, kn.grab { body = 'b', point = { 1, 1, 1 }, path = { { time = 0.03, "
                      "position = { 1, 2.02, 1 } } } },"
                      "kn.attach { body = 'a', to = 'b', point = { 1, 1, 1 }, release = 0.02 } }",
                      TEXT("kn.body { name = 'a', %s, cutting = { cuts = 1 } }, kn.body { name = "
                           "'b', %s, material = %s, position = { 0, 1, 0 } }",
                           cage_field(&cube), cage_field(&cube), material));
}

/* Cloth, a balloon and clay, which meet, are cut, and tear. */
static inline session open_every_matter(int nodes) {
    return open_crowd("gravity = { 0, -9, 0 }, duration = 0.03, colliders = { kn.collider { shape = kn.box { size = { 0.2, 0.2, 0.2 } }, position = { 0, -0.11, 0 } } },"
        "events = { kn.cut { body = 'a', normal = { 1, 0.2, 0 }, length = 0.3, along = { 0, 0, 1 } } }",
        TEXT("kn.body { name = 'a', shape = kn.sheet { size = { 1, 1 } }, vertices = 100, cage = kn.fit { nodes = %d }, rotation = { 90, 0, 0 },"
             "material = kn.cloth { stiffness = 20, tear = 0.2 }, cutting = { cuts = 2 } },"
             "kn.body { shape = kn.box { size = { 0.2, 0.2, 0.2 } }, vertices = 100, cage = kn.fit { nodes = 12 }, position = { 0.3, 0.12, 0 },"
             "material = kn.cloth {}, gas = { amount = 2 } },"
             "kn.body { shape = kn.box { size = { 0.2, 0.1, 0.1 } }, vertices = 100, cage = kn.lattice { cells = { 4, 2, 1 } }, position = { 0, 0.07, 0 },"
             "spin = { 0, 2000, 0 }, material = kn.elastic { young = 1e4, yield = 0.05, tear = 0.2 }, cutting = { cuts = 1 } }", nodes));
}

static inline session open_every_weave(int cells, const char *more) {
    return open_body("gravity = { 0, -1, 0 }, wind = kn.wind { velocity = { 1, 0, 3 } }",
                     TEXT("shape = kn.weave { threads = { 2, 2 }, warp = { diameter = 0.2, spacing "
                          "= 0.5 }, detail = 2 }, spin = { 9, 9, 0 },"
                          "cage = kn.lattice { cells = { %d, %d, 1 } }, material = kn.modal { "
                          "modes = 3, warp = true, density = 9 }, %s",
                          cells, cells, more));
}

/* A character with a muscle at its elbow, and a body that rides on it. */
static inline session open_every_rig(int cells, const char *material) {
    tet_mesh cube = make_beam(2, 2, 2, all(0.3));
    return open_crowd(
        "duration = 0.1",
        TEXT("kn.body { name = 'arm', %s, cage = kn.lattice { cells = { %d, %d, %d } }, material = "
             "%s,"
             "animation = { kn.clip { speed = 9 }, kn.clip { name = 'Swell', start = 0.02 } },"
             "muscles = { kn.muscle { fibers = { 1, 0, 0 }, joint = { bone = 'Lower' },"
             "graph = kn.graph { along = { { 0, 0.8 } } } } } },"
             "kn.body { %s, position = { 2.1, 0, 0 }, pins = { kn.pin { on = 'arm', bone = 'Lower',"
             "where = function(x) return x == 0 end } } }",
             write_arm("arm.gltf", 2), cells, cells, cells, material, cage_field(&cube)));
}

/* It walks by the muscles of the stored gait, towards a goal that moves. */
static inline session open_every_gait(int cells) {
    run_shell("cp \"$ROOT/tests/golden/slab.gait.lua\" .");
    return open_body("gravity = { 0, -9.81, 0 }, colliders = { kn.ground { height = -0.05 } }",
                     TEXT("shape = kn.box { size = { 0.4, 0.1, 0.2 } }, vertices = 100, cage = "
                          "kn.lattice { cells = { %d, 1, %d } },"
                          "trajectory = { upright = true, strength = 0.2 }, gait = kn.gait { "
                          "forward = { 1, 0, 0 },"
                          "file = 'slab.gait.lua', loop = 1, toward = { { time = 0.5, position = { "
                          "1, 0, 1 } } } }",
                          cells, cells));
}

#define DIRECTED                                                                                   \
    "examples = kn.examples { kn.squash { ratio = 0.8 }, kn.taper { ratio = 0.8 } },"              \
    "keyframes = { { time = 0.3, pose = kn.twist { angle = 10 } }, loop = 1 }, follow = 0.2,"      \
    "trajectory = { { time = 1, position = { 2, 0.4, 0.5 }, rotation = { 9, 0, 0 } }, strength = " \
    "0.1 }"
#define DIRECTED_ELASTIC                                                                           \
    DIRECTED ", material = kn.elastic { iterations = 3, damping = { stiffness = 0.01 } }"

#endif
