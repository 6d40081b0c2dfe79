/* The surface of a solid, by marching cubes. */
#ifndef GEOMETRY_CONTOUR_H
#define GEOMETRY_CONTOUR_H

#include "geometry/mesh.h"
#include "geometry/solid.h"

/* The mesh is closed and manifold. It is sure to hold the parts that are over two cells thick.
 * False if it would need more than about `most_points`. */
bool contour(arena *memory, const solid *s, double cell, uint32_t most_points, mesh *surface);

#endif
