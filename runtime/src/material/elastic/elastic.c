/* The elastic material's state and its table, and what both paths share. */
#include "material/elastic/elastic.h"

#include "direction/kernels.h"
#include "material/elastic/kernels.h"

void kn_direct_tets(kn_stepper *s) {
    const kn_body *body = s->step.body;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    kn_elastic *e = kn_elastic_of(body);
    if (kn_model_is_flexed(body->model)) /* weighing examples has flexed them already */
        kn_run_pass(s, body->examples.weights ? NULL : kn_direction_kernels_for(body->isa)->flex,
                    k->share_stretch);
    if (e->inverses || !e->is_prepared)
        kn_run_pass(s, e->inverses ? k->reshape : NULL, k->prepare_rests);
    e->is_prepared = true;
}

void kn_find_corner_forces(kn_stepper *s) {
    const kn_body *body = s->step.body;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    if (body->model->stepping.bulk > 0) {
        kn_run_pass(s, k->measure_volumes, NULL);
        kn_run_pass(s, k->gather_volumes, NULL);
        s->step.matched = body->goal;
    }
    kn_run_pass(s, k->find_forces, NULL);
}

static void begin_step(kn_stepper *s) {
    if (!s->step.body->frame) kn_begin_explicit_step(s);
}

static void substep(kn_stepper *s) {
    (s->step.body->frame ? kn_implicit_substep : kn_explicit_substep)(s);
}

static void describe(kn_model *model) {
    model->collides = true;
    model->has_frame = model->stepping.is_implicit != 0;
    if (model->has_frame)
        model->stepping.viscosity[0] = model->data.elastic.at->viscosity * kn_baked_substep(model);
}

static void lay_out_implicit(kn_arena *from, const kn_model *model, kn_implicit *s) {
    const kn_model_data *data = &model->data;
    kn_vectors *const vectors[] = {&s->support,   &s->move, &s->inertial, &s->guess, &s->gradient,
                                   &s->direction, &s->push, &s->response, &s->arms};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = kn_arena_take(from, model->block_count, sizeof(kn_vector_block));
    for (int i = 0; i < KN_HISTORY; i++) {
        s->steps[i] = kn_arena_take(from, model->block_count, sizeof(kn_vector_block));
        s->changes[i] = kn_arena_take(from, model->block_count, sizeof(kn_vector_block));
    }
    s->values = kn_arena_take(from, model->slot_count, sizeof *s->values);
    for (uint32_t i = 0; i < data->panels.count; i++)
        if (kn_tile_rows(data->panels.at[i]) > s->panel_size)
            s->panel_size = kn_tile_rows(data->panels.at[i]);
    s->panel = kn_arena_take(from, ++s->panel_size, sizeof(kn_lanes));
}

static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {
    const kn_model_data *data = &model->data;
    uint32_t tets = data->tet_blocks.count;
    kn_elastic *placed = kn_arena_take(from, 1, sizeof *placed), e = {0};
    bool is_directed =
        kn_model_is_flexed(model) || kn_model_is_posed(model) || model->example_count;
    if (is_directed || data->clay.count) e.inverses = kn_arena_take(from, tets, sizeof *e.inverses);
    if (data->clay.count) e.plastic = kn_arena_take(from, tets, sizeof *e.plastic);
    e.rests = kn_arena_take(from, tets, sizeof *e.rests);
    if (is_directed && !model->has_frame && !model->example_count)
        e.old_rests = kn_arena_take(from, tets, sizeof *e.old_rests);
    e.corner_forces =
        kn_arena_take(from, (uint64_t)4 * KN_BLOCK * tets + 1, sizeof *e.corner_forces);
    if (model->has_frame) {
        lay_out_implicit(from, model, &e.implicit);
        body->frame = kn_lay_out_frame(from, model->slot_count,
                                       data->contact_modes.count / model->block_count);
    }
    if (placed) *placed = e;
    return placed;
}

/* Scratch that is read before it is written must hold no NaN from a body that burst. */
static void clear_scratch(const kn_body *body) {
    kn_elastic *e = kn_elastic_of(body);
    e->is_prepared = false;
    if (body->model->has_frame)
        memset(e->implicit.panel, 0, e->implicit.panel_size * sizeof(kn_lanes));
}

