#include "contact/kernels.h"

#include "contact/kernels/layers.h"
#include "contact/kernels/nearest.h"
#include "contact/kernels/plain.h"
#include "contact/kernels/sieve.h"
#include "contact/kernels/snapshot.h"

const kn_contact_kernels THIS_ISA(kn_contact_kernels) = {
    .place_nodes = place_nodes,
    .relax_run = relax_run,
    .sift_faces = sift_faces,
    .find_nodes = find_nodes,
    .fit_branches = fit_branches,
    .fit_bvh = fit_bvh,
    .fit_patches = fit_patches,
    .find_layers = find_layers,
    .find_leaves = find_leaves,
    .find_leaves_from = find_leaves_from,
    .find_nearest = find_nearest,
};
