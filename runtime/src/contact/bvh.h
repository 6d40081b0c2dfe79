/* A surface that points can be held against: blocks of faces, under a tree of boxes with sixteen
 * branches. */
#ifndef KN_CONTACT_BVH_H
#define KN_CONTACT_BVH_H

#include "base/vector.h"
#include "blob/format.h"

typedef struct kn_box_block {
    kn_lanes low[3], high[3];
} kn_box_block;

/* The boxes of the face blocks come first, then those of each sixteen of them, and so on up to one
 * block. */
typedef struct kn_bvh {
    const kn_quad *points;
    const kn_face_block *faces;
    uint32_t count; /* of face blocks */
    kn_box_block *boxes;
} kn_bvh;

static inline uint32_t kn_box_blocks_for(uint32_t count) {
    return count <= KN_BLOCK ? 1 : kn_blocks_for(count) + kn_box_blocks_for(kn_blocks_for(count));
}

typedef struct kn_point_query {
    kn_vec point;
    float reach;
    /* For a body's own node, which finds only faces that look at it and that it is not deep behind:
     */
    uint32_t own; /* its slot, or KN_NONE */
    kn_vec normal;
    float deepest;
} kn_point_query;

typedef struct kn_nearest {
    uint32_t corners[3];
    float weights[3];
} kn_nearest;

#endif
