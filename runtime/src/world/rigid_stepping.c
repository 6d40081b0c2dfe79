/* The cheap way to step a distant body: its nodes ride in a frame that has no give. If bones or
 * pins hold it, the frame stands still, and they carry the nodes. */
#include "body/kernels.h"
#include "body/motion.h"
#include "body/rig.h"
#include "world/world.h"

static void send_node(const kn_step *step, uint32_t slot, kn_vec place) {
    kn_vec way = kn_sub(place, kn_xyz(step->body->position[slot]));
    step->body->velocity[slot] = kn_quad_of(kn_scale(way, 1 / step->seconds), 0);
}

/* By the rigid motion that takes its pinned nodes nearest to their anchors. */
static void follow_pins(const kn_step *step) {
    const kn_body *body = step->body;
    kn_vec from = {0}, to = {0}, moment[3] = {{0}};
    float count = 0, rotation[4] = {0, 0, 0, 1};
    for (uint32_t i = 0; i < kn_pinnable_count(body); i++) { /* Welford's sums */
        uint32_t slot = kn_pinnable_slot(body, i);
        if (!(body->anchor[slot].w > 0)) continue;
        kn_vec arm = kn_sub(kn_xyz(body->position[slot]), from);
        from = kn_add_scaled(from, arm, 1 / ++count);
        to = kn_mix(to, kn_xyz(body->anchor[slot]), 1 / count);
        for (int k = 0; k < 3; k++)
            moment[k] =
                kn_add_scaled(moment[k], kn_sub(kn_xyz(body->anchor[slot]), to), kn_part(arm, k));
    }
    kn_body_kernels_for(body->isa)->fit_rotation(moment, rotation);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        send_node(step, slot,
                  kn_add(to, kn_rotate_vec(rotation, kn_sub(kn_xyz(body->position[slot]), from))));
}

static void fly(kn_stepper *s) {
    kn_step *step = &s->step;
    kn_body *body = step->body;
    step->fall = kn_scale(kn_vec_of(step->gravity), step->water ? step->seconds : 0);
    if (step->water || step->wind || body->is_forced)
        kn_run_pass(s, kn_body_kernels_for(body->isa)->apply_loads, NULL);
    kn_enter_frame(s, 1);
    if (!step->water) body->frame->acceleration = kn_vec_of(step->gravity);
    memset(body->velocity, 0, body->model->slot_count * sizeof *body->velocity);
}

static void substep(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_frame *f = body->frame;
    kn_clear_frame(f, 0);
    f->dents = f->shapes = body->goal; /* its material is not using that */
    if (s->step.may_touch) memset(f->dents, 0, body->model->slot_count * sizeof *f->dents);
    if (body->rig)
        for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
            send_node(&s->step, slot, kn_get(body->rig->to, slot));
    else if (body->is_pinned) follow_pins(&s->step);
    else fly(s);
}

static void end_substep(kn_stepper *s) {
    kn_run_pass(s, kn_body_kernels_for(s->step.body->isa)->leave_frame, NULL);
}

const kn_material_table kn_rigid_stepping = {.substep = substep, .end_substep = end_substep};
