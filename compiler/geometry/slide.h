/* Moves a cage's nodes, those of the boundary along it. */
#ifndef GEOMETRY_SLIDE_H
#define GEOMETRY_SLIDE_H

#include "geometry/tuner.h"

/* Keeps a node of the boundary in an ellipsoid: a disc on a face, a needle on a sharp edge, and a
 * speck at a corner. */
typedef struct tether {
    vec home;
    mat planes;     /* the mean of n n^T over the surface that the node stands for */
    double slack;   /* m: how far it may leave those planes; 0 for an inner node, which is free */
    double reach;   /* m: how far it may go along them */
    double stride;  /* m: the next move to try */
    bool may_swell; /* whether its moves may change the cage's volume */
} tether;

static inline bool is_tied(const tether *line) {
    return line->slack > 0;
}

/* Goes as near to `place` as the tether allows, unless that makes a sliver, or a pitch above both
 * `ceiling` and what it was. */
void settle_node(tuner *t, const tether *line, uint32_t node, vec place, double ceiling);

/* One step downhill, if one is found that makes the cage better. */
void slide_node(tuner *t, tether *line, uint32_t node);

#endif
