/* Both take `base` and the coefficients to `places`. */
#ifndef KN_PUPPET_KERNELS_H
#define KN_PUPPET_KERNELS_H

#include "body/step.h"
#include "simd/isa.h"

typedef struct kn_puppet_kernels {
    kn_kernel *bend_space;
    kn_kernel *bend_by_weights; /* baked for the first starts */
} kn_puppet_kernels;

KN_DECLARE_KERNELS(kn_puppet_kernels)

#endif
