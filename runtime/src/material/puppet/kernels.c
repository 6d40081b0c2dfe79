#include "material/puppet/kernels.h"

#include "material/puppet/kernels/bending.h"

const kn_puppet_kernels THIS_ISA(kn_puppet_kernels) = {
    .bend_space = bend_space,
    .bend_by_weights = bend_by_weights,
};
