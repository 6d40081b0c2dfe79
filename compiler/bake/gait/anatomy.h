/* A body as a linear solid, which gives way to pulls at a few points. Stiffness smooths a pull, so
 * the same pulls give any cage of one shape the same muscles. */
#ifndef BAKE_GAIT_ANATOMY_H
#define BAKE_GAIT_ANATOMY_H

#include "bake/body/model.h"
#include "bake/solve/system.h"

typedef struct anatomy {
    model *m;
    vec forward, up, left; /* in the rest frame */
    vec middle;            /* of what is drawn */
    double size;           /* m: its longest side */
    double water_level;    /* m along `up`; -INFINITY with no water */
    bool swims;

    /* Set by open_anatomy */
    const bool *is_passive; /* by node */
    mat inverse_inertia;
    sparse_system system;
} anatomy;

anatomy measure_anatomy(model *m);

/* Close it even on failure. */
bool open_anatomy(anatomy *a);
void close_anatomy(anatomy *a);

/* For each node, the share that it takes of each point's pull. */
double *share_pulls(const anatomy *a, vec_list points);

/* By node. `loads` gets the forces, which have no sum or torque, and may be null. */
vec *give_way(anatomy *a, const double *shares, const vec *pulls, uint32_t count, vec *loads);

/* By node, as the mean of its tets'. Passive nodes have none. */
mat *find_strains(const anatomy *a, const vec *moves);

/* The root mean square, over the body's size. */
double reach_of(const anatomy *a, const vec *moves);

#endif
