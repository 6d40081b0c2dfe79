/* Splits the solid cells of a finite-element mesh into tets. */
#ifndef GEOMETRY_CELLS_H
#define GEOMETRY_CELLS_H

#include "geometry/tets.h"

/* Each is named for its count of corners. A pyramid's go round its base, and end with its apex. The
 * larger ones are prisms: round one end, and then the same way round the other. */
typedef enum cell_shape {
    NOT_SOLID = 0,
    TETRAHEDRON = 4,
    PYRAMID = 5,
    PRISM = 6,
    HEXAHEDRON = 8,
    PENTAGONAL_PRISM = 10,
    HEXAGONAL_PRISM = 12
} cell_shape;

enum { MOST_CORNERS = HEXAGONAL_PRISM };

/* Appends its tets, wound either way. Cells that share a face cut it alike. A corner may be
 * repeated, as in a collapsed hexahedron. A badly warped cell gains a node at its middle. False if
 * it is folded, so that its tets overlap even then. */
bool split_cell(arena *memory, tet_mesh *m, cell_shape shape, const uint32_t *corners);

#endif
