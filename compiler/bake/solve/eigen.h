/* The lowest modes of K s = lambda M s: by ARPACK, shifted and inverted through CHOLMOD, or by
 * LAPACK where the problem is small or most of its modes are wanted. */
#ifndef SOLVE_EIGEN_H
#define SOLVE_EIGEN_H

#include "bake/solve/system.h"

/* Vectors have three numbers for each index of the system. */
typedef struct eigenproblem {
    sparse_system *system;  /* K + shift M */
    double shift, stiffest; /* the second is near the greatest lambda */
    void (*weigh)(const void *context, const double *in, double *out); /* M */
    const void *context;
    const double *rigid; /* modes with no stiffness, which are left out */
    int rigid_count;
} eigenproblem;

typedef struct eigenpairs {
    int count;
    double *values;  /* rising */
    double *vectors; /* one after another, with s^T M s = 1, as are those in `rigid` */
} eigenpairs;

/* Every mode's residual has been checked. */
bool find_modes(arena *memory, const eigenproblem *p, int count, eigenpairs *found);

#endif
