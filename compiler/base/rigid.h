/* The rigid part of a deformation. */
#ifndef BASE_RIGID_H
#define BASE_RIGID_H

#include "base/vec.h"

#include <stdint.h>

/* To about 1e-6 radians. It is quickest from a good guess. */
quat nearest_rotation(const mat *m, quat guess);

typedef struct rigid_motion {
    quat rotation;
    vec from, to; /* the centres */
} rigid_motion;

/* The one that lays `from` best over `to`. */
rigid_motion fit_rigidly(const vec *from, const vec *to, const double *weights, uint32_t count,
                         quat guess);

static inline vec move_rigidly(const rigid_motion *m, vec point) {
    return add(m->to, rotate(m->rotation, sub(point, m->from)));
}

#endif
