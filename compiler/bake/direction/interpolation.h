/* The shapes between two keys. */
#ifndef BAKE_DIRECTION_INTERPOLATION_H
#define BAKE_DIRECTION_INTERPOLATION_H

#include "bake/body/model.h"

typedef struct in_between {
    vec *places;
    double progress; /* from 0 to 1, by distance covered */
} in_between;

typedef LIST(in_between) in_between_list;

/* Moves a shape rigidly to lie over another, at the pins first. Gives how far apart they then are,
 * in metres, as a root mean square by mass. */
double lay_shape_over(const model *m, vec *moved, const vec *other);

/* Appends shapes, each laid over the one before, that lead from the last in the list to `goal`. The
 * last of them is `goal`. `arrives` is false if the way had to be forced. */
bool relax_towards(model *m, const vec *goal, in_between_list *shapes, bool *arrives);

#endif
