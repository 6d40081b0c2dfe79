/* What holds a body up: its pins, or else the nodes that it stands on. */
#ifndef SOLVE_FOOTING_H
#define SOLVE_FOOTING_H

#include "bake/solve/specimen.h"

/* A piece whose pins are one node or a line, about which it is free to swing. */
typedef struct hinge {
    index_list nodes; /* those that swing */
    vec pivot;
    mat mobility; /* 1 / (kg m^2): from a torque about the pivot to the swing's acceleration */
} hinge;

typedef struct footing {
    bool *is_held; /* by node */
    LIST(hinge) hinges;
} footing;

/* Each loose piece has its own feet, which reach at least `band` metres up from its lowest point.
 * In a body with pins, a piece with none would fall away unstrained, and is held whole. */
footing find_footing(arena *memory, const specimen *s, vec down, double band);

/* In m: the root mean square distance of the held nodes from their middle, seen from above. */
double spread_of(const specimen *s, const footing *f, vec down);

/* Takes from forces by node the part that only speeds up a swing. */
void relieve_hinges(const specimen *s, const footing *f, vec *forces);

/* Takes the swing from moves by node. It is the transpose of that. */
void remove_swings(const specimen *s, const footing *f, vec *moves);

#endif
