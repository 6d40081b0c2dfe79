/* Single vectors, for the little that is not done in the kernels. */
#ifndef KN_BASE_VECTOR_H
#define KN_BASE_VECTOR_H

#include "base/arguments.h"
#include "base/blocks.h"
#include "base/maths.h"
#include "base/memory.h"

typedef struct kn_vec {
    float x, y, z;
} kn_vec;

/* A velocity and a spin, or a force and a torque. */
typedef struct kn_spatial {
    kn_vec linear, angular;
} kn_spatial;

static inline kn_vec kn_vec_of(const float v[3]) {
    return (kn_vec){v[0], v[1], v[2]};
}

static inline float kn_part(kn_vec v, int axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

static inline kn_vec kn_add(kn_vec a, kn_vec b) {
    return (kn_vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline kn_vec kn_sub(kn_vec a, kn_vec b) {
    return (kn_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline kn_vec kn_scale(kn_vec a, float factor) {
    return (kn_vec){a.x * factor, a.y * factor, a.z * factor};
}

static inline float kn_dot(kn_vec a, kn_vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline kn_vec kn_cross(kn_vec a, kn_vec b) {
    return (kn_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline kn_vec kn_apply(const kn_vec columns[3], kn_vec v) {
    return kn_add(kn_add(kn_scale(columns[0], v.x), kn_scale(columns[1], v.y)),
                  kn_scale(columns[2], v.z));
}

/* By a unit quaternion. */
static inline kn_vec kn_rotate_vec(const float q[4], kn_vec v) {
    kn_vec axis = {q[0], q[1], q[2]}, lever = kn_scale(kn_cross(axis, v), 2);
    return kn_add(kn_add(v, kn_scale(lever, q[3])), kn_cross(axis, lever));
}

static inline kn_vec kn_motion_at(kn_spatial motion, kn_vec arm) {
    return kn_add(motion.linear, kn_cross(motion.angular, arm));
}

static inline kn_vec kn_xyz(kn_quad q) {
    return (kn_vec){q.x, q.y, q.z};
}

static inline kn_vec kn_get_lane(const kn_lanes xyz[3], uint32_t slot) {
    return (kn_vec){xyz[0][slot % KN_BLOCK], xyz[1][slot % KN_BLOCK], xyz[2][slot % KN_BLOCK]};
}

static inline kn_vec kn_get(const kn_vector_block *blocks, uint32_t slot) {
    return kn_get_lane(blocks[slot / KN_BLOCK].xyz, slot);
}

static inline void kn_set_lane(kn_lanes xyz[3], uint32_t slot, kn_vec v) {
    xyz[0][slot % KN_BLOCK] = v.x;
    xyz[1][slot % KN_BLOCK] = v.y;
    xyz[2][slot % KN_BLOCK] = v.z;
}

static inline void kn_set(kn_vector_block *blocks, uint32_t slot, kn_vec v) {
    kn_set_lane(blocks[slot / KN_BLOCK].xyz, slot, v);
}

static inline float kn_min(float a, float b) {
    return a < b ? a : b;
}

static inline float kn_max(float a, float b) {
    return a > b ? a : b;
}

static inline kn_vec kn_add_scaled(kn_vec a, kn_vec b, float factor) {
    return kn_add(a, kn_scale(b, factor));
}

static inline kn_vec kn_mix(kn_vec a, kn_vec b, float share_of_b) {
    return kn_add_scaled(a, kn_sub(b, a), share_of_b);
}

static inline float kn_length(kn_vec v) {
    return kn_sqrtf(kn_dot(v, v));
}

static inline kn_vec kn_unit(kn_vec v, kn_vec otherwise) {
    float square = kn_dot(v, v);
    return square > 1e-36f && square < 1e36f ? kn_scale(v, 1 / kn_sqrtf(square)) : otherwise;
}

static inline kn_vec kn_perpendicular(kn_vec unit) {
    return kn_unit(kn_cross(unit, unit.x * unit.x < 0.5f ? (kn_vec){1, 0, 0} : (kn_vec){0, 1, 0}),
                   (kn_vec){0, 0, 1});
}

static inline kn_vec kn_unrotate_vec(const float q[4], kn_vec v) {
    return kn_rotate_vec((const float[]){q[0], q[1], q[2], -q[3]}, v);
}

static inline kn_vec kn_axis(int i) {
    return (kn_vec){(float)(i == 0), (float)(i == 1), (float)(i == 2)};
}

static inline kn_quad kn_quad_of(kn_vec v, float w) {
    return (kn_quad){v.x, v.y, v.z, w};
}

/* In all four parts, which a compiler can do at once. */
static inline kn_quad kn_add_quad(kn_quad a, const kn_quad *b, float factor) {
    return (kn_quad){a.x + b->x * factor, a.y + b->y * factor, a.z + b->z * factor,
                     a.w + b->w * factor};
}

static inline void kn_store(float to[3], kn_vec v) {
    to[0] = v.x;
    to[1] = v.y;
    to[2] = v.z;
}

/* From one place in the world to another that is near it. */
static inline kn_vec kn_between(const double from[3], const double to[3]) {
    return (kn_vec){(float)(to[0] - from[0]), (float)(to[1] - from[1]), (float)(to[2] - from[2])};
}

static inline void kn_shift(double result[3], const double place[3], kn_vec by) {
    for (int i = 0; i < 3; i++) result[i] = place[i] + kn_part(by, i);
}

/* Adds a force at the end of an arm. */
static inline kn_spatial kn_add_load(kn_spatial sum, kn_vec arm, kn_vec force) {
    return (kn_spatial){kn_add(sum.linear, force), kn_add(sum.angular, kn_cross(arm, force))};
}

/* Where a time falls in a list that has a sample for each step. */
typedef struct kn_samples {
    uint64_t first, second;
    float share; /* of the second */
} kn_samples;

/* Unless it loops, the last is held. */
static inline kn_samples kn_samples_at(double step, uint64_t count, bool loops) {
    uint64_t first = (uint64_t)step;
    if (!loops && first + 1 >= count) return (kn_samples){count - 1, count - 1, 0};
    return (kn_samples){first % count, (first + 1) % count, (float)(step - (double)first)};
}

typedef struct kn_box {
    kn_vec low, high;
} kn_box;

static inline bool kn_boxes_meet(const kn_box *a, const kn_box *b) {
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y &&
           b->low.y <= a->high.y && a->low.z <= b->high.z && b->low.z <= a->high.z;
}

static inline kn_box kn_box_union(kn_box a, kn_box b) {
    return (kn_box){
        {kn_min(a.low.x, b.low.x), kn_min(a.low.y, b.low.y), kn_min(a.low.z, b.low.z)},
        {kn_max(a.high.x, b.high.x), kn_max(a.high.y, b.high.y), kn_max(a.high.z, b.high.z)}};
}

static inline kn_box kn_box_moved(kn_box b, kn_vec shift, float growth) {
    kn_vec all = {growth, growth, growth};
    return (kn_box){kn_sub(kn_add(b.low, shift), all), kn_add(kn_add(b.high, shift), all)};
}

/* The greatest distance from a point of one to a point of the other. */
static inline float kn_widest_gap(const kn_box *a, const kn_box *b) {
    kn_vec up = kn_sub(a->high, b->low), down = kn_sub(b->high, a->low);
    return kn_length((kn_vec){kn_max(up.x, down.x), kn_max(up.y, down.y), kn_max(up.z, down.z)});
}

static inline kn_vec kn_weighted(const kn_quad *quads, const uint32_t *slots, const float *weights,
                                 uint32_t count) {
    kn_vec sum = kn_scale(kn_xyz(quads[slots[0]]), weights[0]);
    for (uint32_t i = 1; i < count; i++)
        sum = kn_add_scaled(sum, kn_xyz(quads[slots[i]]), weights[i]);
    return sum;
}

static inline kn_box kn_box_with(kn_box b, kn_vec point) {
    return kn_box_union(b, (kn_box){point, point});
}

/* `count` is above 0. */
static inline kn_box kn_box_of_points(const kn_quad *points, uint32_t count) {
    kn_box box = {kn_xyz(*points), kn_xyz(*points)};
    for (uint32_t i = 1; i < count; i++) box = kn_box_with(box, kn_xyz(points[i]));
    return box;
}

static inline kn_vec kn_box_center(const kn_box *b) {
    return kn_mix(b->low, b->high, 0.5f);
}

static inline float kn_abs(float value) {
    return kn_max(value, -value);
}

static inline kn_vec kn_apply_transposed(const kn_vec columns[3], kn_vec v) {
    return (kn_vec){kn_dot(columns[0], v), kn_dot(columns[1], v), kn_dot(columns[2], v)};
}

/* What is left of `v` across a unit vector. */
/* The inverse, times the determinant. Gives the determinant. */
static inline float kn_adjugate(const kn_vec columns[3], kn_vec adjugate[3]) {
    kn_vec rows[3];
    for (int k = 0; k < 3; k++) rows[k] = kn_cross(columns[(k + 1) % 3], columns[(k + 2) % 3]);
    for (int k = 0; k < 3; k++) adjugate[k] = kn_apply_transposed(rows, kn_axis(k));
    return kn_dot(columns[0], rows[0]);
}

static inline kn_vec kn_across(kn_vec v, kn_vec unit) {
    return kn_add_scaled(v, unit, -kn_dot(v, unit));
}

static inline void kn_axes_of(const float rotation[4], kn_vec axes[3]) {
    for (int i = 0; i < 3; i++) axes[i] = kn_rotate_vec(rotation, kn_axis(i));
}

/* Turns a rotation further, by another. */
static inline void kn_turn(float rotation[4], const float by[4]) {
    float before[4];
    kn_compose(by, memcpy(before, rotation, sizeof before), rotation);
    kn_normalize_rotation(rotation);
}

/* Turns a rotation further, by a small angle about its direction. The error is of the fifth order.
 */
static inline void kn_rotate_further(float rotation[4], kn_vec angle) {
    kn_vec tangent = kn_scale(angle, 0.5f + kn_dot(angle, angle) / 24);
    float turned[4];
    kn_compose((const float[]){tangent.x, tangent.y, tangent.z, 1}, rotation, turned);
    if (kn_normalize_rotation(turned)) memcpy(rotation, turned, sizeof turned);
}

#endif
