/* Every kernel, gathered into the table named KERNELS. */
#include "damping.h"
#include "examples.h"
#include "factor.h"
#include "hull.h"
#include "keyframes.h"
#include "loads.h"
#include "matching.h"
#include "modal.h"
#include "motion.h"
#include "muscle.h"
#include "puppet.h"
#include "skin.h"
#include "vectors.h"
#include "weave.h"

const kn_kernels KERNELS = {
    .flex = flex,
    .measure_motion = measure_motion,
    .damp = damp,
    .measure_flight = measure_flight,
    .settle = settle,
    .match = match,
    .blend = blend,
    .pull = pull,
    .load = apply_loads,
    .advance = advance,
    .skin = skin,
    .measure_bounds = measure_bounds,
    .find_nodes = find_nodes,
    .measure_normals = measure_normals,
    .fit_hull = fit_hull,
    .find_nearest = find_nearest,
    .measure_examples = measure_examples,
    .blend_examples = blend_examples,
    .tessellate = tessellate,
    .write_control_points = write_control_points,
    .project_loads = project_loads,
    .superpose = superpose,
    .bend_space = bend_space,
    .bend_by_weights = bend_by_weights,
    .pose = blend_pose,
    .pose_regions = pose_regions,
    .fit_rotation = fit_rotation,
    .share_stretch = share_stretch,
    .reshape = reshape,
    .coast = coast,
    .aim = aim,
    .try_move = try_move,
    .stress = find_stress,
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
