/* The render mesh of a solid. */
#ifndef GEOMETRY_TESSELLATE_H
#define GEOMETRY_TESSELLATE_H

#include "base/fault.h"
#include "geometry/solid.h"
#include "geometry/textured_mesh.h"

/* Refuses a solid that is too large, too small or too far out to mesh. */
bool check_extent(const solid *s, location where, fault *error);

/* Warnings and errors are given at `where`. */
bool tessellate(arena *memory, const solid *s, uint32_t points, location where,
                textured_mesh *textured, fault *error);

#endif
