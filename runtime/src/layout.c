/* Lays a body out in one allocation, with room for all that it will ever need. */
#include "cut/cut.h"
#include "modal/modal.h"
#include "puppet/puppet.h"

static kn_solver *lay_out_solver(kn_carver *from, const kn_model *model) {
    const kn_model_data *data = &model->data;
    uint32_t tets = data->tet_blocks.count, damped = data->elastic.at->viscosity > 0 ? tets : 0;
    kn_solver *placed = kn_carve(from, 1, sizeof *placed), s = {0};
    kn_vectors *const vectors[] = {&s.support,  &s.move,        &s.inertial, &s.guess,
                                   &s.gradient, &s.direction,   &s.push,     &s.response,
                                   &s.arms,     &s.old_support, &s.outer};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = kn_carve(from, model->block_count, sizeof(kn_vector_block));
    for (int i = 0; i < KN_HISTORY; i++) {
        s.steps[i] = kn_carve(from, model->block_count, sizeof(kn_vector_block));
        s.changes[i] = kn_carve(from, model->block_count, sizeof(kn_vector_block));
    }
    s.tet_turns = kn_carve(from, tets, sizeof *s.tet_turns);
    s.old_strains = kn_carve(from, damped, sizeof *s.old_strains);
    s.strains = kn_carve(from, damped, sizeof *s.strains);
    if (data->muscles.count || data->keys.count || model->example_count)
        s.inverses = kn_carve(from, tets, sizeof *s.inverses);
    s.corner_forces = kn_carve(from, (uint64_t)4 * KN_BLOCK * tets + 1, sizeof *s.corner_forces);
    s.contacts = kn_carve(from, model->slot_count, sizeof *s.contacts);
    s.values = kn_carve(from, model->slot_count, sizeof *s.values);
    s.panel = kn_carve(from, model->tallest_panel + 1, sizeof(kn_lanes));
    if (placed) *placed = s;
    return placed;
}

static void lay_out_keys(kn_carver *from, const kn_model *model, kn_key_state *keys) {
    keys->pose = kn_carve(from, model->slot_count + 1, sizeof *keys->pose);
    if (!model->data.soft.count) return;
    keys->turns = kn_carve(from, model->block_count, sizeof *keys->turns);
    keys->offsets = kn_carve(from, model->data.rings.count, sizeof *keys->offsets);
    keys->centers = kn_carve(from, model->block_count, sizeof *keys->centers);
}

static void lay_out_examples(kn_carver *from, const kn_model *model, kn_example_state *e) {
    e->weights = kn_carve(from, model->example_count, sizeof *e->weights);
    e->fits = kn_carve(from, model->example_count, sizeof *e->fits);
    e->is_hosted = kn_carve(from, model->info.example_set_count, sizeof *e->is_hosted);
    for (int i = 0; i < (model->data.keys.count ? 2 : 1); i++)
        e->turns[i] = kn_carve(from, model->block_count, sizeof(kn_turn_block));
    e->sums = kn_carve(from, (uint64_t)model->example_count * model->chunk_count, sizeof *e->sums);
}

static kn_puppet *lay_out_puppet(kn_carver *from, const kn_model *model) {
    const kn_model_data *data = &model->data;
    uint64_t count = data->handles.count;
    bool is_dense = count <= KN_MAX_DENSE_HANDLES;
    kn_puppet *placed = kn_carve(from, 1, sizeof *placed),
              p = {.pair_room =
                       is_dense ? count * count : 2 * (uint64_t)data->puppet.at->pair_count};
    p.base = p.places = kn_carve(from, model->block_count, sizeof *p.base);
    if (!data->puppet.at->sculpts) p.places = kn_carve(from, model->block_count, sizeof *p.places);
    p.chunk_boxes = kn_carve(from, model->chunk_count, sizeof *p.chunk_boxes);
    p.handles = kn_carve(from, count, sizeof *p.handles);
    p.group_boxes = kn_carve(from, count / KN_HANDLE_GROUP + 1, sizeof *p.group_boxes);
    if (is_dense) p.dense = kn_carve(from, 2 * count * count, sizeof *p.dense);
    p.pairs = kn_carve(from, p.pair_room, sizeof *p.pairs);
    kn_triple **const vectors[] = {&p.solved_span[0], &p.solved_span[1], &p.moves,   &p.work[0],
                                   &p.work[1],        &p.work[2],        &p.work[3], &p.work[4]};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = kn_carve(from, count, sizeof(kn_triple));
    p.normal_sums = kn_carve(from, data->group_normals.count, sizeof *p.normal_sums);
    if (placed) *placed = p;
    return placed;
}

