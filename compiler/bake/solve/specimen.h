/* A cage with all that decides how it bears its weight. */
#ifndef SOLVE_SPECIMEN_H
#define SOLVE_SPECIMEN_H

#include "geometry/tets.h"

typedef struct specimen {
    tet_mesh cage;
    node_lists tets_at, rings;
    mesh boundary;
    const double *masses;  /* kg, by node */
    const double *skin;    /* m, by node: how far the drawn surface stands out beyond it */
    const bool *is_pinned; /* by node; null if it stands on the floor */
    const double *young;   /* Pa, by tet; null for the soft material */
    double poisson;
} specimen;

/* A region of the soft material is a node's ring, and then the node itself. */
static inline uint32_t region_size(const specimen *s, uint32_t node) {
    return list_size(&s->rings, node) + 1;
}

static inline uint32_t region_member(const specimen *s, uint32_t node, uint32_t index) {
    return index < list_size(&s->rings, node) ? s->rings.at[s->rings.start[node] + index] : node;
}

/* In kg: a node's mass is shared among the regions that hold it. */
static inline double region_weight(const specimen *s, uint32_t node) {
    return s->masses[node] / region_size(s, node);
}

typedef struct region {
    double weight; /* kg */
    vec center;
    mat moment; /* kg m^2: the weighted sum of each offset times its transpose */
} region;

region measure_region(const specimen *s, uint32_t node);

#endif
