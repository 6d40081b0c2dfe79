#include "body.h"

#include "modal/modal.h"
#include "puppet/puppet.h"
#include "solver.h"
#include "timeline.h"

#include "support.h"

/* Hands out cache-aligned pieces of one allocation. Without `memory` it only measures. */
typedef struct carver {
    char *memory;
    uint64_t used;
} carver;

static void *carve(carver *from, uint64_t count, size_t size) {
    void *piece = from->memory ? from->memory + from->used : NULL;
    from->used += (count * size + KN_CACHE_LINE - 1) / KN_CACHE_LINE * KN_CACHE_LINE;
    return piece;
}

static kn_solver *lay_out_solver(carver *from, const kn_model *model) {
    const kn_model_data *data = &model->data;
    uint32_t tets = data->tet_blocks.count, damped = data->elastic.at->viscosity > 0 ? tets : 0;
    kn_solver *placed = carve(from, 1, sizeof *placed), s = {0};
    kn_vectors *const vectors[] = {&s.support,   &s.move, &s.inertial, &s.guess, &s.gradient,
                                   &s.direction, &s.push, &s.response, &s.arms,  &s.old_support};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = carve(from, model->block_count, sizeof(kn_vector_block));
    for (int i = 0; i < KN_HISTORY; i++) {
        s.steps[i] = carve(from, model->block_count, sizeof(kn_vector_block));
        s.changes[i] = carve(from, model->block_count, sizeof(kn_vector_block));
    }
    s.tet_turns = carve(from, tets, sizeof *s.tet_turns);
    s.old_strains = carve(from, damped, sizeof *s.old_strains);
    s.strains = carve(from, damped, sizeof *s.strains);
    if (data->muscles.count || data->keys.count || model->example_count)
        s.inverses = carve(from, tets, sizeof *s.inverses);
    s.corner_forces = carve(from, (uint64_t)4 * KN_BLOCK * tets + 1, sizeof *s.corner_forces);
    s.contacts = carve(from, model->slot_count, sizeof *s.contacts);
    s.values = carve(from, model->slot_count, sizeof *s.values);
    s.panel = carve(from, model->tallest_panel + 1, sizeof(kn_lanes));
    if (placed) *placed = s;
    return placed;
}

static void lay_out_keys(carver *from, const kn_model *model, kn_key_state *keys) {
    keys->pose = carve(from, model->slot_count + 1, sizeof *keys->pose);
    if (!model->data.soft.count) return;
    keys->turns = carve(from, model->block_count, sizeof *keys->turns);
    keys->offsets = carve(from, model->data.rings.count, sizeof *keys->offsets);
    keys->centers = carve(from, model->block_count, sizeof *keys->centers);
}

static void lay_out_examples(carver *from, const kn_model *model, kn_example_state *e) {
    e->weights = carve(from, model->example_count, sizeof *e->weights);
    e->fits = carve(from, model->example_count, sizeof *e->fits);
    e->is_hosted = carve(from, model->info.example_set_count, sizeof *e->is_hosted);
    for (int i = 0; i < (model->data.keys.count ? 2 : 1); i++)
        e->turns[i] = carve(from, model->block_count, sizeof(kn_turn_block));
    e->sums = carve(from, (uint64_t)model->example_count * model->chunk_count, sizeof *e->sums);
}

static kn_puppet *lay_out_puppet(carver *from, const kn_model *model) {
    const kn_model_data *data = &model->data;
    uint64_t count = data->handles.count;
    bool is_dense = count <= KN_MAX_DENSE_HANDLES;
    kn_puppet *placed = carve(from, 1, sizeof *placed),
              p = {.pair_room =
                       is_dense ? count * count : 2 * (uint64_t)data->puppet.at->pair_count};
    p.base = p.places = carve(from, model->block_count, sizeof *p.base);
    if (!data->puppet.at->sculpts) p.places = carve(from, model->block_count, sizeof *p.places);
    p.chunk_boxes = carve(from, model->chunk_count, sizeof *p.chunk_boxes);
    p.handles = carve(from, count, sizeof *p.handles);
    p.group_boxes = carve(from, count / KN_HANDLE_GROUP + 1, sizeof *p.group_boxes);
    if (is_dense) p.dense = carve(from, 2 * count * count, sizeof *p.dense);
    p.pairs = carve(from, p.pair_room, sizeof *p.pairs);
    kn_triple **const vectors[] = {&p.solved_span[0], &p.solved_span[1], &p.moves,   &p.work[0],
                                   &p.work[1],        &p.work[2],        &p.work[3], &p.work[4]};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = carve(from, count, sizeof(kn_triple));
    p.normal_sums = carve(from, data->group_normals.count, sizeof *p.normal_sums);
    if (placed) *placed = p;
    return placed;
}

