/* The textured mesh for a shape. Meshes from files are kept as they are wherever that is possible.
 */
#ifndef GEOMETRY_SHAPE_MESH_H
#define GEOMETRY_SHAPE_MESH_H

#include "geometry/shape.h"

typedef struct shape_mesh {
    textured_mesh textured;
    mesh outline; /* faces outwards, but may run through the shape where parts overlap */
} shape_mesh;

/* `points` is the budget for what is meshed here. Warnings and errors are given at `where`. */
bool mesh_shape(arena *memory, const shape *s, uint32_t points, location where, shape_mesh *made,
                fault *error);

#endif
