/* The implicit path, for bodies that are too stiff for explicit substeps.
 *
 * The body rides in a floating frame (body/frame.h), which takes its rigid motion and its contacts
 * tick by tick. Backward Euler finds only how it deforms within that. The frame knows the body by
 * its lowest modes and by each node's own compliance, which is not the whole of it. So contact
 * forces that last are handed over to the solve as `support`, and a body at rest is exact.
 *
 * The factor is for one length of substep. A shorter one solves for that length all the same, and
 * takes its share of the change in place and in velocity. That is a mean of a stable step and of
 * none, so it is stable, and it comes to rest in the same shape. */
#include "body/kernels.h"
#include "body/motion.h"
#include "body/sums.h"
#include "direction/direction.h"
#include "material/elastic/kernels.h"

/* Of what the loads alone would do: the least motion that errors are held against. */
#define LOAD_SHARE 0.1f

/* The most of a new contact force that the solve takes over in a substep. An impact does not last,
 * and as a dead load it would buckle the body. */
#define HANDOVER 0.25f

static void clear(const kn_body *body, kn_vectors vectors) {
    memset(vectors, 0, body->model->block_count * sizeof *vectors);
}

/* m for each N s, from the units of the system's inverse. */
static float compliance_unit(const kn_step *step) {
    return kn_solved_seconds(step->body) / kn_model_mean_mass(step->body->model);
}

/* Gives the frame the body's rigid motion, with the loads of this substep. In water, weight must
 * act as buoyancy does, all at once. */
static void enter_frame(kn_stepper *s) {
    kn_step *step = &s->step;
    kn_body *body = step->body;
    const kn_stored_elastic *material = body->model->data.elastic.at;
    bool falls_at_once = material->is_anchored || step->water;
    step->fall = kn_scale(kn_vec_of(step->gravity), falls_at_once ? step->seconds : 0);
    bool is_loaded = falls_at_once || step->wind || body->is_forced;
    kn_run_pass(s, kn_elastic_kernels_for(body->isa)->coast,
                is_loaded ? kn_body_kernels_for(body->isa)->apply_loads : NULL);
    if (material->is_anchored) return;

    float retention = 1 / (1 + kn_share_taken(step) * (material->inertia - 1));
    kn_momentum m = kn_enter_frame(s, retention);
    memcpy(kn_implicit_of(body)->inverse_inertia, m.inverse_inertia, sizeof m.inverse_inertia);
    body->frame->acceleration = kn_scale(kn_vec_of(step->gravity), falls_at_once ? 0 : retention);
    kn_run_pass(s, kn_elastic_kernels_for(body->isa)->measure_arms, NULL);
    kn_take_out_rigid(body, kn_implicit_of(body)->guess, true);
}

/* Rayleigh's stiffness damping is the forces' change since the last substep. */
static void add_viscous_forces(kn_stepper *s, const kn_elastic_kernels *k) {
    kn_body *body = s->step.body;
    float residual[3];
    if (!body->has_relaxed) {
        s->step.matched = body->position;
        kn_find_corner_forces(s);
        kn_run_pass(s, k->balance, NULL);
        kn_take_sum(body, KN_SUM_RESIDUAL, residual);
    }
    body->has_relaxed =
        kn_share_taken(&s->step) == 1; /* else it will not get to where it is solved */
    k->add_forces(body, kn_implicit_of(body)->inertial, body->model->data.elastic.at->viscosity,
                  body->relaxed);
}

/* Gives the error, in metres, that the loads make too small to matter. */
static float set_target(kn_stepper *s, const kn_elastic_kernels *k) {
    const kn_step *step = &s->step;
    const kn_body *body = step->body;
    const kn_stored_elastic *material = body->model->data.elastic.at;
    kn_implicit *own = kn_implicit_of(body);
    kn_run_pass(s, k->aim, NULL);
    k->combine(body, own->response, own->inertial, -1, own->guess);
    float loads = kn_sqrtf(k->dot(body, own->response, own->response, true) /
                           (float)body->model->info.node_count);
    if (!material->is_anchored)
        k->add_centrifugal(body, own->inertial,
                           kn_scale(body->frame->spin, kn_solved_seconds(body)));
    if (own->is_supported)
        k->add_forces(body, own->inertial, kn_solved_seconds(body) * compliance_unit(step),
                      own->support);
    if (body->relaxed) add_viscous_forces(s, k);
    kn_take_out_rigid(body, own->inertial, true);
    return material->tolerance * LOAD_SHARE * loads;
}

/* Nodes that are left out of the factor pull on their pins by their tets and by their own weight.
 */
static void note_pin_reactions(const kn_step *step) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_implicit *own = kn_implicit_of(body);
    for (uint32_t slot = 0; slot < data->slots.count; slot++) {
        if (data->elastic_nodes.at[slot / KN_BLOCK].mass[slot % KN_BLOCK] > 0) continue;
        kn_vec lag = kn_sub(kn_scale(kn_get(own->inertial, slot), data->elastic.at->inertia),
                            kn_get(own->move, slot));
        float share = kn_model_mean_mass(body->model) * kn_model_inverse_mass(body->model, slot);
        for (uint32_t row = data->star_starts.at[slot / KN_BLOCK];
             row < data->star_starts.at[slot / KN_BLOCK + 1]; row++)
            lag = kn_add_scaled(
                lag,
                kn_xyz(
                    kn_elastic_of(body)->corner_forces[data->stars.at[row].link[slot % KN_BLOCK] /
                                                       sizeof(kn_quad)]),
                -share);
        body->pin_reaction[slot] =
            kn_quad_of(kn_add_scaled(kn_xyz(body->pin_reaction[slot]), lag,
                                     kn_share_taken(step) / kn_solved_seconds(body)),
                       0);
    }
}

