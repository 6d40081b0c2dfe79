#include "material/elastic/kernels.h"

#include "material/elastic/kernels/factor.h"
#include "material/elastic/kernels/vectors.h"

const kn_elastic_kernels THIS_ISA(kn_elastic_kernels) = {
    .share_stretch = share_stretch,
    .reshape = reshape,
    .coast = coast,
    .aim = aim,
    .try_move = try_move,
    .find_stress = find_stress,
    .balance = balance,
    .orient = orient,
    .measure_arms = measure_arms,
    .take_move = take_move,
    .substitute = substitute,
    .dot = dot_vectors,
    .combine = combine,
    .resultant = resultant,
    .add_rigid = add_rigid,
    .add_forces = add_forces,
    .add_swing = add_swing,
};
