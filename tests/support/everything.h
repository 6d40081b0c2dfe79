/* A scene that uses every section of a blob and every kernel. It has no function that depends on
 * the C library's rounding. */
#ifndef SUPPORT_EVERYTHING_H
#define SUPPORT_EVERYTHING_H

#include "support/workbench.h"

static inline session open_everything(int nx, int ny, int nz) {
    tet_mesh beam = make_beam(nx, ny, nz, xyz(4, 1, 1));
    return open_body(
        "gravity = { 0, -9.81, 0 }, water = kn.water { level = 0.6, flow = { 0, 0, 0.5 } },"
        "colliders = { kn.ground { friction = 0.4, static_friction = 0.7 } }",
        TEXT("%s, material = kn.soft { iterations = 2, density = 1500 }, spin = { 10, 0, 0 },"
             "start = function(x, y, z) return x, y * (1 - x / 3), z end,"
             "pins = { function(x, y) return x == 0 and y == 1 end },"
             "grip = kn.grip { direction = { 1, 0, 0 }, forward = 0.2 },"
             "muscles = { kn.muscle { fibers = { 1, 0, 0 }, phase = function(x) return x / 4 end,"
             "  amplitude = function(x, y) return 2 * y - 1 end,"
             "  graph = kn.graph { along = { { 0, 1.25 }, { 0.5, 0.75 } }, ease_in = 0.2 } } }",
             cage_field(&beam)));
}

#endif
