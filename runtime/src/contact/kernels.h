#ifndef KN_CONTACT_KERNELS_H
#define KN_CONTACT_KERNELS_H

#include "body/body.h"
#include "contact/bvh.h"
#include "simd/isa.h"

typedef struct kn_contact_kernels {
    uint32_t (*find_nodes)(const kn_body *body, const kn_box *box, float reach, uint32_t *slots);
    void (*measure_normals)(const kn_body *body, kn_quad *normals); /* w is 0 inside the cage */
    void (*fit_bvh)(const kn_bvh *bvh);
    bool (*find_nearest)(const kn_bvh *bvh, const kn_point_query *probe, kn_nearest *found);
} kn_contact_kernels;

KN_DECLARE_KERNELS(kn_contact_kernels)

#endif
