/* Lets a cage spring towards a rest shape while its points are pulled elsewhere: the solver for
 * poses. The material is corotational, with a shear modulus of 1. */
#ifndef SOLVE_RELAX_H
#define SOLVE_RELAX_H

#include "bake/solve/system.h"
#include "geometry/embed.h"

/* A spring from a point of the cage to a place. */
typedef struct pull {
    tie point;
    vec place;
    double strength;
} pull;

typedef struct relaxer {
    arena memory;
    sparse_system system;
    tet_mesh shape; /* as it is now */
    LIST(pull) pulls;
    double *drag; /* by node: the strength of a spring to its anchor */
    vec *anchors;
    double *volumes; /* by tet, at rest; raise one to make it stiffer */

    mat *inverses;
    quat *turns, *factored_turns; /* by tet: now, and at the last refresh */
    vec *gradient, *direction;
    quat *node_turns;
} relaxer;

/* Close it even on failure. */
bool open_relaxer(relaxer *r, const tet_mesh *cage, const node_lists *rings, location where,
                  fault *error);
void close_relaxer(relaxer *r);

/* Starts afresh with no pulls and no drag. Every tet of `rest` has a positive volume. */
void aim_relaxer(relaxer *r, const vec *rest, const vec *start);

/* Factors at the present shape. Call it after changing any strength or stiffness. */
bool refresh(relaxer *r);

/* One step of Newton's kind, downhill. Gives the farthest that a node moved. */
double improve(relaxer *r);

#endif