static kn_modal *lay_out_modal(kn_carver *from, const kn_model *model) {
    uint64_t count = model->info.mode_count;
    kn_modal *placed = kn_carve(from, 1, sizeof *placed), m = {0};
    m.modes = kn_carve(from, count, sizeof *m.modes);
    m.weights = kn_carve(from, count, sizeof *m.weights);
    m.load_sums = kn_carve(from, count * model->chunk_count, sizeof *m.load_sums);
    if (placed) *placed = m;
    return placed;
}

/* The constraints come last, since most of them are never touched. */
static void lay_out_company(kn_carver *from, const kn_room *room, kn_company *c) {
    c->room = 2 * room->nodes + 2 * KN_TIES;
    c->hull.boxes =
        kn_carve(from, kn_box_blocks_for(kn_blocks_for(room->faces)), sizeof *c->hull.boxes);
    c->near_slots = kn_carve(from, room->nodes + KN_BLOCK, sizeof *c->near_slots);
    c->traces = kn_carve(from, c->room, sizeof *c->traces);
    c->constraints = kn_carve(from, c->room, sizeof *c->constraints);
}

static uint64_t lay_out(kn_body *body, const kn_model *model, void *memory) {
    kn_carver from = {memory, 0};
    kn_room room = kn_room_for(model);
    uint32_t blocks = kn_blocks_for(room.nodes), slots = blocks * KN_BLOCK;
    kn_carve(&from, 1, sizeof *body);
    body->sums =
        kn_carve(&from, model->data.cutting.count ? slots / KN_CHUNK + 1 : model->chunk_count,
                 sizeof *body->sums);
    if (model->data.puppet.count) {
        body->puppet = lay_out_puppet(&from, model);
        return from.used;
    }
    body->position = kn_carve(&from, slots + 1, sizeof *body->position);
    body->velocity = kn_carve(&from, slots + 1, sizeof *body->velocity);
    body->goal = kn_carve(&from, slots + 1, sizeof *body->goal);
    body->rows = kn_carve(&from, slots + 1, sizeof *body->rows);
    body->turn = kn_carve(&from, blocks, sizeof *body->turn);
    body->stretch = kn_carve(&from, blocks, sizeof *body->stretch);

    body->muscles = kn_carve(&from, model->info.muscle_count, sizeof *body->muscles);
    body->pins = kn_carve(&from, model->info.pin_count, sizeof *body->pins);
    body->anchor = kn_carve(&from, model->info.pin_count ? slots : 0, sizeof *body->anchor);
    body->tug = kn_carve(&from, model->info.pin_count ? slots : 0, sizeof *body->tug);
    body->force = kn_carve(&from, slots, sizeof *body->force);
    if (model->data.elastic.count) body->solver = lay_out_solver(&from, model);
    if (model->example_count) lay_out_examples(&from, model, &body->examples);
    if (model->data.cutting.count) body->cutter = kn_lay_out_cutter(&from, model, &room);
    if (!model->data.modal.count) lay_out_company(&from, &room, &body->company);
    if (model->data.modal.count) body->modal = lay_out_modal(&from, model);
    if (model->data.weave.count)
        body->tet_frames = kn_carve(&from, model->info.tet_count, sizeof *body->tet_frames);
    if (model->data.keys.count) lay_out_keys(&from, model, &body->keys);
    return from.used;
}

/* In zeroed memory. */
static kn_body *furnish(kn_body *body, const kn_body_def *def) {
    body->allocated = lay_out(body, def->model, body);
    body->model = def->model;
    body->spawned_as = *def;
    for (uint32_t i = 0; i < body->model->info.muscle_count; i++)
        body->muscles[i] = (kn_muscle_state){.gain = 1, .tempo = 1};
    return body;
}

kn_body *kn_body_create(const kn_body_def *def, const kn_allocator *allocator) {
    kn_body measured;
    kn_body *body = kn_allocate(allocator, lay_out(&measured, def->model, NULL));
    return body ? furnish(body, def) : NULL;
}

void kn_body_wipe(kn_body *body) {
    kn_body_def def = body->spawned_as;
    furnish(memset(body, 0, (size_t)body->allocated), &def);
}