static kn_modal *lay_out_modal(carver *from, const kn_model *model) {
    uint64_t count = model->info.mode_count;
    kn_modal *placed = carve(from, 1, sizeof *placed), m = {0};
    m.modes = carve(from, count, sizeof *m.modes);
    m.weights = carve(from, count, sizeof *m.weights);
    m.load_sums = carve(from, count * model->chunk_count, sizeof *m.load_sums);
    if (placed) *placed = m;
    return placed;
}

static uint64_t lay_out(kn_body *body, const kn_model *model, void *memory) {
    carver from = {memory, 0};
    uint32_t slots = model->slot_count, blocks = model->block_count;
    carve(&from, 1, sizeof *body);
    body->sums = carve(&from, model->chunk_count, sizeof *body->sums);
    if (model->data.puppet.count) {
        body->puppet = lay_out_puppet(&from, model);
        return from.used;
    }
    body->position = carve(&from, slots + 1, sizeof *body->position);
    body->velocity = carve(&from, slots + 1, sizeof *body->velocity);
    body->goal = carve(&from, slots + 1, sizeof *body->goal);
    body->rows = carve(&from, slots + 1, sizeof *body->rows);
    body->turn = carve(&from, blocks, sizeof *body->turn);
    body->stretch = carve(&from, blocks, sizeof *body->stretch);

    body->muscles = carve(&from, model->info.muscle_count, sizeof *body->muscles);
    body->pins = carve(&from, model->info.pin_count, sizeof *body->pins);
    body->anchor = carve(&from, model->info.pin_count ? slots : 0, sizeof *body->anchor);
    body->force = carve(&from, slots, sizeof *body->force);
    if (model->data.elastic.count) body->solver = lay_out_solver(&from, model);
    if (model->example_count) lay_out_examples(&from, model, &body->examples);
    if (model->data.modal.count) body->modal = lay_out_modal(&from, model);
    if (model->data.weave.count)
        body->tet_frames = carve(&from, model->info.tet_count, sizeof *body->tet_frames);
    if (model->data.keys.count) lay_out_keys(&from, model, &body->keys);
    return from.used;
}

kn_body *kn_body_create(const kn_body_def *def, const kn_allocator *allocator) {
    kn_body measured;
    kn_body *body = kn_allocate(allocator, lay_out(&measured, def->model, NULL));
    if (!body) return NULL;
    body->allocated = lay_out(body, def->model, body);
    body->model = def->model;
    body->spawned_as = *def;
    for (uint32_t i = 0; i < body->model->info.muscle_count; i++)
        body->muscles[i] = (kn_muscle_state){.gain = 1, .tempo = 1};
    return body;
}

void kn_body_destroy(kn_body *body, const kn_allocator *allocator) {
    if (body) kn_release(allocator, body, body->allocated);
}

/* The world position of the model's centre when it is placed so. */
static void place_center(const kn_model *model, const double position[3], const float rotation[4],
                         double center[3]) {
    kn_rotate(rotation,
              model->data.puppet.count ? model->data.puppet.at->center
                                       : model->data.cage.at->center,
              center);
    for (int i = 0; i < 3; i++) center[i] += position[i];
}

/* A node's place at frame 0, relative to the cage's centre. */
static void start_place(const kn_body *body, const kn_pose_blend *keyed, uint32_t slot,
                        double place[3]) {
    const kn_model_data *data = &body->model->data;
    uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
    const kn_lanes *from =
                       data->start.count ? data->start.at[block].xyz : data->nodes.at[block].rest,
                   *to = from;
    if (!data->start.count && keyed->from) {
        from = keyed->from[block].xyz;
        to = keyed->to[block].xyz;
    }
    for (int i = 0; i < 3; i++)
        place[i] = from[i][lane] + (double)keyed->share * (to[i][lane] - from[i][lane]);
}

static void fill_turns(kn_turn_block *blocks, uint32_t count, const float rotation[4]) {
    for (uint32_t block = 0; block < count; block++)
        for (int i = 0; i < 4; i++)
            for (int lane = 0; lane < KN_BLOCK; lane++) blocks[block].xyzw[i][lane] = rotation[i];
}

