/* The rotation R nearest to a matrix A: the one that makes the trace of R^T A greatest.
 *
 * Newton's method from the last rotation converges cubically, so a healthy region takes one step.
 * Where it cannot be trusted (a region crushed, inverted or turned half round) the answer is found
 * as the top eigenvector of Davenport's 4 x 4 matrix. Each lane decides for itself.
 */
#ifndef KN_SIMD_ROTATION_H
#define KN_SIMD_ROTATION_H

#include "simd/algebra.h"

enum { NEWTON_STEPS = 3, SQUARINGS = 16 };

/* tan^2(angle / 2) of a step after which about 1e-4 rad is left: a turn of 3.6 degrees. */
#define SETTLED 1e-3f

INLINE wide4 normalize4(wide4 q) {
    return scale4(q, 1.0f / root(dot4(q, q)));
}

/* Twice the axial vector of m's antisymmetric part. */
INLINE wide3 twist_of(matrix m) {
    return (wide3){m.y.z - m.z.y, m.z.x - m.x.z, m.x.y - m.y.x};
}

typedef struct newton_step {
    wide4 rotation;
    wide_mask is_sound; /* it heads for the maximum, and not too far */
    wide_mask is_last;
} newton_step;

INLINE newton_step step_towards(matrix a, wide4 q) {
    matrix b = multiply(transpose(rotation_matrix(q)), a);
    symmetric curvature = {b.y.y + b.z.z,           b.z.z + b.x.x,
                           b.x.x + b.y.y,           -0.5f * (b.y.z + b.z.y),
                           -0.5f * (b.z.x + b.x.z), -0.5f * (b.x.y + b.y.x)};
    symmetric inverse = adjugate(curvature);
    wide size = determinant(curvature, inverse);
    wide3 rotation = scale(apply(expand(inverse), twist_of(b)), 0.5f / higher(size, splat(TINY)));
    wide square = dot(rotation, rotation);
    wide least_minor = lower(lower(curvature.xx, inverse.zz), size);
    wide_mask is_sound = both(less(splat(1e-9f), least_minor), less(square, splat(1)));
    wide4 next = {add(add_scaled(q.xyz, rotation, q.w), cross(q.xyz, rotation)),
                  q.w - dot(q.xyz, rotation)};
    return (newton_step){normalize4(next), is_sound, both(is_sound, less(square, splat(SETTLED)))};
}

/* Of the rotations that fit best, one near `last`. Repeated squaring of a matrix with no negative
 * eigenvalue leaves the projection onto its top eigenvectors. */
OUTLINED wide4 search_rotation(const matrix *given, const wide4 *last) {
    matrix a = *given;
    wide shift = root(3.0f * (dot(a.x, a.x) + dot(a.y, a.y) + dot(a.z, a.z))) + 1e-15f;
    wide3 twist = twist_of(a);
    wide yz = a.y.z + a.z.y, zx = a.z.x + a.x.z, xy = a.x.y + a.y.x;
    wide4 k[4] = {{{shift + (a.x.x - a.y.y - a.z.z), xy, zx}, twist.x},
                  {{xy, shift + (a.y.y - a.z.z - a.x.x), yz}, twist.y},
                  {{zx, yz, shift + (a.z.z - a.x.x - a.y.y)}, twist.z},
                  {twist, shift + (a.x.x + a.y.y + a.z.z)}};
    for (int round = 0; round < SQUARINGS; round++) {
        wide factor = 1.0f / (k[0].xyz.x + k[1].xyz.y + k[2].xyz.z + k[3].w);
        wide4 m[4];
        for (int i = 0; i < 4; i++) m[i] = scale4(k[i], factor);
        for (int i = 0; i < 4; i++)
            k[i] =
                (wide4){{dot4(m[i], m[0]), dot4(m[i], m[1]), dot4(m[i], m[2])}, dot4(m[i], m[3])};
    }
    wide4 longest = k[3];
    for (int i = 0; i < 3; i++)
        longest = pick4(less(dot4(longest, longest), dot4(k[i], k[i])), k[i], longest);
    wide4 near = {{dot4(k[0], *last), dot4(k[1], *last), dot4(k[2], *last)}, dot4(k[3], *last)};
    return normalize4(pick4(less(splat(1e-3f), dot4(near, near)), near, longest));
}

/* Goes on in the `open` lanes, which one step did not settle. */
OUTLINED void finish_rotation(const matrix *a, wide4 *rotation, const wide_mask *still_open) {
    wide_mask open = *still_open;
    for (int i = 1; i < NEWTON_STEPS && any(open); i++) {
        newton_step step = step_towards(*a, *rotation);
        *rotation = pick4(both(open, step.is_sound), step.rotation, *rotation);
        open = but_not(open, step.is_last);
    }
    if (any(open)) *rotation = pick4(open, search_rotation(a, rotation), *rotation);
}

/* `a` is scaled to be about 1. Lanes that are not `live` keep `last`. */
INLINE wide4 nearest_rotation(matrix a, wide4 last, wide_mask live) {
    newton_step step = step_towards(a, last);
    wide4 rotation = pick4(step.is_sound, step.rotation, last);
    wide_mask open = but_not(live, step.is_last);
    if (any(open)) {
        /* Copies, so that the usual path keeps its values in registers. */
        matrix hard = a;
        wide4 finished = rotation;
        finish_rotation(&hard, &finished, &open);
        rotation = finished;
    }
    return rotation;
}

#endif
