/* A modal body in contact. Its frame carries only what gravity and contact add to its motion. */
#include "body/frame.h"
#include "body/kernels.h"
#include "material/modal/modal.h"

/* Of a free node's. The modes that are left out would let a touch dent the body, and without that a
 * touch near a pin would need a boundless force. The dent itself is not shown. */
#define DENT_SHARE 0.05f

static void describe_compliance(const kn_body *body, float seconds) {
    const kn_model *model = body->model;
    kn_frame *f = body->frame;
    float factors[KN_CONTACT_MODES];
    for (uint32_t i = 0; i < f->mode_count; i++) {
        const kn_stored_mode *mode = &model->data.modes.at[i];
        factors[i] = (float)kn_sqrt(mode->inverse_mass *
                                    kn_modal_response(body, i, body->seconds).by_load / seconds);
    }
    kn_body_kernels_for(body->isa)->spread_shapes(body, model->data.mode_shapes.at,
                                                  model->data.modes.count, factors);
    float highest = (float)kn_modal_lambda(body, f->mode_count - 1);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++)
        f->dents[slot].w = DENT_SHARE * seconds * kn_model_inverse_mass(model, slot) /
                           (1 + highest * seconds * seconds);
    if (!model->data.modal.at->is_free) return;
    f->inverse_mass = (float)(1 / model->info.mass);
    for (int i = 0; i < 3; i++) {
        double spin[3] = {i == 0, i == 1, i == 2};
        kn_modal_apply_inertia(body, -1, spin);
        f->inverse_inertia[i] = (kn_vec){(float)spin[0], (float)spin[1], (float)spin[2]};
    }
}

void kn_modal_substep(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_modal *m = kn_modal_of(body);
    const kn_model *model = body->model;
    kn_clear_frame(body->frame, model->slot_count);
    if (!s->step.may_touch) {
        kn_modal_advance(s, body->seconds);
        return;
    }
    double origin[3];
    memcpy(origin, body->origin, sizeof origin);
    memcpy(body->goal, body->position, model->slot_count * sizeof *body->goal);
    kn_fill_rotations(body->rotations, model->block_count, m->rotation);
    describe_compliance(body, s->step.seconds);
    if (model->data.modal.at->is_free) { /* so that contact meets its weight tick by tick */
        body->frame->acceleration = kn_vec_of(s->step.gravity);
        s->step.is_falling_in_frame = true;
    }
    kn_modal_advance(s, body->seconds);

    kn_vec flown = kn_between(origin, body->origin);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
        kn_vec move = kn_add(kn_sub(kn_xyz(body->position[slot]), kn_xyz(body->goal[slot])), flown);
        body->velocity[slot] = kn_quad_of(kn_scale(move, 1 / s->step.seconds), 0);
        body->position[slot] = body->goal[slot];
    }
    memcpy(m->end_origin, body->origin, sizeof origin);
    memcpy(body->origin, origin, sizeof origin);
}

void kn_modal_end_substep(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_modal *m = kn_modal_of(body);
    const kn_frame *f = body->frame;
    if (!s->step.may_touch) return;
    for (uint32_t i = 0; i < f->mode_count && f->is_dented; i++) {
        const kn_stored_mode *mode = &body->model->data.modes.at[i];
        kn_response r = kn_modal_response(body, i, body->seconds);
        double amount = f->amounts[i] * kn_sqrt(mode->inverse_mass * r.by_load / s->step.seconds);
        m->modes[i].amount += amount;
        m->modes[i].rate += amount * r.by_rate / r.by_load;
    }
    kn_shift(body->origin, m->end_origin, f->shift);
    if (f->inverse_mass > 0) {
        float before[4];
        kn_compose(f->rotation, memcpy(before, m->rotation, sizeof before), m->rotation);
        for (int i = 0; i < 3; i++) {
            m->velocity[i] += kn_part(f->velocity, i);
            m->angular_momentum[i] += kn_part(f->angular_momentum, i);
        }
    }
    kn_modal_place(s);
}
