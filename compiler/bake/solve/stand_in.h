/* A coarse elastic body that bears its weight as a fine one of either material does. */
#ifndef SOLVE_STAND_IN_H
#define SOLVE_STAND_IN_H

#include "bake/solve/specimen.h"

/* It is too stiff in bending where the body is thinner than its tets. */
specimen make_stand_in(arena *memory, const specimen *fine);

#endif
