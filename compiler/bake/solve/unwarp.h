/* Finds how much of each mode gives a pose, once the modes are warped. */
#ifndef SOLVE_UNWARP_H
#define SOLVE_UNWARP_H

#include "base/vec.h"

#include <stdint.h>

typedef struct modal_basis {
    uint32_t node_count, mode_count;
    const double *masses;
    vec **shapes, **rotations; /* by mode, and then by node; the second is null without warping */
} modal_basis;

/* Improves on `amounts`. Gives what is left of the moves, as a sum of squares by mass. */
double fit_modes(const modal_basis *b, const vec *moves, double *amounts);

#endif
