/* Opens tets that are flat or inside out. */
#ifndef GEOMETRY_UNTANGLE_H
#define GEOMETRY_UNTANGLE_H

#include "geometry/tets.h"

/* Moves nodes as little as it can, until no tet has under `share` of its volume in `rest`. Gives
 * the least share that any then has. */
double untangle(const tet_mesh *rest, const node_lists *tets_at, vec *places, double share);

#endif
