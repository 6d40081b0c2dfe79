#include "material/soft/kernels.h"

#include "material/soft/kernels/damping.h"
#include "material/soft/kernels/matching.h"

const kn_soft_kernels THIS_ISA(kn_soft_kernels) = {
    .measure_motion = measure_motion,
    .damp = damp,
    .pose_regions = pose_regions,
    .match = match,
    .blend = blend,

    .pull = pull,
};
