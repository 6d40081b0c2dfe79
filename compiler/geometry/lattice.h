/* A box cut into cells of five tets. */
#ifndef GEOMETRY_LATTICE_H
#define GEOMETRY_LATTICE_H

#include "geometry/tets.h"

/* Nodes run along X first, and then along Y and Z. */
tet_mesh make_lattice(arena *memory, box bounds, const uint32_t cells[3]);

#endif
