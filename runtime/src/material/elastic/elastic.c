/* The elastic material's state, and what a host reads of it. */
#include "material/elastic/elastic.h"

#include "body/strain.h"

static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {
    (void)body;
    const kn_model_data *data = &model->data;
    uint32_t tets = data->tet_blocks.count, damped = data->elastic.at->viscosity > 0 ? tets : 0;
    kn_solver *placed = kn_arena_take(from, 1, sizeof *placed), s = {0};
    kn_vectors *const vectors[] = {&s.support,  &s.move,        &s.inertial, &s.guess,
                                   &s.gradient, &s.direction,   &s.push,     &s.response,
                                   &s.arms,     &s.old_support, &s.outer};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = kn_arena_take(from, model->block_count, sizeof(kn_vector_block));
    for (int i = 0; i < KN_HISTORY; i++) {
        s.steps[i] = kn_arena_take(from, model->block_count, sizeof(kn_vector_block));
        s.changes[i] = kn_arena_take(from, model->block_count, sizeof(kn_vector_block));
    }
    s.tet_rotations = kn_arena_take(from, tets, sizeof *s.tet_rotations);
    s.old_strains = kn_arena_take(from, damped, sizeof *s.old_strains);
    s.strains = kn_arena_take(from, damped, sizeof *s.strains);
    if (data->muscles.count || data->keys.count || model->example_count)
        s.inverses = kn_arena_take(from, tets, sizeof *s.inverses);
    s.corner_forces =
        kn_arena_take(from, (uint64_t)4 * KN_BLOCK * tets + 1, sizeof *s.corner_forces);
    s.contacts = kn_arena_take(from, model->slot_count, sizeof *s.contacts);
    s.values = kn_arena_take(from, model->slot_count, sizeof *s.values);
    for (uint32_t i = 0; i < data->panels.count; i++)
        if (kn_tile_rows(data->panels.at[i]) > s.panel_size)
            s.panel_size = kn_tile_rows(data->panels.at[i]);
    s.panel = kn_arena_take(from, ++s.panel_size, sizeof(kn_lanes));
    if (placed) *placed = s;
    return placed;
}

static void reset(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    kn_solver *solver = kn_solver_of(body);
    kn_fill_rotations(solver->tet_rotations, model->data.tet_blocks.count, rotation);
    if (solver->inverses)
        memcpy(solver->inverses, model->data.rest_inverses.at,
               model->data.rest_inverses.count * sizeof *solver->inverses);
    memset(solver->support, 0, model->block_count * sizeof *solver->support);
    memset(solver->panel, 0, solver->panel_size * sizeof(kn_lanes));
    solver->info = (kn_solve_info){.converged = true};
    solver->past_support = 0;
    solver->contact_compliance = solver->outer_compliance = 1;
    solver->has_outer = false;
    solver->stored_energy = 0;
    solver->is_touching = solver->is_wild = false;
}

static void serialize(kn_archive *t, kn_body *body) {
    const kn_model *model = body->model;
    kn_solver *s = kn_solver_of(body);
    uint32_t tets = model->data.tet_blocks.count;
    KN_SERIALIZE(t, s->info.iterations);
    KN_SERIALIZE(t, s->info.substitutions);
    KN_SERIALIZE(t, s->info.contacts);
    bool *const flags[] = {&s->info.converged, &s->has_outer, &s->is_touching, &s->is_wild};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) kn_serialize_flag(t, flags[i]);
    KN_SERIALIZE(t, s->outer_compliance);
    KN_SERIALIZE(t, s->past_support);
    KN_SERIALIZE(t, s->contact_compliance);
    KN_SERIALIZE(t, s->stored_energy);
    KN_SERIALIZE_ALL(t, s->tet_rotations, tets);
    KN_SERIALIZE_ALL(t, s->old_strains, model->data.elastic.at->viscosity > 0 ? tets : 0);
    KN_SERIALIZE_ALL(t, s->inverses, tets);
    KN_SERIALIZE_ALL(t, s->support, model->block_count);
    KN_SERIALIZE_ALL(t, s->outer, s->has_outer ? model->block_count : 0);
}

/* Gives what the tet stores, in joules. */
static double find_energy(const kn_body *body, uint32_t index, double stress[3][3]) {
    const kn_model *model = body->model;
    const kn_model_data *data = &model->data;
    uint32_t block = data->tet_slots.at[index] / KN_BLOCK,
             lane = data->tet_slots.at[index] % KN_BLOCK;
    const kn_matrix_block *inverses =
        kn_solver_of(body)->inverses ? kn_solver_of(body)->inverses : data->rest_inverses.at;
    kn_tensor inverse;
    for (int i = 0; i < 9; i++)
        inverse.at[i / 3][i % 3] = inverses[block].column[i / 3][i % 3][lane];
    kn_tensor s = kn_tet_strain(body, index, inverse);
    double volume = kn_tet_volume(body, index, true), trace = s.at[0][0] + s.at[1][1] + s.at[2][2];
    double unit = model->info.mass / model->info.node_count / (model->step * model->step) / volume,
           energy = 0;
    const kn_tet_block *moduli = &data->tet_blocks.at[block];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            stress[i][j] = unit * (2 * moduli->mu[lane] * s.at[i][j] +
                                   (i == j ? moduli->lambda[lane] * trace : 0));
            energy += stress[i][j] * s.at[i][j] * volume / 2;
        }
    return energy;
}

static void find_stress(const kn_body *body, uint32_t tet, double stress[3][3]) {
    find_energy(body, tet, stress);
}

static void measure(const kn_body *body, kn_measures *sums) {
    double stress[3][3];
    for (uint32_t i = 0; i < body->model->info.tet_count; i++)
        sums->elastic_energy += find_energy(body, i, stress);
}

static const kn_solve_info *solve_info(const kn_body *body) {
    return &kn_solver_of(body)->info;
}

const kn_material_table kn_elastic_material = {
    .kind = KN_MATERIAL_ELASTIC,
    .has_cage = true,
    .has_free_nodes = true,
    .check = kn_check_elastic,
    .lay_out = lay_out,
    .step = kn_accelerate_elastic,
    .reset = reset,
    .serialize = serialize,
    .measure = measure,
    .find_stress = find_stress,
    .solve_info = solve_info,
};
