#include "body/motion.h"

#include "body/frame.h"
#include "body/gas.h"
#include "body/kernels.h"
#include "body/pieces.h"
#include "body/sums.h"

static kn_vec take(kn_body *body, kn_sum which) {
    float total[3];
    kn_take_sum(body, which, total);
    return kn_vec_of(total);
}

/* About `c`, which is the centre of mass as the sums saw it. */
static void take_inverse_inertia(kn_body *body, kn_vec c, kn_vec inverse[3]) {
    float squares[3], products[3];
    kn_store(squares,
             kn_sub(take(body, KN_SUM_SQUARES), (kn_vec){c.x * c.x, c.y * c.y, c.z * c.z}));
    kn_store(products,
             kn_sub(take(body, KN_SUM_PRODUCTS), (kn_vec){c.y * c.z, c.z * c.x, c.x * c.y}));
    kn_invert_inertia(squares, products, inverse);
}

kn_momentum kn_measure_momentum(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_run_pass(s, kn_body_kernels_for(body->isa)->measure_momentum, NULL);
    kn_vec c = take(body, KN_SUM_PLACE);
    kn_momentum m = {kn_add(kn_vec_of(body->center), c), take(body, KN_SUM_VELOCITY)};
    m.angular = kn_sub(take(body, KN_SUM_ANGULAR), kn_cross(c, m.velocity));
    take_inverse_inertia(body, c, m.inverse_inertia);
    return m;
}

void kn_blend_rigid(kn_stepper *s, float retention, kn_vec center, kn_spatial motion) {
    s->step.retention = retention;
    kn_store(s->step.center, center);
    kn_store(s->step.velocity, motion.linear);
    kn_store(s->step.spin, motion.angular);
    kn_run_pass(s, kn_body_kernels_for(s->step.body->isa)->blend_rigid, NULL);
}

kn_vec kn_fit_rest_shape(const kn_body *body, float rotation[4]) {
    kn_vec moment[3] = {{0}}, velocity = {0};
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        float share = kn_model_mass_share(body->model, slot);
        kn_vec rest = kn_get_lane(body->model->data.nodes.at[slot / KN_BLOCK].rest, slot),
               place = kn_scale(kn_xyz(body->position[slot]), share);
        for (int i = 0; i < 3; i++) moment[i] = kn_add_scaled(moment[i], place, kn_part(rest, i));
        velocity = kn_add_scaled(velocity, kn_xyz(body->velocity[slot]), share);
    }
    kn_body_kernels_for(body->isa)->fit_rotation(moment, rotation);
    return velocity;
}

kn_momentum kn_enter_frame(kn_stepper *s, float retention) {
    kn_frame *f = s->step.body->frame;
    kn_momentum m = kn_measure_momentum(s);
    float mass = (float)s->step.body->model->info.mass;
    kn_vec spin = kn_apply(m.inverse_inertia, m.angular);
    kn_blend_rigid(s, 1, m.center, (kn_spatial){kn_scale(m.velocity, -1), kn_scale(spin, -1)});
    f->inverse_mass = 1 / mass;
    for (int i = 0; i < 3; i++) f->inverse_inertia[i] = kn_scale(m.inverse_inertia[i], 1 / mass);
    f->center = m.center;
    f->velocity = kn_scale(m.velocity, retention);
    f->angular_momentum = kn_scale(m.angular, mass * retention);
    f->spin = kn_scale(spin, retention);
    return m;
}

static void measure_pins(const kn_body *body, float velocity[3]) {
    double sum[3] = {0}, count = 1e-30;
    for (uint32_t i = 0; i < kn_pinnable_count(body); i++) {
        uint32_t slot = kn_pinnable_slot(body, i);
        if (!(body->anchor[slot].w > 0)) continue;
        for (int k = 0; k < 3; k++) sum[k] += kn_part(kn_xyz(body->velocity[slot]), k);
        count++;
    }
    for (int i = 0; i < 3; i++) velocity[i] = (float)(sum[i] / count);
}

static void set_turn(kn_step *step, kn_vec spin) {
    float rotation[4] = {0, 0, 0, 1};
    kn_rotate_further(rotation, kn_scale(spin, step->seconds));
    kn_axes_of(rotation, step->turn);
}

static bool twists_pieces(const kn_step *step) {
    return step->keeps_spin && step->is_viscous && step->body->model->info.piece_count > 1;
}

/* Viscosity is to see only what is not rigid, and to cause nothing that is. Were that mended only
 * once a step, a body under great stress would rock itself loose. */
