/* Affine maps: a matrix, and then a shift. */
#ifndef BASE_AFFINE_H
#define BASE_AFFINE_H

#include "base/vec.h"

typedef struct affine {
    mat linear;
    vec shift;
} affine;

static inline affine identity_affine(void) {
    return (affine){diagonal(all(1)), all(0)};
}

/* Scales, then rotates, then shifts. */
static inline affine affine_from_parts(vec shift, quat rotation, vec factors) {
    mat turn = rotation_matrix(rotation), stretch = diagonal(factors);
    return (affine){multiply(&turn, &stretch), shift};
}

static inline vec map_point(const affine *a, vec point) {
    return add(apply(&a->linear, point), a->shift);
}

static inline affine compose_affine(const affine *second, const affine *first) {
    return (affine){multiply(&second->linear, &first->linear), map_point(second, first->shift)};
}

static inline affine invert_affine(const affine *a) {
    mat transposed = inverse_transposed(&a->linear), inverse = transpose(&transposed);
    return (affine){inverse, apply(&inverse, scale(a->shift, -1))};
}

/* sum += weight a */
static inline void add_affine(affine *sum, const affine *a, double weight) {
    for (int i = 0; i < 3; i++)
        sum->linear.column[i] = add_scaled(sum->linear.column[i], a->linear.column[i], weight);
    sum->shift = add_scaled(sum->shift, a->shift, weight);
}

#endif
