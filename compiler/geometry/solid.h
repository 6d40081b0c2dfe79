/* Anything that has an inside. */
#ifndef GEOMETRY_SOLID_H
#define GEOMETRY_SOLID_H

#include "base/vec.h"

typedef struct solid {
    /* Below 0 inside. It may understate the distance to the surface, but not overstate it much. */
    double (*measure)(const void *data, vec point);
    const void *data;
    box bounds;
} solid;

static inline double solid_distance(const solid *s, vec point) {
    return s->measure(s->data, point);
}

/* From differences over `reach`. */
static inline vec solid_gradient(const solid *s, vec point, double reach) {
    static const vec corners[4] = {{{1, 1, 1}}, {{1, -1, -1}}, {{-1, 1, -1}}, {{-1, -1, 1}}};
    vec sum = all(0);
    for (int i = 0; i < 4; i++)
        sum = add_scaled(sum, corners[i], solid_distance(s, add_scaled(point, corners[i], reach)));
    return scale(sum, 0.25 / reach);
}

#endif
