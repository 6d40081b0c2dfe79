/* One muscle that bends a 4 x 1 x 1 m beam, in a scene's words and in the reference's. */
#ifndef SUPPORT_WRIGGLE_H
#define SUPPORT_WRIGGLE_H

#include "base/vec.h"

#define WRIGGLE                                                                                    \
    "muscles = { kn.muscle { name = 'wriggle', fibers = { 1, 0, 0 }, speed = 2,"                   \
    "  depth = function(x, y, z) return z end,"                                                    \
    "  amplitude = function(x, y, z) return 2 * y - 1 end,"                                        \
    "  phase = function(x) return x / 4 end,"                                                      \
    "  graph = kn.graph { period = 0.8,"                                                           \
    "    along = function(t) return 1.3 ^ math.sin(2.5 * math.pi * t) end,"                        \
    "    through = function(t) return 0.9 ^ math.sin(2.5 * math.pi * t) end } } }"

static inline mat wriggle(vec rest, double time) {
    double power = sin(2.5 * PI * (time - rest.x / 8)) * (2 * rest.y - 1);
    return diagonal(xyz(pow(1.3, power), 1, pow(0.9, power)));
}

#endif
