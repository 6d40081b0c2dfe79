/* The modal material, after Furukawa, Kitagawa and Shimizu, "Deformation of Flexible Objects Based
 * on Space Mapping": linear elasticity, as a sum of damped oscillators that are each solved in
 * closed form. They ride on a frame, which is fixed if the body has pins, and otherwise flies as a
 * rigid body.
 *
 * Amounts and rates are doubles, by mode. Shapes are floats, by block and then by mode, so one pass
 * through them places the nodes. */
#ifndef KN_MODAL_MODAL_H
#define KN_MODAL_MODAL_H

#include "body/material.h"

typedef struct kn_oscillator {
    double amount, rate;
} kn_oscillator;

typedef struct kn_mode_weight {
    float amount, rate;
} kn_mode_weight;

typedef struct kn_modal {
    double time;       /* s since it was spawned */
    float rotation[4]; /* of the frame, whose origin is the body's */
    double velocity[3];
    double angular_momentum[3]; /* on the world's axes */
    kn_oscillator *modes;

    /* Scratch */
    double end_origin[3]; /* where the step leaves the origin, but for contact */
    kn_mode_weight *weights;
    kn_lanes *load_sums; /* by chunk, and then by mode */
} kn_modal;

static inline kn_modal *kn_modal_of(const kn_body *body) {
    return body->material_state;
}

/* A mode at the body's own stiffness, damping and scale. */
double kn_modal_lambda(const kn_body *body, uint32_t mode);
kn_response kn_modal_response(const kn_body *body, uint32_t mode, double seconds);

void kn_modal_reset(kn_body *body);

/* The whole of a step, or of a longer time under the same loads. */
void kn_modal_advance(kn_stepper *s, double seconds);

/* A step in which it may be touched is put to contact as a frame, and then takes what that did. */
void kn_modal_substep(kn_stepper *s);
void kn_modal_end_substep(kn_stepper *s);

/* Brings the nodes up to date with the modes and the frame. */
void kn_modal_place(kn_stepper *s);

/* In newton seconds. */
void kn_modal_strike(kn_body *body, uint32_t slot, kn_vec impulse);

/* Turns the frame as a rigid body with no torque on it does. */
void kn_modal_tumble(kn_body *body, double seconds);

/* From a spin to its angular momentum with `power` 1, and back with -1. */
void kn_modal_apply_inertia(const kn_body *body, int power, double vector[3]);

#endif
