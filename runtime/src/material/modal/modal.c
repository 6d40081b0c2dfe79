/* The modal material's table. */
#include "material/modal/modal.h"

#include "blob/check.h"
#include "body/frame.h"

static const char *check(const kn_model_data *model) {
    uint64_t modes = model->modes.count, blocks = modes * model->nodes.count;
    KN_REQUIRE(modes > 0 && modes <= KN_MAX_MODES && model->frequencies.count == modes &&
                   model->mode_shapes.count == blocks &&
                   (!model->mode_rotations.count || model->mode_rotations.count == blocks),
               "the modes do not fit their cage");
    KN_REQUIRE(!model->keys.count && !model->muscles.count && !model->stepping.count,
               "a modal body has direction");
    return NULL;
}

static void describe(kn_model *model) {
    model->collides = model->data.modal.at->collides != 0;
    model->has_frame = true;
    model->info.mode_count = model->data.modes.count;
    model->info.frequencies = model->data.frequencies.at;
}

static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {

    uint64_t count = model->info.mode_count;
    kn_modal *placed = kn_arena_take(from, 1, sizeof *placed), m = {0};
    body->frame = kn_lay_out_frame(from, model->collides ? model->slot_count : 0,
                                   count < KN_CONTACT_MODES ? (uint32_t)count : KN_CONTACT_MODES);
    m.modes = kn_arena_take(from, count, sizeof *m.modes);
    m.weights = kn_arena_take(from, count, sizeof *m.weights);
    m.load_sums = kn_arena_take(from, count * model->chunk_count, sizeof *m.load_sums);
    if (placed) *placed = m;
    return placed;
}

static void serialize(kn_archive *t, kn_body *body) {
    kn_modal *m = kn_modal_of(body);
    KN_SERIALIZE(t, m->time);
    KN_SERIALIZE(t, m->rotation);
    KN_SERIALIZE(t, m->velocity);
    KN_SERIALIZE(t, m->angular_momentum);
    KN_SERIALIZE_ALL(t, m->modes, body->model->info.mode_count);
}

/* The nodes' velocities leave out the modes that are quicker than a step. */
static void measure(const kn_body *body, kn_measures *sums) {
    const kn_modal *m = kn_modal_of(body);
    double spin[3];
    kn_modal_apply_inertia(body, -1, memcpy(spin, m->angular_momentum, sizeof spin));
    sums->kinetic_energy = 0;
    for (int i = 0; i < 3; i++)
        sums->kinetic_energy += (body->model->info.mass * m->velocity[i] * m->velocity[i] +
                                 spin[i] * m->angular_momentum[i]) /
                                2;
    for (uint32_t i = 0; i < body->model->info.mode_count; i++) {
        const kn_stored_mode *mode = &body->model->data.modes.at[i];
        sums->kinetic_energy += m->modes[i].rate * m->modes[i].rate / mode->inverse_mass / 2;
        sums->elastic_energy += kn_modal_lambda(body, i) * m->modes[i].amount * m->modes[i].amount /
                                mode->inverse_mass / 2;
    }
}

static void reset(kn_body *body, const float rotation[4]) {
    (void)rotation;
    kn_modal_reset(body);
}

static void turn(kn_body *body, const float rotation[4]) {
    kn_modal *m = kn_modal_of(body);
    double before[3];
    kn_turn(m->rotation, rotation);
    kn_rotate(rotation, memcpy(before, m->velocity, sizeof before), m->velocity);
    kn_rotate(rotation, memcpy(before, m->angular_momentum, sizeof before), m->angular_momentum);
}

static bool set_velocity(kn_body *body, const float velocity[3], const float spin[3]) {
    kn_modal *m = kn_modal_of(body);
    if (!body->model->data.modal.at->is_free) return false;
    for (int i = 0; i < 3; i++) {
        if (velocity) m->velocity[i] = velocity[i];
        if (spin) m->angular_momentum[i] = spin[i];
    }
    if (spin) kn_modal_apply_inertia(body, 1, m->angular_momentum);
    return true;
}

static void place_nodes(kn_body *body) {
    kn_modal_place(&(kn_stepper){{body}});
}

const kn_material_table kn_modal_material = {
    .kind = KN_MATERIAL_MODAL,
    .has_cage = true,
    .check = check,
    .lay_out = lay_out,
    .substep = kn_modal_substep,
    .end_substep = kn_modal_end_substep,
    .describe = describe,
    .reset = reset,
    .turn = turn,
    .serialize = serialize,
    .measure = measure,
    .set_velocity = set_velocity,
    .take_impulse = kn_modal_strike,
    .place_nodes = place_nodes,
};
