/* Long, thin triangles have large boxes that hold little, so a tree of boxes cannot tell them
 * apart. */
#ifndef GEOMETRY_SLIVERS_H
#define GEOMETRY_SLIVERS_H

#include "geometry/mesh.h"

/* The same surface for searching, with its slivers cut into short pieces that are not welded. It is
 * `m` itself if that has too few of them to matter. */
const mesh *shorten_slivers(arena *memory, const mesh *m);

#endif
