/* Single vectors, for the little that is not done in the kernels. */
#ifndef KN_VECTOR_H
#define KN_VECTOR_H

#include "format.h"

typedef struct kn_vec {
    float x, y, z;
} kn_vec;

/* A velocity and a spin, or a force and a torque. */
typedef struct kn_screw {
    kn_vec linear, angular;
} kn_screw;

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
static inline kn_vec kn_turn(const float q[4], kn_vec v) {
    kn_vec axis = {q[0], q[1], q[2]}, lever = kn_scale(kn_cross(axis, v), 2);
    return kn_add(kn_add(v, kn_scale(lever, q[3])), kn_cross(axis, lever));
}

static inline kn_vec kn_motion_at(kn_screw motion, kn_vec arm) {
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

static inline void kn_set(kn_vector_block *blocks, uint32_t slot, kn_vec v) {
    kn_lanes *xyz = blocks[slot / KN_BLOCK].xyz;
    xyz[0][slot % KN_BLOCK] = v.x;
    xyz[1][slot % KN_BLOCK] = v.y;
    xyz[2][slot % KN_BLOCK] = v.z;
}

static inline float kn_least(float a, float b) {
    return a < b ? a : b;
}

static inline float kn_most(float a, float b) {
    return a > b ? a : b;
}

#endif
