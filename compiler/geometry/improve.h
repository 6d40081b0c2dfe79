/* Rids a cage of slivers, and lowers its highest frequency, which sets an explicit time step. */
#ifndef GEOMETRY_IMPROVE_H
#define GEOMETRY_IMPROVE_H

#include "geometry/remesh.h"
#include "geometry/solid.h"
#include "geometry/tets.h"

/* The cage's first nodes are those of its boundary, which stand for `patches` of `shape`. Its tets
 * are replaced by a list in `memory`. */
void improve_tets(arena *memory, tet_mesh *m, const solid *shape, patch_list patches,
                  double spacing);

#endif
