/* Finds the tet that a point lies in. */
#ifndef KN_BASE_BARYCENTRIC_H
#define KN_BASE_BARYCENTRIC_H

#include "base/vector.h"

/* Gives the least of the weights, which is below 0 outside the tet, and far below for a flat one.
 */
static inline float kn_barycentric(const kn_vec corners[4], kn_vec point, float weights[4]) {
    kn_vec a = kn_sub(corners[1], corners[0]), b = kn_sub(corners[2], corners[0]),
           c = kn_sub(corners[3], corners[0]), p = kn_sub(point, corners[0]);
    kn_vec across = kn_cross(b, c);
    float volume = kn_dot(a, across), size = kn_dot(a, a) + kn_dot(b, b) + kn_dot(c, c);
    if (!(volume / size > 1e-3f * kn_sqrtf(size) || volume / size < -1e-3f * kn_sqrtf(size)))
        return -1e30f;
    weights[1] = kn_dot(p, across) / volume;
    weights[2] = kn_dot(p, kn_cross(c, a)) / volume;
    weights[3] = kn_dot(p, kn_cross(a, b)) / volume;
    weights[0] = 1 - weights[1] - weights[2] - weights[3];
    return kn_min(kn_min(weights[0], weights[1]), kn_min(weights[2], weights[3]));
}

#endif
