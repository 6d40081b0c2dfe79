/* Trees of boxes with sixteen branches, and surfaces that lie under one. */
#ifndef KN_CONTACT_BVH_H
#define KN_CONTACT_BVH_H

#include "base/vector.h"
#include "blob/format.h"

typedef struct kn_box_block {
    kn_lanes low[3], high[3];
} kn_box_block;

/* The leaves' boxes come first, then a box for each block of those, and so on up to one block. */
typedef struct kn_box_tree {
    kn_box_block *boxes;
    uint32_t count; /* of leaves */
} kn_box_tree;

static inline uint32_t kn_box_blocks_for(uint32_t count) {
    return count <= KN_BLOCK ? 1 : kn_blocks_for(count) + kn_box_blocks_for(kn_blocks_for(count));
}

static inline kn_box kn_get_box(const kn_box_block *level, uint32_t index) {
    return (kn_box){kn_get_lane(level[index / KN_BLOCK].low, index),
                    kn_get_lane(level[index / KN_BLOCK].high, index)};
}

static inline void kn_set_box(kn_box_block *level, uint32_t index, kn_box box) {
    kn_set_lane(level[index / KN_BLOCK].low, index, box.low);
    kn_set_lane(level[index / KN_BLOCK].high, index, box.high);
}

/* A surface, whose faces are the leaves. */
typedef struct kn_bvh {
    const kn_quad *points; /* w: the skin, which the boxes hold too */
    const kn_face_block *faces;
    kn_box_tree tree;
    /* An edge is named by its face times 3, plus the corner that it starts at. Its twin is the same
     * edge in the face beyond, or KN_NONE. */
    uint32_t *twins;
    bool is_sheet; /* it has no inside */
} kn_bvh;

/* Corners count round and round. */
static inline uint32_t kn_corner(const kn_bvh *bvh, uint32_t face, uint32_t corner) {
    return bvh->faces[face / KN_BLOCK].corners[corner % 3].link[face % KN_BLOCK] / sizeof(kn_quad);
}

static inline kn_vec kn_corner_place(const kn_bvh *bvh, uint32_t face, uint32_t corner) {
    return kn_xyz(bvh->points[kn_corner(bvh, face, corner)]);
}

/* The far corner of the face beyond an edge that has a twin. */
static inline kn_vec kn_wing_place(const kn_bvh *bvh, uint32_t edge) {
    return kn_corner_place(bvh, bvh->twins[edge] / 3, bvh->twins[edge] + 2);
}

/* `scratch` has room for the points, and three for each face. */
void kn_find_twins(const kn_bvh *bvh, uint32_t point_count, uint32_t *scratch);

typedef struct kn_point_query {
    kn_vec point;
    float reach;

    /* Unless `normal` is zero, only some faces count: */
    kn_vec normal;
    float most_alike; /* the greatest cosine between their normal and that */
    float deepest;    /* m that the point may be behind them */
    uint32_t own;     /* a point that they must not have, or KN_NONE */
} kn_point_query;

/* The way out from a surface, and how far out a point is: below 0 if it is inside. */
typedef struct kn_clearance {
    kn_vec normal;
    float distance;
    uint32_t face; /* of a mesh, with the weights of the nearest point on it */
    float weights[3];
} kn_clearance;

/* False if no face is in reach. */
bool kn_clear_of_mesh(kn_isa isa, const kn_bvh *bvh, const kn_point_query *query,
                      kn_clearance *clear);

/* How many times a closed surface wraps round a point. It is not misled by faces that have folded
 * over. */
int kn_winding_at(kn_isa isa, const kn_bvh *bvh, kn_vec point);

#endif
