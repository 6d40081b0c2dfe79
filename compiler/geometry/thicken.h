/* Pads the thin parts of a solid, so that well-shaped tets fit in them. */
#ifndef GEOMETRY_THICKEN_H
#define GEOMETRY_THICKEN_H

#include "geometry/mesh.h"
#include "geometry/solid.h"

/* Points all through the middle of each part that is under `thickness` thick. `surface` is a close
 * mesh of the solid. */
vec_list find_thin_parts(arena *memory, const solid *s, const mesh_index *surface,
                         double thickness);

/* The centres lie within the solid's bounds, and must outlive the result. */
solid add_balls(arena *memory, const solid *s, vec_list centers, double diameter);

#endif
