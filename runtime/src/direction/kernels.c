#include "direction/kernels.h"

#include "direction/kernels/examples.h"
#include "direction/kernels/flesh.h"
#include "direction/kernels/keyframes.h"
#include "direction/kernels/muscle.h"

const kn_direction_kernels THIS_ISA(kn_direction_kernels) = {
    .flex = flex,
    .measure_examples = measure_examples,
    .blend_examples = blend_examples,
    .blend_pose = blend_pose,
    .hold_flesh = hold_flesh,
    .restrain_flesh = restrain_flesh,
};
