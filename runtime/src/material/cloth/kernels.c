#include "material/cloth/kernels.h"

#include "material/cloth/kernels/bending.h"

const kn_cloth_kernels THIS_ISA(kn_cloth_kernels) = {
    .pull_fibers = pull_fibers,
    .accelerate = accelerate_cloth,
    .look_ahead = look_ahead,
    .find_normals = find_normals,
    .find_moments = find_moments,
    .spread_moments = spread_moments,
    .gather_slow_forces = gather_slow_forces,
};
