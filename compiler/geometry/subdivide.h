/* Halves a mesh's long edges until none is left. Its points keep their numbers. */
#ifndef GEOMETRY_SUBDIVIDE_H
#define GEOMETRY_SUBDIVIDE_H

#include "geometry/textured_mesh.h"

/* `m` need have no faces, and its lists must lie in `memory`. It stops short of MOST_TRIANGLES. */
void subdivide(arena *memory, textured_mesh *m, double longest);

static inline uint64_t edge_key(uint32_t a, uint32_t b) {
    return a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a;
}

#endif