static void take_baked_shape(const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    const kn_elastic *e = kn_elastic_of(body);
    if (e->inverses)
        memcpy(e->inverses, data->rest_inverses.at,
               data->rest_inverses.count * sizeof *e->inverses);
    for (uint32_t slot = 0; e->plastic && slot < KN_BLOCK * data->tet_blocks.count; slot++)
        for (int i = 0; i < 3; i++)
            kn_set_lane(e->plastic[slot / KN_BLOCK].column[i], slot, kn_axis(i));
}

/* The tets along the cut have new shapes. */
static void take_cut(kn_body *body) {
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    kn_stepper s = {{body}};
    clear_scratch(body);
    if (kn_model_is_flexed(body->model)) kn_run_pass(&s, k->share_stretch, NULL);
    if (kn_elastic_of(body)->plastic) kn_relax_cut_clay(body);
    if (kn_elastic_of(body)->inverses) kn_run_pass(&s, k->reshape, NULL);
}

static void reset(kn_body *body, const float rotation[4]) {
    (void)rotation;
    kn_elastic *e = kn_elastic_of(body);
    take_baked_shape(body);
    e->info = (kn_solve_info){.converged = true};
    e->healing = 0;
    e->implicit.is_supported = e->implicit.is_unfinished = false;
    clear_scratch(body);
}

static void turn(kn_body *body, const float rotation[4]) {
    (void)rotation;
    kn_implicit_of(body)->is_supported = false; /* it has left what bore it */
}

static bool is_fixed(const kn_body *body, uint32_t slot) {
    return body->model->has_frame &&
           !(body->model->data.elastic_nodes.at[slot / KN_BLOCK].mass[slot % KN_BLOCK] > 0);
}

/* Its rotations and strains of tets, and its contact forces, were only first guesses. */
static void read_first_format(kn_archive *t, const kn_body *body) {
    const kn_model *model = body->model;
    uint64_t tets = model->data.tet_blocks.count;
    bool has_more_forces = false;
    kn_serialize_flag(t, &has_more_forces);
    kn_skip(t, 2 + 4 * sizeof(float) + tets * sizeof(kn_rotation_block));
    kn_skip(t, model->data.elastic.at->viscosity > 0 ? tets * sizeof(kn_strain_block) : 0);
    KN_SERIALIZE_ALL(t, kn_elastic_of(body)->inverses, tets);
    kn_skip(t, (has_more_forces ? 2 : 1) * sizeof(kn_vector_block) * (uint64_t)model->block_count);
    kn_implicit_of(body)->is_supported = kn_implicit_of(body)->is_unfinished = false;
}

static void serialize(kn_archive *t, kn_body *body) {
    kn_elastic *e = kn_elastic_of(body);
    KN_SERIALIZE(t, e->info.iterations);
    KN_SERIALIZE(t, e->info.substitutions);
    KN_SERIALIZE(t, e->info.contacts);
    kn_serialize_flag(t, &e->info.converged);
    if (t->in) clear_scratch(body);
    if (t->version == 1) {
        read_first_format(t, body);
        return;
    }
    KN_SERIALIZE_ALL(t, e->inverses, body->model->data.tet_blocks.count);
    KN_SERIALIZE_ALL(t, e->plastic, body->model->data.tet_blocks.count);
    if (e->plastic) KN_SERIALIZE(t, e->healing);
    kn_serialize_flag(t, &e->implicit.is_unfinished);
    kn_serialize_flag(t, &e->implicit.is_supported);
    KN_SERIALIZE_ALL(t, e->implicit.support,
                     e->implicit.is_supported ? body->model->block_count : 0);
}

static kn_solve_info *solve_info(const kn_body *body) {
    return &kn_elastic_of(body)->info;
}

const kn_material_table kn_elastic_material = {
    .kind = KN_MATERIAL_ELASTIC,
    .has_cage = true,
    .has_free_nodes = true,
    .can_be_cut = true,
    .check = kn_check_elastic,
    .lay_out = lay_out,
    .substep = substep,
    .begin_step = begin_step,
    .end_substep = kn_end_implicit_substep,
    .describe = describe,
    .reset = reset,
    .turn = turn,
    .take_cut = take_cut,
    .is_fixed = is_fixed,
    .serialize = serialize,
    .measure = kn_measure_elastic,
    .find_stress = kn_find_elastic_stress,
    .solve_info = solve_info,
};
