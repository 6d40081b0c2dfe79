#include "material/elastic/kernels.h"

#include "material/elastic/kernels/clay.h"
#include "material/elastic/kernels/factor.h"
#include "material/elastic/kernels/vectors.h"

const kn_elastic_kernels THIS_ISA(kn_elastic_kernels) = {
    .share_stretch = share_stretch,
    .reshape = reshape,
    .flow = flow,
    .pool_volumes = pool_volumes,
    .trade_volumes = trade_volumes,
    .prepare_rests = prepare_rests,
    .measure_volumes = measure_volumes,
    .gather_volumes = gather_volumes,
    .find_forces = find_forces,
    .accelerate = accelerate,
    .orient = orient,
    .measure_arms = measure_arms,
    .coast = coast,
    .aim = aim,
    .try_move = try_move,
    .balance = balance,
    .halt = halt,
    .take_move = take_move,
    .hold_back = hold_back,
    .follow_frame = follow_frame,
    .substitute = substitute,
    .dot = dot_vectors,
    .combine = combine,
    .resultant = resultant,
    .add_rigid = add_rigid,
    .add_forces = add_forces,
    .add_centrifugal = add_centrifugal,
};