/* Forgets what earlier steps have left as first guesses. */
static void forget(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    fill_turns(body->turn, model->block_count, rotation);
    if (body->keys.turns)
        fill_turns(body->keys.turns, model->block_count, (const float[]){0, 0, 0, 1});
    for (int i = 0; i < 2; i++)
        if (body->examples.turns[i])
            fill_turns(body->examples.turns[i], model->block_count, rotation);
    for (uint32_t i = 0; i < model->example_count; i++) body->examples.fits[i] = 0;
    body->path = (kn_path_state){{rotation[0], rotation[1], rotation[2], rotation[3]}};
    memcpy(body->keys.turn, rotation, sizeof body->keys.turn);
    kn_solver *solver = body->solver;
    if (!solver) return;
    fill_turns(solver->tet_turns, model->data.tet_blocks.count, rotation);
    if (solver->inverses)
        memcpy(solver->inverses, model->data.rest_inverses.at,
               model->data.rest_inverses.count * sizeof *solver->inverses);
    memset(solver->support, 0, model->block_count * sizeof *solver->support);
    memset(solver->panel, 0, (model->tallest_panel + 1) * sizeof(kn_lanes));
    solver->info = (kn_solve_info){.converged = true};
    solver->past_support = 0;
    solver->contact_give = 1;
    solver->stored_energy = 0;
    solver->is_touching = solver->is_wild = false;
}

static void place_nodes(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    kn_pose_blend keyed = kn_pose_at(&model->data, body->spawned_as.time_offset);
    double center[3] = {0};
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
        double start[3], place[3];
        start_place(body, &keyed, slot, start);
        kn_rotate(rotation, start, place);
        body->position[slot] = (kn_quad){(float)place[0], (float)place[1], (float)place[2],
                                         model->data.regions.at[block].weight[lane]};

        for (int i = 0; i < 3; i++) {
            center[i] += place[i] * kn_model_mass_share(model, slot);
            for (int j = 0; j < 3; j++) body->stretch[block].column[i][j][lane] = i == j ? 1 : 0;
        }
    }
    for (int i = 0; i < 3; i++) body->center[i] = (float)center[i];
}

static void launch_nodes(kn_body *body, const float v[3], const float spin[3]) {
    for (uint32_t slot = 0; slot < body->model->slot_count; slot++) {
        const kn_quad *place = &body->position[slot];
        float x = place->x - body->center[0], y = place->y - body->center[1],
              z = place->z - body->center[2];
        body->velocity[slot] =
            (kn_quad){v[0] + (spin[1] * z - spin[2] * y), v[1] + (spin[2] * x - spin[0] * z),
                      v[2] + (spin[0] * y - spin[1] * x), 0};
    }
}

void kn_body_reset(kn_body *body) {
    const kn_model *model = body->model;
    const kn_body_def *def = &body->spawned_as;
    body->age = 0;
    place_center(model, def->position, def->rotation, body->origin);
    if (body->puppet) {
        kn_puppet_reset(body);
        return;
    }
    kn_body_def begun = *def;
    bool is_led = kn_path_at(&model->data, def, def->time_offset, &begun);
    place_nodes(body, begun.rotation);
    for (int i = 0; i < 3 && is_led; i++) body->origin[i] = begun.position[i] - body->center[i];
    launch_nodes(body, begun.velocity, begun.spin);
    forget(body, begun.rotation);
    for (uint32_t i = 0; i < model->info.muscle_count; i++)
        body->muscles[i].cycle = kn_fraction(def->time_offset / model->data.muscles.at[i].period);
    for (uint32_t i = 0; i < model->info.pin_count; i++) {
        memcpy(body->pins[i].position, def->position, sizeof def->position);
        memcpy(body->pins[i].rotation, def->rotation, sizeof def->rotation);
        body->pins[i].held = true;
    }
    body->anchors_are_stale = true;
    if (body->modal) kn_modal_reset(body);
}

static void place_pin(kn_body *body, const kn_stored_pin *stored, const kn_pin_state *pin) {
    kn_pose_blend keyed = kn_pose_at(&body->model->data, body->spawned_as.time_offset);
    double center[3];
    place_center(body->model, pin->position, pin->rotation, center);
    for (uint32_t i = 0; i < stored->count; i++) {
        uint32_t slot = body->model->data.pin_slots.at[stored->first + i];
        double start[3], place[3];
        start_place(body, &keyed, slot, start);
        kn_rotate(pin->rotation, start, place);
        for (int k = 0; k < 3; k++) place[k] += center[k] - body->origin[k];
        body->anchor[slot] = (kn_quad){(float)place[0], (float)place[1], (float)place[2], 1};
    }
}

void kn_body_place_anchors(kn_body *body) {
    const kn_model_data *data = &body->model->data;
    body->anchors_are_stale = body->is_pinned = false;
    if (!data->pins.count) return;
    for (uint32_t i = 0; i < data->pin_slots.count; i++) body->anchor[data->pin_slots.at[i]].w = 0;
    for (uint32_t i = 0; i < data->pins.count; i++) {
        if (!body->pins[i].held) continue;
        place_pin(body, &data->pins.at[i], &body->pins[i]);
        body->is_pinned = true;
    }
}