static void follow_spin(kn_step *step) {
    kn_body *body = step->body;
    kn_vec velocity = take(body, KN_SUM_VELOCITY), angular = take(body, KN_SUM_ANGULAR),
           torque = take(body, KN_SUM_TORQUE), inverse_inertia[3];
    take_inverse_inertia(body, (kn_vec){0}, inverse_inertia);
    if (twists_pieces(step)) kn_note_twists(step);
    if (kn_is_held(body) || body->model->info.piece_count > 1) return;
    set_turn(step, kn_apply(inverse_inertia, angular));
    step->untwist = kn_scale(kn_apply(inverse_inertia, torque), -1);
    step->pivot = kn_add_scaled(step->pivot, kn_add(velocity, step->fall), step->seconds);
}

void kn_settle(kn_stepper *s, float share) {
    kn_body *body = s->step.body;
    share = kn_share_damped(body, share);
    if (share > 0 && body->model->info.piece_count > 1) {
        kn_settle_pieces(body, share, kn_backdating(&s->step));
        share = 0;
    }
    if (!(share > 0) && !s->step.keeps_spin) return;
    kn_momentum m = {0};
    float of_pins[3];
    if (body->is_pinned) {
        measure_pins(body, of_pins);
        m.velocity = kn_vec_of(of_pins);
    } else {
        m = kn_measure_momentum(s);
    }
    kn_vec spin = kn_apply(m.inverse_inertia, m.angular);
    s->step.pivot = m.center;

    set_turn(&s->step, spin);
    float retention = 1 - share;
    share = 1 - retention; /* so that the two add up to exactly 1 */
    if (!(share > 0)) return;
    s->step.backdating = kn_backdating(&s->step);
    kn_blend_rigid(s, retention, m.center,
                   (kn_spatial){kn_scale(m.velocity, share), kn_scale(spin, share)});
    s->step.backdating = 0;
}

void kn_accelerate(kn_stepper *s, kn_kernel *kernel) {
    kn_step *step = &s->step;
    kn_body *body = step->body;
    const kn_stored_stepping *baked = &body->model->stepping;
    if (step->is_viscous && !body->has_relaxed) kn_forget_forces(body);
    for (int arm = 0; arm < KN_ARMS; arm++) {
        /* More viscosity would need more substeps, so more damping is left to kn_settle. */
        float lag = baked->relaxation[arm] / body->quickness + step->seconds,
              viscosity = baked->viscosity[arm] / body->quickness * kn_min(body->damping, 1);
        step->viscous_gain[arm] = body->has_relaxed ? viscosity / lag : 0;
        step->fading[arm] = body->has_relaxed ? step->seconds / lag : 1;
    }
    step->fall = kn_scale(kn_vec_of(step->gravity), step->seconds);
    kn_run_pass(s, kernel, NULL);
    body->has_relaxed = step->is_viscous;
    if (step->keeps_spin) follow_spin(step);
    step->fall = (kn_vec){0};
    if (step->water || step->wind || body->is_forced)
        kn_run_pass(s, kn_body_kernels_for(body->isa)->apply_loads, NULL);
    if (body->model->data.gas.count) kn_press_gas(s);
}

void kn_cancel_drift(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_vec drift = take(body, KN_SUM_DRIFT);
    if (twists_pieces(&s->step)) kn_untwist_pieces(body);
    if (kn_is_held(body)) return;
    /* About any point but the true centre of mass, the last untwisting would be a push. */
    kn_blend_rigid(s, 1, kn_vec_of(body->center),
                   (kn_spatial){kn_scale(drift, -1), s->step.untwist});
    float mean_time = s->step.seconds * (float)(s->step.substep_count + 1) / 2;
    kn_shift(body->origin, body->origin, kn_scale(drift, -mean_time));
}

void kn_recenter(kn_stepper *s) {
    kn_body *body = s->step.body;
    bool has_strayed = !kn_floats_within(body->center, 3, body->model->data.cage.at->radius / 4);
    s->step.shift = has_strayed ? kn_vec_of(body->center) : (kn_vec){0};
    kn_run_pass(s, kn_body_kernels_for(body->isa)->recenter, NULL);
    kn_take_sum(body, KN_SUM_PLACE, body->center);
    kn_shift(body->origin, body->origin, s->step.shift);
    body->anchors_are_stale = has_strayed;
    for (uint32_t slot = 0; body->has_host_pins && slot < body->model->info.node_count; slot++)
        if (body->anchor[slot].w == KN_HOST_PINNED)
            body->anchor[slot] =
                kn_quad_of(kn_sub(kn_xyz(body->anchor[slot]), s->step.shift), KN_HOST_PINNED);
}
