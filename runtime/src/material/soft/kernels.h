#ifndef KN_SOFT_KERNELS_H
#define KN_SOFT_KERNELS_H

#include "body/step.h"
#include "simd/isa.h"

typedef struct kn_soft_kernels {
    kn_kernel *measure_motion; /* position, velocity -> rows: each region's rigid motion */
    kn_kernel *damp;           /* rows -> velocity; sums the drift */
    kn_kernel *pose_regions;   /* keys.pose -> the rest of keys */
    kn_kernel *match;          /* matched, stretch -> rotations, and rows: each region's best fit */
    kn_kernel *blend;          /* rows -> goal */
    kn_kernel *pull;           /* rows -> velocity; sums the drift */
} kn_soft_kernels;

KN_DECLARE_KERNELS(kn_soft_kernels)

#endif
