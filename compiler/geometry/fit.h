/* A cage for a solid, at a budget of nodes. */
#ifndef GEOMETRY_FIT_H
#define GEOMETRY_FIT_H

#include "base/fault.h"
#include "geometry/mirror.h"

/* `surface` is a close mesh of the solid. Pieces up to `join` apart are joined. Warnings and errors
 * are given at `where`. */
bool fit_cage(arena *memory, const solid *s, const mesh *surface, uint32_t nodes, double join,
              mirror plane, location where, tet_mesh *cage, fault *error);

#endif
