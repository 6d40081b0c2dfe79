/* Where a point lies in a tet, or on a triangle. */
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

/* Sets the weights of a triangle's nearest point to a place, and gives the way from it to that. */
static inline kn_vec kn_nearest_on_triangle(const kn_vec corners[3], kn_vec place,
                                            float weights[3]) {
    kn_vec first = kn_sub(corners[1], corners[0]), second = kn_sub(corners[2], corners[0]),
           area = kn_cross(first, second), offset = kn_sub(place, corners[0]);
    float unit = 1 / kn_dot(area, area), least = 1e37f;
    kn_vec lever = kn_scale(kn_cross(offset, area), unit),
           way = kn_scale(area, kn_dot(offset, area) * unit);
    weights[1] = -kn_dot(lever, second);
    weights[2] = kn_dot(lever, first);
    weights[0] = 1 - weights[1] - weights[2];
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0) return way;
    for (int k = 0; k < 3; k++) {
        kn_vec along = kn_sub(corners[(k + 1) % 3], corners[k]), from = kn_sub(place, corners[k]);
        float share = kn_min(kn_max(kn_dot(from, along) / (kn_dot(along, along) + 1e-37f), 0), 1);
        kn_vec apart = kn_add_scaled(from, along, -share);
        if (!(kn_dot(apart, apart) < least)) continue;
        least = kn_dot(apart, apart);
        way = apart;
        weights[k] = 1 - share;
        weights[(k + 1) % 3] = share;
        weights[(k + 2) % 3] = 0;
    }
    return way;
}

/* The same as kn_barycentric, for a triangle of edges about `spacing` long. A point is taken to its
 * nearest on it, and is as far outside as that is away. */
static inline float kn_weigh_on_triangle(const kn_vec corners[3], kn_vec point, float spacing,
                                         float weights[4]) {
    weights[3] = 0;
    return -kn_length(kn_nearest_on_triangle(corners, point, weights)) / spacing;
}

#endif
