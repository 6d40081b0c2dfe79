#include "contact/kernels.h"

#include "contact/kernels/bvh.h"

const kn_contact_kernels THIS_ISA(kn_contact_kernels) = {
    .find_nodes = find_nodes,
    .measure_normals = measure_normals,
    .fit_bvh = fit_bvh,
    .find_nearest = find_nearest,
};
