/* Advances a modal body, with its loads held as they are at the start. */
#include "body/sums.h"
#include "material/modal/kernels.h"
#include "material/modal/modal.h"
#include "material/modal/oscillator.h"

static kn_vec to_frame(const kn_body *body, kn_vec v) {
    return kn_unrotate_vec(kn_modal_of(body)->rotation, v);
}

static void advance_oscillator(kn_oscillator *o, const kn_response *r, double lambda, double load) {
    *o = (kn_oscillator){r->by_place * o->amount + r->by_rate * o->rate + r->by_load * load,
                         r->rate_by_rate * o->rate + r->by_rate * (load - lambda * o->amount)};
}

double kn_modal_lambda(const kn_body *body, uint32_t mode) {
    return body->model->data.modes.at[mode].lambda * body->quickness * body->quickness;
}

kn_response kn_modal_response(const kn_body *body, uint32_t mode, double seconds) {
    const kn_stored_mode *baked = &body->model->data.modes.at[mode];
    if (seconds == body->model->step && body->quickness == 1 && body->damping == 1)
        return baked->step;
    return kn_oscillate(kn_modal_lambda(body, mode), baked->mu * body->quickness * body->damping,
                        seconds);
}

void kn_modal_place(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_modal *m = kn_modal_of(body);
    for (uint32_t i = 0; i < body->model->info.mode_count; i++)
        m->weights[i] =
            (kn_mode_weight){(float)m->modes[i].amount,
                             (float)m->modes[i].rate * body->model->data.modes.at[i].drag_share};
    double spin[3];
    memcpy(spin, m->angular_momentum, sizeof spin);
    kn_modal_apply_inertia(body, -1, spin);
    for (int i = 0; i < 3; i++) {
        s->step.velocity[i] = (float)m->velocity[i];
        s->step.spin[i] = (float)spin[i];
    }
    kn_run_pass(s, kn_modal_kernels_for(body->isa)->superpose, NULL);
    kn_take_sum(body, KN_SUM_PLACE, body->center);
}

void kn_modal_reset(kn_body *body) {
    const kn_model_data *data = &body->model->data;
    const kn_body_def *def = &body->spawned_as;
    kn_modal *m = kn_modal_of(body);
    bool is_free = data->modal.at->is_free;
    m->time = 0;
    kn_compose(def->rotation, data->modal.at->start_rotation, m->rotation);
    kn_vec shift = kn_rotate_vec(def->rotation, kn_vec_of(data->modal.at->start_shift));
    for (int i = 0; i < 3; i++) {
        body->origin[i] += kn_part(shift, i);
        m->velocity[i] = is_free ? def->velocity[i] : 0;
        m->angular_momentum[i] = is_free ? def->spin[i] : 0;
    }
    kn_modal_apply_inertia(body, 1, m->angular_momentum);

    kn_vec velocity = to_frame(body, kn_vec_of(def->velocity)),
           spin = to_frame(body, kn_vec_of(def->spin));
    for (uint32_t i = 0; i < data->modes.count; i++) {
        const kn_stored_mode *mode = &data->modes.at[i];
        m->modes[i] = (kn_oscillator){mode->start, kn_dot(kn_vec_of(mode->by_shift), velocity) +
                                                       kn_dot(kn_vec_of(mode->by_rotation), spin)};
    }
    kn_modal_place(&(kn_stepper){{body}});
}

static void fly(const kn_stepper *s, double seconds, const float kick[3], const float twist[3]) {
    kn_body *body = s->step.body;
    kn_modal *m = kn_modal_of(body);
    kn_response r =
        kn_oscillate(0, body->damping * body->model->data.modal.at->damping / 2, seconds);
    double half_impulse[3];
    for (int i = 0; i < 3; i++) {
        kn_oscillator o = {body->origin[i], m->velocity[i]};
        double fall = s->step.is_falling_in_frame ? 0 : s->step.gravity[i];
        advance_oscillator(&o, &r, 0, fall + (double)kick[i] / s->step.seconds);
        body->origin[i] = o.amount;
        m->velocity[i] = o.rate;
        half_impulse[i] = body->model->info.mass * twist[i] / 2;
        m->angular_momentum[i] += half_impulse[i];
    }
    kn_modal_tumble(body, r.by_rate); /* as far as a spin that dies away would take it */
    for (int i = 0; i < 3; i++)
        m->angular_momentum[i] = r.rate_by_rate * m->angular_momentum[i] + half_impulse[i];
}

void kn_modal_advance(kn_stepper *s, double seconds) {
    kn_body *body = s->step.body;
    const kn_model *model = body->model;
    bool is_loaded = body->is_forced || s->step.water || s->step.wind;
    float kick[3] = {0}, twist[3] = {0};
    if (is_loaded) {
        kn_run_pass(s, kn_modal_kernels_for(body->isa)->project_loads, NULL);
        kn_take_sum(body, KN_SUM_VELOCITY, kick);
        kn_take_sum(body, KN_SUM_ANGULAR, twist);
    }

    kn_vec gravity = to_frame(body, kn_vec_of(s->step.gravity));
    for (uint32_t i = 0; i < model->info.mode_count; i++) {
        const kn_stored_mode *mode = &model->data.modes.at[i];
        double load = kn_dot(kn_vec_of(mode->by_shift), gravity);
        if (is_loaded)
            load += kn_fold_sum(body, (const float *)kn_modal_of(body)->load_sums,
                                model->info.mode_count, i) *
                    mode->inverse_mass * model->info.mass / s->step.seconds;
        kn_response r = kn_modal_response(body, i, seconds);
        advance_oscillator(&kn_modal_of(body)->modes[i], &r, kn_modal_lambda(body, i), load);
    }
    if (model->data.modal.at->is_free) fly(s, seconds, kick, twist);
    kn_modal_of(body)->time += seconds;
    kn_clear_forces(body);
    kn_modal_place(s);
}

void kn_modal_strike(kn_body *body, uint32_t slot, kn_vec impulse) {
    const kn_model_data *data = &body->model->data;
    kn_modal *m = kn_modal_of(body);
    const kn_vector_block *shapes =
        data->mode_shapes.at + (size_t)(slot / KN_BLOCK) * data->modes.count;
    kn_vec own = to_frame(body, impulse), angular = kn_cross(kn_xyz(body->position[slot]), impulse);
    for (uint32_t i = 0; i < data->modes.count; i++)
        m->modes[i].rate +=
            data->modes.at[i].inverse_mass * kn_dot(kn_get_lane(shapes[i].xyz, slot), own);
    for (int i = 0; i < 3 && data->modal.at->is_free; i++) {
        m->velocity[i] += kn_part(impulse, i) / body->model->info.mass;
        m->angular_momentum[i] += kn_part(angular, i);
    }
}
