/* Figures for those who study a run: probes, energies, momenta, and a hash. */
#include "cut/cut.h"
#include "modal/modal.h"
#include "puppet/puppet.h"
#include "world.h"

kn_status kn_body_read_probe(const kn_world *world, kn_body_id id, uint32_t probe,
                             double place[3]) {
    const kn_body *body = kn_world_find(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_model_probe_name(body->model, probe) || !place) return KN_ERROR_ARGUMENT;
    kn_embedding e = body->model->data.probes.at[probe].at;
    for (int k = 0; k < 4; k++) e.nodes[k] = body->model->data.slots.at[e.nodes[k]];
    if (body->model->info.cut_count) kn_mend_tie(body, &e);
    kn_shift(place, body->origin, kn_weighted(body->position, e.nodes, e.weights, 4));
    return KN_OK;
}

static void measure_masses(const kn_body *body, kn_measures *sums) {
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        double mass = body->model->info.mass * kn_model_mass_share(body->model, slot);
        kn_vec v = kn_xyz(body->velocity[slot]),
               swirl = kn_cross(kn_sub(kn_xyz(body->position[slot]), kn_vec_of(body->center)), v);
        sums->kinetic_energy += mass * kn_dot(v, v) / 2;
        for (int i = 0; i < 3; i++) {
            sums->momentum[i] += mass * kn_part(v, i);
            sums->angular_momentum[i] += mass * kn_part(swirl, i);
        }
    }
}

/* The nodes' velocities leave out the modes that are quicker than a step. */
static void measure_modes(const kn_body *body, kn_measures *sums) {
    const kn_modal *m = body->modal;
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
        sums->elastic_energy +=
            mode->lambda * m->modes[i].amount * m->modes[i].amount / mode->inverse_mass / 2;
    }
}

kn_status kn_body_measure(const kn_world *world, kn_body_id id, kn_measures *measures) {
    const kn_body *body = kn_world_find(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!measures || measures->size < KN_SIZE_THROUGH(kn_measures, angular_momentum))
        return KN_ERROR_ARGUMENT;
    kn_measures sums = {measures->size};
    measure_masses(body, &sums);
    kn_measure_tets(body, &sums);
    if (body->modal) measure_modes(body, &sums);
    memcpy(measures, &sums, sums.size < sizeof sums ? sums.size : sizeof sums);
    return KN_OK;
}

/* Adding 0 leaves no -0. */
static uint64_t stir_in(uint64_t hash, double value) {
    uint64_t bits;
    memcpy(&bits, &(double){value + 0}, sizeof bits);
    return kn_hash_word(hash, bits);
}

static uint64_t stir_in_vec(uint64_t hash, kn_vec v) {
    return stir_in(stir_in(stir_in(hash, v.x), v.y), v.z);
}

uint64_t kn_world_hash(const kn_world *world) {
    uint64_t hash = world ? kn_hash_word(1, world->info.step_count) : 0;
    for (uint32_t i = 0; world && i < world->seat_count; i++) {
        const kn_body *body = world->seats[i].body;
        if (!body) continue;
        const kn_model_data *data = &body->model->data;
        for (int k = 0; k < 3; k++) hash = stir_in(hash, body->origin[k]);
        for (uint32_t node = 0; node < data->slots.count; node++)
            hash = stir_in_vec(stir_in_vec(hash, kn_xyz(body->position[data->slots.at[node]])),
                               kn_xyz(body->velocity[data->slots.at[node]]));
        for (uint32_t vertex = 0; body->puppet && vertex < data->vertex_slots.count; vertex++)
            hash = stir_in_vec(hash, kn_get(body->puppet->places, data->vertex_slots.at[vertex]));
    }
    return hash;
}
