/* What a host can do to a modal body. */
#include "body/kernels.h"
#include "body/registry.h"
#include "material/modal/modal.h"

#define LATEST 1e9 /* s */

static kn_status finish(kn_body *body, kn_traps traps) {
    kn_body_kernels_for(body->isa)->measure_bounds(body);
    body->has_previous = false;
    body->rest.still_steps = 0;
    return kn_unmask_traps(traps, KN_OK);
}

kn_status kn_body_jump(kn_world *world, kn_body_id id, double seconds) {
    kn_body *body;
    kn_status status = kn_find_body_of(world, id, KN_MATERIAL_MODAL, &body);
    if (status != KN_OK) return status;
    if (!(seconds >= 0 && seconds <= LATEST)) return KN_ERROR_ARGUMENT;
    kn_stepper s = kn_begin_step(world, body, NULL);
    if (s.step.water || s.step.wind || (body->is_forced && body->model->data.modal.at->is_free))
        return KN_ERROR_UNSUPPORTED;
    kn_traps traps = kn_mask_traps();
    if (seconds < kn_modal_of(body)->time) {
        kn_place_center(body->model, body->spawned_as.position, body->spawned_as.rotation,
                        body->origin);
        kn_modal_reset(body);
    }
    kn_modal_advance(&s, seconds - kn_modal_of(body)->time);
    return finish(body, traps);
}

kn_status kn_body_read_modes(const kn_world *world, kn_body_id id, double *amounts, double *rates) {
    kn_body *body;
    kn_status status = kn_find_body_of(world, id, KN_MATERIAL_MODAL, &body);
    for (uint32_t i = 0; status == KN_OK && i < body->model->info.mode_count; i++) {
        if (amounts) amounts[i] = kn_modal_of(body)->modes[i].amount;
        if (rates) rates[i] = kn_modal_of(body)->modes[i].rate;
    }
    return status;
}

kn_status kn_body_set_modes(kn_world *world, kn_body_id id, const double *amounts,
                            const double *rates) {
    kn_body *body;
    kn_status status = kn_find_body_of(world, id, KN_MATERIAL_MODAL, &body);
    if (status != KN_OK) return status;
    uint32_t count = body->model->info.mode_count;
    if ((amounts && !kn_doubles_within(amounts, count, 1e9)) ||
        (rates && !kn_doubles_within(rates, count, 1e9)))
        return KN_ERROR_ARGUMENT;
    for (uint32_t i = 0; i < count; i++) {
        if (amounts) kn_modal_of(body)->modes[i].amount = amounts[i];
        if (rates) kn_modal_of(body)->modes[i].rate = rates[i];
    }
    kn_traps traps = kn_mask_traps();
    kn_modal_place(&(kn_stepper){{body}});
    return finish(body, traps);
}
