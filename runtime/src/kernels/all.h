/* Every kernel, gathered into the table named KERNELS. */
#include "damping.h"
#include "loads.h"
#include "matching.h"
#include "motion.h"
#include "muscle.h"
#include "skin.h"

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
};
