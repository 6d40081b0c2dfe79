/* A body as a linear solid, which gives way to pulls at a few points. */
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
    const bool *is_passive; /* by node */
    double passive_share;   /* of its mass */
    sparse_system system;   /* set by open_anatomy */
} anatomy;

bool measure_anatomy(model *m, anatomy *measured);

bool open_anatomy(anatomy *a);
void close_anatomy(anatomy *a);

/* For each node, the share that it takes of each point's pull. */
double *share_pulls(const anatomy *a, vec_list points);

/* Both are by node. */
typedef struct contraction {
    mat *strains; /* that some pulls give it; passive nodes have none */
    vec *moves;   /* that muscles with those strains give it, which are less where it is thin */
} contraction;

contraction contract(anatomy *a, const double *shares, const vec *pulls, uint32_t count);

/* The mean, by mass, of the inner product of two strains. */
double strain_product(const anatomy *a, const mat *first, const mat *second);

/* The root mean square, over the body's size. */
double reach_of(const anatomy *a, const vec *moves);

#endif
