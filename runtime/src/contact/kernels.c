#include "contact/kernels.h"

#include "contact/kernels/nearest.h"

const kn_contact_kernels THIS_ISA(kn_contact_kernels) = {
    .find_nodes = find_nodes,
    .fit_branches = fit_branches,
    .fit_bvh = fit_bvh,
    .find_leaves = find_leaves,
    .find_nearest = find_nearest,
};
