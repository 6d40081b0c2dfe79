/* A host's buffers for points. */
#ifndef KN_BODY_OUTPUT_H
#define KN_BODY_OUTPUT_H

#include "body/body.h"

/* A host's buffers, checked. */
typedef struct kn_target {
    char *positions, *normals;
    size_t position_stride, normal_stride;
    double offset[3]; /* the body's origin less the host's */
    uint32_t detail;
    float lag;   /* as in kn_output; 0 if there is no earlier shape */
    kn_vec back; /* from the origin to where it then was */
} kn_target;

static inline void kn_write_position(const kn_target *target, size_t index, const kn_quad *place) {
    const float world[3] = {(float)(target->offset[0] + place->x),
                            (float)(target->offset[1] + place->y),
                            (float)(target->offset[2] + place->z)};
    memcpy(target->positions + index * target->position_stride, world, sizeof world);
}

typedef enum kn_points { KN_VERTICES, KN_NODES, KN_CONTROL_POINTS, KN_HANDLES } kn_points;

/* Checks that it is sound, and has room for such points. */
kn_status kn_read_output(const kn_body *body, const kn_output *given, kn_points points,
                         kn_target *target);

static inline kn_quad kn_lagged_place(const kn_body *body, const kn_target *target, size_t slot) {
    kn_quad now = body->position[slot];
    if (target->lag == 0) return now;
    return kn_quad_of(
        kn_mix(kn_xyz(now), kn_add(kn_xyz(body->previous[slot]), target->back), target->lag),
        now.w);
}

/* The same for every slot. Unless the lag is 0, they are in `goal`. */
const kn_quad *kn_lagged_places(const kn_body *body, const kn_target *target);

/* One at a time, from the body's origin. For a weave it is a node. */
kn_vec kn_vertex_place(const kn_body *body, uint32_t vertex);

/* From its origin. Not for a puppet. */
kn_box kn_drawn_bounds(const kn_body *body);

static inline kn_status kn_write_load(kn_spatial load, float force[3], float torque[3]) {
    if (force) kn_store(force, load.linear);
    if (torque) kn_store(torque, load.angular);
    return KN_OK;
}

#endif
