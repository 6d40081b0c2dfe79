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
} kn_target;

static inline void kn_write_position(const kn_target *target, size_t index, const kn_quad *place) {
    const float world[3] = {(float)(target->offset[0] + place->x),
                            (float)(target->offset[1] + place->y),
                            (float)(target->offset[2] + place->z)};
    memcpy(target->positions + index * target->position_stride, world, sizeof world);
}

/* False if `given` is not a sound one. */
bool kn_read_output(const kn_body *body, const kn_output *given, kn_target *target);

static inline kn_status kn_write_load(kn_spatial load, float force[3], float torque[3]) {
    if (force) kn_store(force, load.linear);
    if (torque) kn_store(torque, load.angular);
    return KN_OK;
}

#endif
