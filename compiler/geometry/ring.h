/* The tets round an edge of a cage that is being tuned. */
#ifndef GEOMETRY_RING_H
#define GEOMETRY_RING_H

#include "geometry/tuner.h"

enum { LARGEST_RING = 7 }; /* larger ones cost with the cube, and are seldom improved */

/* Each tet is (a, b, node[i], node[i + 1]) for some i. */
typedef struct ring {
    uint32_t a, b, node_count, tet_count;
    uint32_t node[LARGEST_RING + 1], tets[LARGEST_RING];
} ring;

/* Fills in a ring whose a and b are set. Fails if it is too large, or a tet is below `quality`. */
bool find_ring(const tuner *t, double quality, ring *r);

/* As it is round an edge of the boundary. */
static inline bool ring_is_open(const ring *r) {
    return r->node_count > r->tet_count;
}

/* Another tet than `except` that has these nodes, or NO_INDEX. */
uint32_t find_tet(const tuner *t, triangle nodes, uint32_t except);

bool are_joined(const tuner *t, uint32_t a, uint32_t b);

/* Whether it is an edge of the boundary. */
bool is_edge_bare(const tuner *t, uint32_t a, uint32_t b);

#endif
