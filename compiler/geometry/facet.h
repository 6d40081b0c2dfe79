/* One triangle in space. */
#ifndef GEOMETRY_FACET_H
#define GEOMETRY_FACET_H

#include "geometry/bvh.h"

typedef struct facet {
    vec a, b, c; /* anticlockwise from outside */
} facet;

/* Along its normal, and as long as its area. */
static inline vec facet_area(const facet *f) {
    return scale(cross(sub(f->b, f->a), sub(f->c, f->a)), 0.5);
}

static inline vec facet_center(const facet *f) {
    return scale(add(f->a, add(f->b, f->c)), 1.0 / 3);
}

static inline box facet_bounds(const facet *f) {
    return (box){least(f->a, least(f->b, f->c)), most(f->a, most(f->b, f->c))};
}

/* 1 if equilateral, 0 if it has no area. */
double facet_quality(const facet *f);

vec facet_nearest(const facet *f, vec point);

/* Of its corners, for a point on it. They sum to 1. */
vec facet_weights(const facet *f, vec point);

/* In lengths of the ray's direction; infinite for a miss. Both sides are hit. */
double facet_hit(const facet *f, const ray *r);

/* Whether the segment goes from one side to the other through it. */
bool facet_is_pierced(const facet *f, vec from, vec to);

#endif
