/* A body's motion as a whole, and the parts of a substep that soft and elastic bodies share. */
#ifndef KN_BODY_MOTION_H
#define KN_BODY_MOTION_H

#include "body/step.h"

/* For each kilogram. */
typedef struct kn_momentum {
    kn_vec center, velocity, angular;
    kn_vec inverse_inertia[3];
} kn_momentum;

kn_momentum kn_measure_momentum(kn_stepper *s);

/* Turns a guess into the rotation that best lays its rest shape over it. Gives its mean velocity.
 */
kn_vec kn_fit_rest_shape(const kn_body *body, float rotation[4]);

/* Gives the frame the body's rigid motion, of which it keeps `retention`, and leaves the rest in
 * the nodes. Gives what it measured. */
kn_momentum kn_enter_frame(kn_stepper *s, float retention);

/* Each node keeps `retention` of its velocity, and gains a rigid motion about `center`. */
void kn_blend_rigid(kn_stepper *s, float retention, kn_vec center, kn_spatial motion);

/* s by which damping that acts once in a step is dated back, to the middle of the last move. There
 * it can only take energy away, and at the end of the move it would pump quick vibrations. The
 * paper's single substep is safe, and is left as it is. */
static inline float kn_backdating(const kn_step *step) {
    return step->substep_count == 1 && step->body->model->stepping.stiffness == 1 &&
                   !step->is_viscous
               ? 0
               : step->seconds / 2;
}

/* Takes away a share of what is not rigid in each piece's motion; a pinned one settles to its
 * pins. Also readies `relaxed` to turn with the body. */
void kn_settle(kn_stepper *s, float share);

/* Runs a kernel that ends in `integrate`, and then adds the loads. */
void kn_accelerate(kn_stepper *s, kn_kernel *kernel);

/* After the last substep: takes back the momentum that internal forces left, by rounding or by
 * viscosity. */
void kn_cancel_drift(kn_stepper *s);

/* Measures the centre, and moves the origin after the nodes once they have strayed. */
void kn_recenter(kn_stepper *s);

#endif
