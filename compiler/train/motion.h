/* One period of a body's change of shape, for muscles to be fitted to. */
#ifndef TRAIN_MOTION_H
#define TRAIN_MOTION_H

#include "base/fault.h"
#include "geometry/tets.h"
#include "knead.h"

enum { FRAMES = 32 }; /* evenly through the period */

typedef struct motion {
    tet_mesh cage; /* at rest */
    node_lists rings;
    double *masses; /* by node, as shares of the whole */
    double period;  /* s */
    vec *shapes[FRAMES];
    mat *strains[FRAMES]; /* by node: the logarithm of its stretch */
} motion;

/* It is of the body's keyframes or its clip, as they ask. Or else it is how the body moves under
 * its muscles, once it has settled into that. `body` may be null, for the first that has any of
 * those. */
bool record_motion(arena *memory, const kn_blob *blob, const char *body, location where, motion *m,
                   fault *error);

/* From the linear map that best fits a node's ring. */
mat strain_at(const motion *m, const vec *shape, uint32_t node);

/* Applies a function to the eigenvalues of a symmetric matrix. */
mat map_eigenvalues(mat symmetric, double (*function)(double));

#endif
