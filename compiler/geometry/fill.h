/* Fills a surface with tets, by TetGen in a child process. */
#ifndef GEOMETRY_FILL_H
#define GEOMETRY_FILL_H

#include "geometry/tets.h"

/* `surface` is closed and does not cross itself. False if TetGen fails, crashes, runs past
 * `seconds` of processor time, or fills some other volume. */
bool fill_with_tets(arena *memory, const mesh *surface, vec_list inner_nodes, double seconds,
                    tet_mesh *filled);

#endif
