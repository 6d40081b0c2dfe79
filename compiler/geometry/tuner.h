/* A cage that is being changed, with a running estimate of how fast each node can vibrate.
 *
 * A tet of volume V holds a corner with a stiffness that goes with A^2 / V, where A is the area of
 * the opposite face, and lends it a mass that goes with V. A node's `pitch` is the sum of the first
 * over the sum of the second: a squared frequency, without the material. The cost of a cage is the
 * sum of a high power of the pitches, which is smooth and yet is ruled by the worst. */
#ifndef GEOMETRY_TUNER_H
#define GEOMETRY_TUNER_H

#include "geometry/tets.h"

/* The fastest modes move a tet's corners against each other, so each corner also bears this share
 * of the stiffness of all four. Anything from 0 to 1 does nearly as well. */
#define COUPLING 0.15

/* Below this quality a tet ties vertices badly and inverts easily, whatever its pitch. */
#define SLIVER 0.2

/* What a tet gives to its corners. */
typedef struct tet_load {
    double stiffness[4], mass;
    double quality; /* as tet_quality; the rest means nothing unless this is above 0 */
} tet_load;

typedef struct tuned_node {
    index_list tets;
    double stiffness, mass;
    uint32_t slot; /* in the change that is being weighed, if that has the node */
} tuned_node;

typedef struct tuner {
    arena *memory;
    tet_mesh mesh; /* a removed tet's first node is NO_INDEX */
    LIST(tet_load) loads;
    tuned_node *nodes;
    double unit; /* a pitch that costs 1, which keeps the powers in range */
} tuner;

/* It shares the mesh's nodes, and copies its tets. */
tuner tuner_open(arena *memory, const tet_mesh *m);

tet_load load_of(const tuner *t, tet corners);
void tuner_add(tuner *t, tet corners, const tet_load *load);
void tuner_remove(tuner *t, uint32_t index);

/* For a tet whose nodes have moved. */
void tuner_reload(tuner *t, uint32_t index, const tet_load *load);

static inline double pitch_of(const tuned_node *n) {
    return n->stiffness / n->mass;
}

/* The eighth power: a lower one neglects the worst node, and a higher one stalls at it. */
static inline double cost_of(const tuner *t, double pitch) {
    double ratio = pitch / t->unit, second = ratio * ratio, fourth = second * second;
    return fourth * fourth;
}

/* In proportion to how the cost grows with the node's stiffness. */
static inline double urgency_of(const tuner *t, const tuned_node *n) {
    return cost_of(t, pitch_of(n)) / n->stiffness;
}

/* Tets: four times as many as a usual node has. A node with more is not moved. */
enum { LARGEST_CHANGE = 96 };

/* Tets that would go and tets that would come, as their nodes would feel it. */
typedef struct change {
    uint32_t count;
    struct {
        uint32_t node;
        double stiffness, mass;
    } at[3 * LARGEST_CHANGE + 1];     /* tets that share a node have no more */
    double worst_before, worst_after; /* qualities */
} change;

static inline void change_begin(change *c) {
    c->count = 0;
    c->worst_before = c->worst_after = 1;
}

void change_take(tuner *t, change *c, uint32_t index);
void change_give(tuner *t, change *c, tet corners, const tet_load *load);

/* Whether it mends a sliver, or else lowers the cost and makes none. */
bool change_is_better(const tuner *t, const change *c);

/* Whether it makes no sliver, and raises no pitch past `ceiling`. */
bool change_is_harmless(const tuner *t, const change *c, double ceiling);

#endif
