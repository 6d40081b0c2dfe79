/* Joins pieces that nearly touch, such as eyes that float in their sockets. */
#ifndef GEOMETRY_BRIDGE_H
#define GEOMETRY_BRIDGE_H

#include "geometry/mesh.h"

/* Appends points, `spacing` apart, along the shortest lines that join the pieces of a closed mesh
 * across gaps of up to `reach`.  */
void add_bridges(arena *memory, const mesh *surface, double reach, double spacing,
                 vec_list *points);

#endif
