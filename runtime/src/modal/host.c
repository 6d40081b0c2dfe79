/* What a host can do to a modal body. */
#include "../world.h"
#include "modal.h"

#define LATEST 1e9 /* s */

static kn_status find_modal(const kn_world *world, kn_body_id id, kn_body **body) {
    *body = kn_world_find(world, id);
    return !*body ? KN_ERROR_NO_BODY : (*body)->modal ? KN_OK : KN_ERROR_UNSUPPORTED;
}

kn_status kn_body_jump(kn_world *world, kn_body_id id, double seconds) {
    kn_body *body;
    kn_status status = find_modal(world, id, &body);
    if (status != KN_OK) return status;
    if (!(seconds >= 0 && seconds <= LATEST)) return KN_ERROR_ARGUMENT;
    kn_stepper s = kn_begin_step(world, body, NULL);
    if (s.step.water || s.step.wind || (body->is_forced && body->model->data.modal.at->is_free))
        return KN_ERROR_UNSUPPORTED;
    if (seconds < body->modal->time) kn_body_reset(body);
    kn_modal_advance(&s, seconds - body->modal->time);
    return KN_OK;
}

kn_status kn_body_read_modes(const kn_world *world, kn_body_id id, double *amounts, double *rates) {
    kn_body *body;
    kn_status status = find_modal(world, id, &body);
    for (uint32_t i = 0; status == KN_OK && i < body->model->info.mode_count; i++) {
        if (amounts) amounts[i] = body->modal->modes[i].amount;
        if (rates) rates[i] = body->modal->modes[i].rate;
    }
    return status;
}

kn_status kn_body_set_modes(kn_world *world, kn_body_id id, const double *amounts,
                            const double *rates) {
    kn_body *body;
    kn_status status = find_modal(world, id, &body);
    if (status != KN_OK) return status;
    uint32_t count = body->model->info.mode_count;
    if ((amounts && !kn_doubles_within(amounts, count, 1e9)) ||
        (rates && !kn_doubles_within(rates, count, 1e9)))
        return KN_ERROR_ARGUMENT;
    for (uint32_t i = 0; i < count; i++) {
        if (amounts) body->modal->modes[i].amount = amounts[i];
        if (rates) body->modal->modes[i].rate = rates[i];
    }
    kn_modal_place(&(kn_stepper){{body}, body->kernels});
    return KN_OK;
}
