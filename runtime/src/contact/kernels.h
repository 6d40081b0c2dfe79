#ifndef KN_CONTACT_KERNELS_H
#define KN_CONTACT_KERNELS_H

#include "body/body.h"
#include "contact/bvh.h"
#include "simd/isa.h"

typedef struct kn_contact_kernels {
    /* Those of the snapshot in `goal` that are in a box, and whose product with a plane's xyz is
     * below its w. */
    uint32_t (*find_nodes)(const kn_body *body, const kn_box *box, kn_quad plane, uint32_t *slots);
    /* Above the leaves first..end-1. */
    void (*fit_branches)(const kn_box_tree *tree, uint32_t first, uint32_t end);
    void (*fit_bvh)(const kn_bvh *bvh);
    /* In rising order, and no more than `capacity`. */
    uint32_t (*find_leaves)(const kn_box_tree *tree, const kn_box *box, uint32_t *leaves,
                            uint32_t capacity);
    /* Sets only the face and the weights. */
    bool (*find_nearest)(const kn_bvh *bvh, const kn_point_query *query, kn_clearance *found);
} kn_contact_kernels;

KN_DECLARE_KERNELS(kn_contact_kernels)

#endif
