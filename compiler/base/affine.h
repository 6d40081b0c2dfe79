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

/* These two are of 4 by 4 floats, column by column. */
static inline affine affine_from_columns(const float *m) {
    return (affine){{{xyz(m[0], m[1], m[2]), xyz(m[4], m[5], m[6]), xyz(m[8], m[9], m[10])}},
                    xyz(m[12], m[13], m[14])};
}

static inline void store_columns(const affine *a, float *m) {
    for (int i = 0; i < 16; i++)
        m[i] = i % 4 == 3 ? (float)(i == 15)
                          : as_float((i < 12 ? a->linear.column[i / 4] : a->shift).at[i % 4]);
}

/* Scales, then rotates, then shifts. */
static inline affine affine_from_parts(vec shift, quat rotation, vec factors) {
    mat turn = rotation_matrix(rotation), stretch = diagonal(factors);
    return (affine){multiply(&turn, &stretch), shift};
}

/* Of a rotation matrix. The largest of the four parts is found first, since it divides the rest. */
static inline quat quat_from_matrix(const mat *m) {
    const vec *c = m->column;
    vec twist = xyz(c[1].z - c[2].y, c[2].x - c[0].z, c[0].y - c[1].x);
    double trace = c[0].x + c[1].y + c[2].z;
    int i = c[0].x >= greater(c[1].y, c[2].z) ? 0 : c[1].y >= c[2].z ? 1 : 2;
    if (trace >= c[i].at[i]) return normalize_quat((quat){twist, 1 + trace});
    vec axis = add(c[i], xyz(c[0].at[i], c[1].at[i], c[2].at[i]));
    axis.at[i] += 1 - trace;
    return normalize_quat((quat){axis, twist.at[i]});
}

/* Into a scale and the rotation after it. A mirror goes into X, and any shear is left out. */
static inline quat split_linear(const mat *m, vec *factors) {
    mat axes;
    for (int i = 0; i < 3; i++) {
        factors->at[i] = length(m->column[i]) * (i == 0 && determinant(m) < 0 ? -1 : 1);
        axes.column[i] = scale(normalize(m->column[i]), copysign(1, factors->at[i]));
    }
    for (int i = 0; i < 3; i++)
        if (factors->at[i] == 0)
            axes.column[i] = cross(axes.column[(i + 1) % 3], axes.column[(i + 2) % 3]);
    return quat_from_matrix(&axes);
}

static inline vec map_point(const affine *a, vec point) {
    return add(apply(&a->linear, point), a->shift);
}

static inline affine compose_affine(const affine *second, const affine *first) {
    return (affine){multiply(&second->linear, &first->linear), map_point(second, first->shift)};
}

/* Whether its inverse would be lost in the rounding of floats. */
static inline bool is_flat(const mat *m) {
    double square_size = square(m->column[0]) + square(m->column[1]) + square(m->column[2]);
    return !(fabs(determinant(m)) > 1e-7 * square_size * sqrt(square_size));
}

static inline affine invert_affine(const affine *a) {
    mat transposed = inverse_transposed(&a->linear), inverse = transpose(&transposed);
    return (affine){inverse, apply(&inverse, scale(a->shift, -1))};
}

/* sum += weight a */
static inline void add_affine(affine *sum, const affine *a, double weight) {
    add_matrix(&sum->linear, &a->linear, weight);
    sum->shift = add_scaled(sum->shift, a->shift, weight);
}

#endif
