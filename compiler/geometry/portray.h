/* The artwork for a shape. Meshes from files are kept as they are wherever that is possible. */
#ifndef GEOMETRY_PORTRAY_H
#define GEOMETRY_PORTRAY_H

#include "geometry/shape.h"

typedef struct portrait {
    artwork art;
    mesh outline; /* faces outwards, but may run through the shape where parts overlap */
} portrait;

/* `points` is the budget for what is meshed here. Warnings and errors are given at `where`. */
bool portray(arena *memory, const shape *s, uint32_t points, location where, portrait *made,
             fault *error);

#endif
