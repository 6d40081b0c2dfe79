/* The entries of a puppet's system, which the baker and the runtime must agree on. */
#ifndef KN_PUPPET_BASIS_H
#define KN_PUPPET_BASIS_H

#include "blob/format.h"

#define KN_NUGGET 1e-6        /* on the diagonal of A */
#define KN_MIXED_NUGGET 1e-10 /* on that of A A^T */

/* Wendland's functions; `r` is a distance over a radius. */
static inline double kn_basis_at(kn_basis basis, double r) {
    double s = r < 1 ? 1 - r : 0;
    s *= s;
    return basis == KN_BASIS_C0   ? s
           : basis == KN_BASIS_C2 ? s * s * (4 * r + 1)
                                  : s * s * s * (35 * r * r + 18 * r + 3) / 3;
}

/* Two handles that nearly meet and move apart would fling the surface about. So each adds this to
 * the other's diagonal, and within a fiftieth of their mean radius they are averaged more than
 * obeyed. */
static inline double kn_crowding(double distance, double radius, double other_radius) {
    double nearness = 1 - 100 * distance / (radius + other_radius);
    return nearness > 0 ? 0.02 * nearness * nearness : 0;
}

#endif
