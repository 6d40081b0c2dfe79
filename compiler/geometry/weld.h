/* Finds points that lie together. */
#ifndef GEOMETRY_WELD_H
#define GEOMETRY_WELD_H

#include "geometry/mesh.h"

#define WELDING 2e-6 /* of a mesh's diagonal: what the rounding of floats and of text can part */

/* For each point, the first that is within `share` of their bounds' diagonal of it. */
uint32_t *weld_points(arena *memory, vec_list points, double share);

#endif
