#include "material/modal/kernels.h"

#include "material/modal/kernels/superposition.h"

const kn_modal_kernels THIS_ISA(kn_modal_kernels) = {
    .project_loads = project_loads,
    .superpose = superpose,
};
