/* A floating frame: how a rigid, a stiff or a modal thing moves within a substep, and how it gives
 * way to contact.
 *
 * The frame is a rigid body, which is advanced tick by tick. The nodes ride in it: `position` stays
 * as the substep began, and `velocity` holds only their motion within the frame. An impulse also
 * moves the lowest modes, and dents the nodes that it falls on, each at once and by as much as the
 * material would let it over the substep. Whatever contact finds is so exactly what happens. */
#ifndef KN_BODY_FRAME_H
#define KN_BODY_FRAME_H

#include "body/body.h"

typedef struct kn_frame {
    float inverse_mass;        /* 0 if it is held */
    kn_vec inverse_inertia[3]; /* as the substep began */
    kn_vec center;             /* of mass, the same */
    kn_vec acceleration;

    /* Since then */
    kn_vec shift, velocity, angular_momentum;
    float rotation[4];

    /* In this tick */
    kn_vec axes[3], spin;

    /* On the axes that the substep began with */
    uint32_t mode_count;
    kn_quad *shapes; /* by slot and then by mode; their squares are metres for a newton second */
    float amounts[KN_CONTACT_MODES];
    kn_quad *dents; /* N s on each node; w: its own metres for one */
    bool is_dented; /* it has been pushed; else those impulses and `amounts` are all 0 */
} kn_frame;

kn_frame *kn_lay_out_frame(kn_arena *from, uint32_t slots, uint32_t mode_count);

/* Leaves it held, unmoved and undented. */
void kn_clear_frame(kn_frame *f, uint32_t slots);
void kn_clear_dents(kn_frame *f, uint32_t slots);

/* Impulses come between these two. */
void kn_begin_tick(kn_frame *f, float seconds);
void kn_end_tick(kn_frame *f, float seconds);

static inline kn_vec kn_spin_from(const kn_frame *f, kn_vec angular_momentum) {
    return kn_apply(f->axes,
                    kn_apply(f->inverse_inertia, kn_apply_transposed(f->axes, angular_momentum)));
}

static inline void kn_push_frame(kn_frame *f, kn_vec arm, kn_vec impulse) {
    kn_vec angular = kn_cross(arm, impulse);
    f->velocity = kn_add_scaled(f->velocity, impulse, f->inverse_mass);
    f->angular_momentum = kn_add(f->angular_momentum, angular);
    f->spin = kn_add(f->spin, kn_spin_from(f, angular));
    f->is_dented = true;
}

static inline void kn_dent(kn_frame *f, uint32_t slot, kn_vec impulse) {
    const kn_quad *shapes = f->shapes + (size_t)slot * f->mode_count;
    for (uint32_t i = 0; i < f->mode_count; i++)
        f->amounts[i] += kn_dot(kn_xyz(shapes[i]), impulse);
    f->dents[slot] = kn_quad_of(kn_add(kn_xyz(f->dents[slot]), impulse), f->dents[slot].w);
    f->is_dented = true;
}

/* m that impulses have moved a node by, within the frame. */
static inline kn_vec kn_flexure(const kn_frame *f, uint32_t slot) {
    if (!f->is_dented) return (kn_vec){0};
    const kn_quad *shapes = f->shapes + (size_t)slot * f->mode_count;
    kn_quad sum = kn_quad_of(kn_scale(kn_xyz(f->dents[slot]), f->dents[slot].w), 0);
    for (uint32_t i = 0; i < f->mode_count; i++) sum = kn_add_quad(sum, &shapes[i], f->amounts[i]);
    return kn_xyz(sum);
}

/* From the centre to a node, on the axes that the substep began with, some seconds into it. */
static inline kn_vec kn_place_in_frame(const kn_body *body, uint32_t slot, float seconds) {
    return kn_add(
        kn_sub(kn_xyz(body->position[slot]), body->frame->center),
        kn_add_scaled(kn_flexure(body->frame, slot), kn_xyz(body->velocity[slot]), seconds));
}

#endif
