/* A line through beads, each with a radius: the middle of a tube, or the outline of a lathe. */
#ifndef GEOMETRY_CHAIN_H
#define GEOMETRY_CHAIN_H

#include "geometry/mesh.h"

typedef struct bead {
    vec center;
    double radius;
} bead;

typedef struct chain {
    LIST(bead) beads;
    bool is_curved;
    struct sleeve *sleeves; /* a binary tree, each round a run of links */
} chain;

/* `radii` are spread evenly over the points. */
chain chain_for_tube(arena *memory, vec_list path, const double *radii, uint32_t radius_count,
                     bool is_curved);

/* Points are (radius, y, 0). The outline is closed, unless both of its ends are on the axis. */
chain chain_for_lathe(arena *memory, vec_list profile, bool is_curved);

/* To the surface that the beads sweep; below 0 inside it. */
double chain_distance(const chain *c, vec point);

/* Whether a lathe's outline encloses (radius, y, 0). */
bool chain_encloses(const chain *c, vec point);

box chain_bounds(const chain *c);

#endif
