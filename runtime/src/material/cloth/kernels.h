/* Kernels on faces take a share of them as large as the span's of the slots. */
#ifndef MATERIAL_CLOTH_KERNELS_H
#define MATERIAL_CLOTH_KERNELS_H

#include "material/cloth/cloth.h"
#include "simd/isa.h"

typedef struct kn_cloth_kernels {
    kn_kernel *pull_fibers; /* on faces: position -> corners */
    kn_kernel *accelerate;  /* corners, slow -> velocity; sums the drift */

    kn_kernel *look_ahead;         /* position, velocity -> goal */
    kn_kernel *find_normals;       /* on faces: goal -> corners */
    kn_kernel *find_moments;       /* on faces: goal, corners -> moments */
    kn_kernel *spread_moments;     /* on faces: goal, moments -> corners */
    kn_kernel *gather_slow_forces; /* corners, air -> slow */
} kn_cloth_kernels;

KN_DECLARE_KERNELS(kn_cloth_kernels)

#endif
