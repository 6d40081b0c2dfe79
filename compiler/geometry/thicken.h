/* Pads the thin parts of a solid, so that well-shaped tets fit in them. */
#ifndef GEOMETRY_THICKEN_H
#define GEOMETRY_THICKEN_H

#include "geometry/mesh.h"
#include "geometry/solid.h"

/* The solid with a ball of diameter `thickness` in the middle of each part that is thinner.
 * `surface` is a close mesh of it. Sets `*is_padded` if there is any such part. */
solid thicken(arena *memory, const solid *s, const mesh_index *surface, double thickness,
              bool *is_padded);

#endif
