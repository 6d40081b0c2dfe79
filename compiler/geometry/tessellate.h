/* The mesh that a solid is drawn with. */
#ifndef GEOMETRY_TESSELLATE_H
#define GEOMETRY_TESSELLATE_H

#include "base/fault.h"
#include "geometry/mesh.h"
#include "geometry/solid.h"

/* Points are doubled along sharp edges, so that each has one normal. */
typedef struct shaded_mesh {
    mesh mesh;
    vec_list normals;
} shaded_mesh;

/* Warnings and errors are given at `where`. */
bool tessellate(arena *memory, const solid *s, uint32_t points, location where, shaded_mesh *drawn,
                fault *error);

#endif
