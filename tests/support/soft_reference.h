/* The soft material, written as its equations stand: doubles, one region at a time. It shares no
 * code with the baker or the kernels, and finds rotations another way. */
#ifndef SUPPORT_SOFT_REFERENCE_H
#define SUPPORT_SOFT_REFERENCE_H

#include "geometry/tets.h"

typedef mat stretch_function(vec rest, double time);

typedef struct soft_reference {
    vec_list rest, places;
    vec *velocities, *goals, *sums;
    mat *stretches;
    index_list *regions;
    double *weights;
    double time;
} soft_reference;

soft_reference reference_open(arena *memory, const tet_mesh *cage);

/* `damping` is in 1/s. */
void reference_step(soft_reference *r, stretch_function *stretch_at, int iterations, double damping,
                    double step);

#endif
