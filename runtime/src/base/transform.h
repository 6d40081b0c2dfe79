/* Affine maps, laid out as 4 by 4 matrices, column by column. */
#ifndef KN_BASE_TRANSFORM_H
#define KN_BASE_TRANSFORM_H

#include "base/vector.h"

typedef struct kn_affine {
    kn_quad column[4];
} kn_affine;

/* The last row is taken to be 0 0 0 1. */
static inline kn_affine kn_affine_of(const void *columns) {
    kn_affine a;
    memcpy(&a, columns, sizeof a);
    for (int i = 0; i < 4; i++) a.column[i].w = i == 3 ? 1 : 0;
    return a;
}

static inline kn_affine kn_affine_from(const kn_transform *t) {
    kn_affine a = {.column[3] = kn_quad_of(kn_vec_of(t->translation), 1)};
    for (int i = 0; i < 3; i++)
        a.column[i] = kn_quad_of(kn_scale(kn_rotate_vec(t->rotation, kn_axis(i)), t->scale[i]), 0);
    return a;
}

static inline kn_quad kn_map_quad(const kn_affine *a, kn_quad q) {
    kn_quad sum = kn_add_quad(kn_add_quad((kn_quad){0}, &a->column[0], q.x), &a->column[1], q.y);
    return kn_add_quad(kn_add_quad(sum, &a->column[2], q.z), &a->column[3], q.w);
}

static inline kn_vec kn_map_point(const kn_affine *a, kn_vec point) {
    return kn_xyz(kn_map_quad(a, kn_quad_of(point, 1)));
}

static inline kn_vec kn_map_vector(const kn_affine *a, kn_vec vector) {
    return kn_xyz(kn_map_quad(a, kn_quad_of(vector, 0)));
}

static inline kn_affine kn_compose_affine(const kn_affine *second, const kn_affine *first) {
    return (kn_affine){
        {kn_map_quad(second, first->column[0]), kn_map_quad(second, first->column[1]),
         kn_map_quad(second, first->column[2]), kn_map_quad(second, first->column[3])}};
}

/* sum += weight a */
static inline void kn_add_affine(kn_affine *sum, const kn_affine *a, float weight) {
    for (int i = 0; i < 4; i++) sum->column[i] = kn_add_quad(sum->column[i], &a->column[i], weight);
}

static inline void kn_shift_affine(kn_affine *a, kn_vec by) {
    a->column[3] = kn_quad_of(kn_add(kn_xyz(a->column[3]), by), 1);
}

/* Of its linear part: the rows of the inverse, times the determinant, which it gives. */
static inline float kn_cofactors(const kn_affine *a, kn_vec cofactors[3]) {
    for (int i = 0; i < 3; i++)
        cofactors[i] = kn_cross(kn_xyz(a->column[(i + 1) % 3]), kn_xyz(a->column[(i + 2) % 3]));
    return kn_dot(kn_xyz(a->column[0]), cofactors[0]);
}

/* What takes `from` to `to`. Only a shift, if `from` is flat. */
static inline kn_affine kn_affine_between(const kn_affine *from, const kn_affine *to) {
    kn_vec rows[3];
    float size = kn_cofactors(from, rows);
    kn_affine a = {0};
    for (int i = 0; i < 3; i++) {
        kn_vec back = kn_scale(kn_apply_transposed(rows, kn_axis(i)), 1 / size);
        a.column[i] = kn_quad_of(kn_abs(size) > 1e-30f ? kn_map_vector(to, back) : kn_axis(i), 0);
    }
    kn_shift_affine(&a, kn_sub(kn_xyz(to->column[3]), kn_map_vector(&a, kn_xyz(from->column[3]))));
    return a;
}

#endif
