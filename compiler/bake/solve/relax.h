/* Lets a cage spring towards a rest shape while its points are pulled elsewhere: the solver for
 * poses. The material is corotational, with a shear modulus of 1. */
#ifndef SOLVE_RELAX_H
#define SOLVE_RELAX_H

#include "bake/solve/system.h"
#include "geometry/embed.h"

/* A soft constraint: a spring from a point of the cage to a place. */
typedef struct point_constraint {
    embedding point;
    vec place;
    double strength;
} point_constraint;

typedef struct relaxer {
    arena memory;
    sparse_system system;
    tet_mesh shape; /* as it is now */
    LIST(point_constraint) constraints;
    double *drag; /* by node: the strength of a spring to its anchor */
    vec *anchors;
    double *volumes; /* by tet, at rest; raise one to make it stiffer */

    mat *inverses;
    quat *rotations, *factored_rotations; /* by tet: now, and at the last refresh */
    vec *gradient, *direction;
    quat *node_rotations;
} relaxer;

/* Close it even on failure. */
bool open_relaxer(relaxer *r, const tet_mesh *cage, const node_lists *rings, location where,
                  fault *error);
void close_relaxer(relaxer *r);

/* Starts afresh with no constraints and no drag. Every tet of `rest` has a positive volume. */
void reset_relaxer(relaxer *r, const vec *rest, const vec *start);

/* Factors at the present shape. Call it after changing any strength or stiffness. */
bool refresh(relaxer *r);

/* One step of Newton's kind, downhill. Gives the farthest that a node moved. */
double improve(relaxer *r);

/* Iterates until no node moves by much. */
bool settle(relaxer *r, int most_rounds);

#endif
