/* Triangles as the runtime searches them. */
#ifndef BAKE_HULL_H
#define BAKE_HULL_H

#include "bake/writer.h"
#include "geometry/mesh.h"

/* Fills a block for every KN_BLOCK triangles. `slot_of` may be null, to link to the points as they
 * are. */
void store_hull(const mesh *surface, const uint32_t *slot_of, kn_face_block *blocks);

#endif
