/* One body's part in its island's step. */
#include "body/kernels.h"
#include "body/motion.h"
#include "direction/direction.h"
#include "direction/rig/rig.h"
#include "world/world.h"

#define WILDEST 1e10 /* m/s */

static const kn_material_table *stepping_of(const kn_body *body) {
    return body->is_rigid ? &kn_rigid_stepping : kn_material_of(body);
}

static void keep_previous(kn_body *body) {
    memcpy(body->previous, body->position, body->model->slot_count * sizeof *body->previous);
    memcpy(body->previous_origin, body->origin, sizeof body->origin);
    body->previous_bounds = body->bounds;
    body->has_previous = true;
}

void kn_begin_body_step(const kn_world *world, kn_entry *entry, uint32_t tick_count) {
    kn_body *body = entry->body;
    kn_stepper *s = &entry->stepper;
    *s = kn_begin_step(world, body, s->threads);
    s->step.tick_count = body->party->stride;
    s->step.substep_count = tick_count / body->party->stride;
    s->step.seconds = (float)(body->seconds / s->step.substep_count);
    s->step.may_touch = body->party->is_touching;
    if (kn_material_of(body)->has_cage) keep_previous(body);
    if (kn_has_free_nodes(body)) {
        if (body->anchors_are_stale) kn_body_place_anchors(body);
        kn_ease_muscles(body);
    }
    if (stepping_of(body)->begin_step) stepping_of(body)->begin_step(s);
}

/* The pull towards a pose is spread over a substep's ticks, so that contact can answer it. A body
 * with a frame takes it all at the first. */
void kn_begin_body_tick(kn_entry *entry, uint32_t tick) {
    kn_body *body = entry->body;
    kn_stepper *s = &entry->stepper;
    kn_step *step = &s->step;
    bool begins_substep = tick % step->tick_count == 0;
    step->substep = tick / step->tick_count;
    if (begins_substep && kn_has_free_nodes(body)) kn_pose_body(s, kn_substep_end(step));
    if (begins_substep) stepping_of(body)->substep(s);
    if (begins_substep && body->rig && !body->is_rigid) kn_follow_skeleton(s);
    if (!kn_has_free_nodes(body) || body->rig || (body->frame && !begins_substep)) return;
    if (!body->is_rigid) kn_follow_pose(s, body->frame ? 1 : step->tick_count);
    if (begins_substep) kn_follow_path(s);
}

void kn_end_body_substep(kn_entry *entry) {
    const kn_body *body = entry->body;
    if (body->rig && !body->is_rigid && entry->stepper.step.may_touch)
        kn_restrain_flesh(&entry->stepper);
    if (body->frame) stepping_of(body)->end_substep(&entry->stepper);
    else if (kn_has_free_nodes(body))
        kn_run_pass(&entry->stepper, kn_body_kernels_for(body->isa)->move, NULL);
}

void kn_end_body_step(kn_entry *entry) {
    kn_body *body = entry->body;
    const kn_material_table *material = kn_material_of(body);
    if (material->has_free_nodes) {
        kn_measure_pin_loads(body);
        kn_recenter(&entry->stepper);
        if (!body->frame) kn_cancel_drift(&entry->stepper);
        if (body->rig) kn_shift_rig(body, entry->stepper.step.shift);
        kn_clear_forces(body);
        kn_advance_clocks(body);
    }
    if (material->solve_info) material->solve_info(body)->contacts = body->party->cache_count;
    if (!material->has_cage) return;
    kn_body_kernels_for(body->isa)->measure_bounds(body);
    entry->was_reset = !kn_within(kn_widest_gap(&body->speeds, &(kn_box){0}), WILDEST) ||
                       !kn_floats_within(body->center, 3, KN_MAX_DISTANCE) ||
                       !kn_doubles_within(body->origin, 3, 1e3 * KN_MAX_DISTANCE);
    if (entry->was_reset) kn_body_reset(body);
}
