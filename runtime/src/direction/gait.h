/* A gait: a rhythm for some muscles, which the errors of a body's heading and tilt bend. */
#ifndef KN_DIRECTION_GAIT_H
#define KN_DIRECTION_GAIT_H

#include "body/registry.h"

typedef struct kn_gait_state {
    double cycle;            /* of a stride, in [0, 1] */
    float vigour;            /* follows its pace */
    float rotation[4];       /* from the rest shape to the body */
    float turn, roll, pitch; /* what it senses, smoothed: see kn_drive */
    float course[2];         /* m/s ahead and to its left, over the last few strides */
    bool has_arrived;

    bool is_hosted;
    kn_steering steering; /* the host's */

    float from[KN_MAX_MUSCLES], to[KN_MAX_MUSCLES]; /* activations, as the step begins and ends */
} kn_gait_state;

static inline bool kn_gait_works_muscles(const kn_body *body) {
    return body->gait && body->model->data.gait.at->works_muscles;
}

/* The host's steering stays. */
void kn_reset_gait(kn_body *body, const float rotation[4]);
void kn_serialize_gait(kn_archive *t, kn_body *body);

/* Before a step, even for a body that sleeps. */
void kn_take_stride(const kn_world *world, kn_body *body);

/* For a gait that works the model's own muscles, after they have been eased. */
void kn_lead_muscles(kn_body *body);

#endif
