/* The kernels that change a rest shape. */
#ifndef KN_DIRECTION_KERNELS_H
#define KN_DIRECTION_KERNELS_H

#include "body/step.h"
#include "simd/isa.h"

typedef struct kn_direction_kernels {
    kn_kernel *flex;             /* muscles -> stretch */
    kn_kernel *measure_examples; /* matched, stretch, keys.pose -> examples.sums */
    kn_kernel *blend_examples;   /* examples.weights -> stretch */
    kn_kernel *blend_pose;       /* the step's pose -> keys.pose */
    kn_kernel *hold_flesh;       /* keys.pose, position -> velocity */
    kn_kernel *restrain_flesh;   /* the same */
} kn_direction_kernels;

KN_DECLARE_KERNELS(kn_direction_kernels)

#endif
