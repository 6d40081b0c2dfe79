/* A puppet's table. */
#include "material/puppet/puppet.h"

#include "body/measure.h"

static void describe(kn_model *model) {
    model->center = model->data.puppet.at->center;
    model->info.handle_count = model->data.handles.count;
    kn_model_set_block_count(model, model->data.places.count);
}

static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {
    (void)body;
    const kn_model_data *data = &model->data;
    uint64_t count = data->handles.count;
    bool is_dense = count <= KN_MAX_DENSE_HANDLES;
    kn_puppet *placed = kn_arena_take(from, 1, sizeof *placed),
              p = {.pair_capacity =
                       is_dense ? count * count : 2 * (uint64_t)data->puppet.at->pair_count};
    p.base = p.places = kn_arena_take(from, model->block_count, sizeof *p.base);
    if (!data->puppet.at->sculpts)
        p.places = kn_arena_take(from, model->block_count, sizeof *p.places);
    p.chunk_boxes = kn_arena_take(from, model->chunk_count, sizeof *p.chunk_boxes);
    p.handles = kn_arena_take(from, count, sizeof *p.handles);
    p.group_boxes = kn_arena_take(from, count / KN_HANDLE_GROUP + 1, sizeof *p.group_boxes);
    if (is_dense) p.dense = kn_arena_take(from, 2 * count * count, sizeof *p.dense);
    p.pairs = kn_arena_take(from, p.pair_capacity, sizeof *p.pairs);
    kn_triple **const vectors[] = {&p.solved_span[0], &p.solved_span[1], &p.moves,   &p.work[0],
                                   &p.work[1],        &p.work[2],        &p.work[3], &p.work[4]};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = kn_arena_take(from, count, sizeof(kn_triple));
    p.normal_sums = kn_arena_take(from, data->group_normals.count, sizeof *p.normal_sums);
    if (placed) *placed = p;
    return placed;
}

static void serialize(kn_archive *t, kn_body *body) {
    const kn_model *model = body->model;
    kn_puppet *p = kn_puppet_of(body);
    KN_SERIALIZE_ALL(t, p->base, model->block_count);
    if (p->places != p->base) KN_SERIALIZE_ALL(t, p->places, model->block_count);
    KN_SERIALIZE_ALL(t, p->chunk_boxes, model->chunk_count);
    for (uint32_t i = 0; i < model->info.handle_count; i++) {
        kn_handle *h = &p->handles[i];
        KN_SERIALIZE(t, h->start);
        KN_SERIALIZE(t, h->place);
        KN_SERIALIZE(t, h->hosted_place);
        kn_serialize_flag(t, &h->is_hosted);
        if (t->in) h->radius = model->data.handles.at[i].radius;
    }
    KN_SERIALIZE(t, p->next_action);
    bool *const flags[] = {&p->is_lifted, &p->has_baked_starts, &p->has_baked_base, &p->is_current};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) kn_serialize_flag(t, flags[i]);
    kn_expect(t, !p->has_baked_starts || !model->data.puppet.at->sculpts);
    if (t->in) p->is_prepared = false;
}

static void reset(kn_body *body, const float rotation[4]) {
    (void)rotation;
    kn_puppet_reset(body);
}

static uint32_t count_vertices(const kn_model_data *model) {
    return model->vertex_slots.count;
}

static kn_vec local_place(const kn_body *body, uint32_t vertex) {
    return kn_get(kn_puppet_of(body)->places, body->model->data.vertex_slots.at[vertex]);
}

static uint64_t hash(const kn_body *body, uint64_t sum) {
    for (uint32_t vertex = 0; vertex < body->model->info.vertex_count; vertex++)
        sum = kn_hash_vec(sum, local_place(body, vertex));
    return sum;
}

static kn_vec vertex_at(const kn_body *body, uint32_t vertex) {
    return kn_rotate_vec(body->spawned_as.rotation, local_place(body, vertex));
}

static void take_hands(kn_body *body) {
    if (body->age == 0) kn_puppet_start_handles(body);
}

const kn_material_table kn_puppet_material = {
    .kind = KN_MATERIAL_PUPPET,
    .check = kn_check_puppet,
    .lay_out = lay_out,
    .substep = kn_step_puppet,
    .describe = describe,
    .reset = reset,
    .serialize = serialize,
    .hash = hash,
    .count_vertices = count_vertices,
    .vertex_at = vertex_at,
    .read_vertices = kn_puppet_skin,
    .take_hands = take_hands,
};
