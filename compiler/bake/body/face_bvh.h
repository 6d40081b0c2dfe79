/* Orders triangles as the leaves of the runtime's BVH. */
#ifndef BAKE_BODY_FACE_BVH_H
#define BAKE_BODY_FACE_BVH_H

#include "bake/blob/writer.h"
#include "geometry/mesh.h"

/* Fills a block for every KN_BLOCK triangles. `slot_of` may be null, to link to the points as they
 * are. */
void store_face_bvh(const mesh *surface, const uint32_t *slot_of, kn_face_block *blocks);

/* Their indices, in the order in which the leaves of that BVH would have them. */
uint32_t *order_by_place(arena *memory, const vec *places, uint32_t count);

#endif
