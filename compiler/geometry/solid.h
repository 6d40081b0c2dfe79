/* Anything that has an inside. */
#ifndef GEOMETRY_SOLID_H
#define GEOMETRY_SOLID_H

#include "base/vec.h"

typedef struct solid {
    /* Below 0 inside. It may understate the distance to the surface, but not overstate it much. */
    double (*measure)(const void *data, vec point);
    const void *data;
    box bounds;
    double finest;  /* m: half the thickness of its thinnest part, as far as that is known */
    bool is_smooth; /* known to have no sharp edges */
    bool is_rough;  /* its mesh may run through it, where parts overlap */
} solid;

static inline double solid_distance(const solid *s, vec point) {
    return s->measure(s->data, point);
}

/* `cell` is the size of the smallest detail that matters. */
vec solid_normal(const solid *s, vec point, double cell);

/* Moves a point that is near the surface onto it. */
vec solid_settle(const solid *s, vec point, double cell);

#endif
