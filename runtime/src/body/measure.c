/* Figures for those who study a run: probes, energies, momenta, and a hash. */
#include "body/measure.h"

#include "body/registry.h"
#include "body/strain.h"

kn_status kn_body_read_probe(const kn_world *world, kn_body_id id, uint32_t probe,
                             double place[3]) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_model_probe_name(body->model, probe) || !place) return KN_ERROR_ARGUMENT;
    kn_embedding e = body->model->data.probes.at[probe].at;
    for (int k = 0; k < 4; k++) e.nodes[k] = body->model->data.slots.at[e.nodes[k]];
    if (body->model->info.cut_count) kn_mend_embedding(body, &e);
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

kn_status kn_body_measure(const kn_world *world, kn_body_id id, kn_measures *measures) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!measures || measures->size < KN_SIZE_THROUGH(kn_measures, angular_momentum))
        return KN_ERROR_ARGUMENT;
    kn_traps traps = kn_mask_traps();
    kn_measures sums = {0};
    measure_masses(body, &sums);
    for (uint32_t i = 0; i < body->model->info.tet_count; i++)
        sums.volume += kn_tet_volume(body, i, false);
    if (kn_material_of(body)->measure) kn_material_of(body)->measure(body, &sums);
    kn_write_sized(measures, &sums, sizeof sums, 0);
    return kn_unmask_traps(traps, KN_OK);
}

uint64_t kn_world_hash(const kn_world *world) {
    uint64_t hash = world ? kn_hash_word(1, world->info.step_count) : 0;
    for (uint32_t i = 0; world && i < world->entry_count; i++) {
        const kn_body *body = kn_body_at(world, i);
        if (!body) continue;
        const kn_model_data *data = &body->model->data;
        for (int k = 0; k < 3; k++) hash = kn_hash_number(hash, body->origin[k]);
        for (uint32_t node = 0; node < data->slots.count; node++)
            hash = kn_hash_vec(kn_hash_vec(hash, kn_xyz(body->position[data->slots.at[node]])),
                               kn_xyz(body->velocity[data->slots.at[node]]));
        if (kn_material_of(body)->hash) hash = kn_material_of(body)->hash(body, hash);
    }
    return hash;
}