/* A node is dented as if its neighbours were held. Any deeper, and the dent would hold more energy
 * than its force gave. */
static void describe_compliance(const kn_step *step) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    kn_frame *f = body->frame;
    float unit = compliance_unit(step), factors[KN_CONTACT_MODES];
    for (uint32_t i = 0; i < f->mode_count; i++) factors[i] = kn_sqrtf(unit);
    kn_body_kernels_for(body->isa)->spread_shapes(body, data->contact_modes.at, f->mode_count,
                                                  factors);
    for (uint32_t slot = 0; slot < data->slots.count; slot++)
        f->dents[slot].w =
            unit * data->elastic_nodes.at[slot / KN_BLOCK].inverse_diagonal[slot % KN_BLOCK];
}

static void dent_by(const kn_body *body, const kn_vector_block *impulses) {
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_vec impulse = kn_get(impulses, slot);
        if (kn_dot(impulse, impulse) > 0) kn_dent(body->frame, slot, impulse);
    }
}

static void add_flexure(const kn_body *body, float factor) {
    for (uint32_t slot = 0; slot < body->model->info.node_count && body->frame->is_dented; slot++)
        body->velocity[slot] = kn_quad_of(
            kn_add_scaled(kn_xyz(body->velocity[slot]), kn_flexure(body->frame, slot), factor), 0);
}

void kn_implicit_substep(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_model_data *data = &body->model->data;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    kn_implicit *own = kn_implicit_of(body);
    if (s->step.substep == 0) kn_elastic_of(body)->info = (kn_solve_info){.converged = true};
    own->is_supported &= s->step.may_touch;
    kn_clear_frame(body->frame, body->model->slot_count);
    enter_frame(s);
    if (body->examples.weights) { /* where it is heading: a step late, they would act as syrup */
        memcpy(own->move, own->guess, body->model->block_count * sizeof *own->move);
        kn_run_pass(s, k->try_move, NULL);
        s->step.matched = body->goal;
        kn_weigh_examples(s);
    }
    kn_direct_tets(s);
    float floor = set_target(s, k);
    /* At full `follow`, the pose will overrule whatever is found. */
    if (!(data->keys.count && data->keyframes.at->firmness == 1)) kn_solve_implicit(s, floor);
    if (body->is_pinned && data->elastic.at->is_anchored) note_pin_reactions(&s->step);
    kn_run_pass(s, k->take_move, NULL);
    if (!s->step.may_touch) return;

    describe_compliance(&s->step);
    if (!own->is_supported) return;
    dent_by(body, own->support); /* contact will do this again, so it is taken off */
    add_flexure(body, -1);
    kn_clear_dents(body->frame, body->model->slot_count);
}

/* Moves `support` towards this substep's contact forces: no further than the frame's compliance is
 * of the true one in that direction, or the two would overshoot each other. */
static void hand_over(const kn_step *step, const kn_elastic_kernels *k) {
    const kn_body *body = step->body;
    kn_implicit *own = kn_implicit_of(body);
    kn_frame *f = body->frame;
    if (!own->is_supported) clear(body, own->support);
    own->is_supported = true;
    clear(body, own->push);
    float modelled = 0;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        if (!(f->dents[slot].w > 0)) continue;
        kn_vec change =
            kn_sub(kn_scale(kn_xyz(f->dents[slot]), 1 / step->seconds), kn_get(own->support, slot));
        kn_set(own->push, slot, change);
        modelled += f->dents[slot].w * kn_dot(change, change);
    }
    kn_clear_dents(f, body->model->slot_count);
    dent_by(body, own->push);
    for (uint32_t i = 0; i < f->mode_count; i++) modelled += f->amounts[i] * f->amounts[i];

    memcpy(own->response, own->push, body->model->block_count * sizeof *own->push);
    kn_take_out_rigid(body, own->response, false);
    k->substitute(body, own->response, true);
    kn_take_out_rigid(body, own->response, true);
    kn_elastic_of(body)->info.substitutions++;
    float real = compliance_unit(step) * k->dot(body, own->push, own->response, false);
    k->combine(body, own->support, own->support,
               kn_share_taken(step) * (real * HANDOVER > modelled ? modelled / real : HANDOVER),
               own->push);
}

void kn_end_implicit_substep(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    kn_frame *f = body->frame;
    add_flexure(body, 1 / s->step.seconds);
    if (f->is_dented) hand_over(&s->step, k);
    else kn_implicit_of(body)->is_supported = false;
    if (kn_share_taken(&s->step) != 1) kn_run_pass(s, k->hold_back, NULL);
    kn_run_pass(s, kn_body_kernels_for(body->isa)->leave_frame, k->follow_frame);
    if (!(f->inverse_mass > 0)) return;

    /* The frame's momentum is exact, and that of dents and of chords is not. */
    kn_store(body->center, kn_add(f->center, f->shift));
    kn_momentum m = kn_measure_momentum(s);
    kn_vec missing = kn_sub(kn_scale(f->angular_momentum, f->inverse_mass), m.angular);
    kn_blend_rigid(
        s, 1, m.center,
        (kn_spatial){kn_sub(f->velocity, m.velocity), kn_apply(m.inverse_inertia, missing)});
}
