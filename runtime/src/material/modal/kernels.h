#ifndef KN_MODAL_KERNELS_H
#define KN_MODAL_KERNELS_H

#include "body/step.h"
#include "simd/isa.h"

typedef struct kn_modal_kernels {
    kn_kernel *project_loads; /* force, water, wind -> load_sums; sums their resultant */
    kn_kernel *superpose;     /* weights -> position, velocity; sums the centre */
} kn_modal_kernels;

KN_DECLARE_KERNELS(kn_modal_kernels)

#endif
