/* Lays a body out in one allocation, with room for all that it will ever need. */
#include "body/gas.h"
#include "body/pieces.h"
#include "body/sheet.h"
#include "contact/contact.h"
#include "direction/direction.h"
#include "topology/cut.h"
#include "world/world.h"

static void lay_out_cage(kn_arena *from, const kn_model *model, const kn_capacity *capacity,
                         kn_body *body) {
    uint32_t blocks = kn_blocks_for(capacity->nodes), slots = blocks * KN_BLOCK;
    body->position = kn_arena_take(from, slots + 1, sizeof *body->position);
    body->velocity = kn_arena_take(from, slots + 1, sizeof *body->velocity);
    body->goal = kn_arena_take(from, slots + 1, sizeof *body->goal);
    body->rows = kn_arena_take(from, slots + 1, sizeof *body->rows);
    body->rotations = kn_arena_take(from, blocks, sizeof *body->rotations);
    body->stretch = kn_arena_take(from, blocks, sizeof *body->stretch);
    body->previous = kn_arena_take(from, slots, sizeof *body->previous);
    bool has_anchors = model->info.pin_count || model->material->has_free_nodes;
    body->anchor = kn_arena_take(from, has_anchors ? slots : 0, sizeof *body->anchor);
    body->pin_reaction = kn_arena_take(from, has_anchors ? slots : 0, sizeof *body->pin_reaction);
    if (model->material->has_free_nodes) body->other_frame = kn_lay_out_frame(from, 0, 0);
    if (model->arm_count)
        body->relaxed = kn_arena_take(from, blocks, model->arm_count * sizeof *body->relaxed);
    body->force = kn_arena_take(from, slots, sizeof *body->force);
    if (model->data.cutting.count) {
        body->cutter = kn_lay_out_cutter(from, model, capacity);
        body->pieces = kn_arena_take(from, KN_MAX_PIECES, sizeof *body->pieces);
    }
    if (model->data.gas.count) body->gas = kn_arena_take(from, 1, sizeof *body->gas);
    if (model->data.weave.count)
        body->tet_frames =
            kn_arena_take(from,
                          kn_is_sheet(model) ? (uint64_t)KN_FACE_FRAME_ROWS * model->info.face_count
                                             : model->info.tet_count,
                          sizeof *body->tet_frames);
    kn_lay_out_direction(from, model, body);
}

static uint64_t lay_out(kn_body *body, const kn_body_def *def, void *memory) {
    const kn_model *model = def->model;
    kn_arena from = {memory, 0};
    kn_capacity capacity = kn_capacity_for(model);
    uint32_t slots = kn_blocks_for(capacity.nodes) * KN_BLOCK;
    kn_arena_take(&from, 1, sizeof *body);
    body->uncut = def->scale == 1 ? model : kn_lay_out_scaled_model(&from, model, def->scale);
    body->sums =
        kn_arena_take(&from, model->data.cutting.count ? slots / KN_CHUNK + 1 : model->chunk_count,
                      sizeof *body->sums);
    if (model->material->has_cage) lay_out_cage(&from, model, &capacity, body);
    body->material_state = model->material->lay_out(&from, model, body);
    body->zeroed = from.used + sizeof *body->party;
    body->party = kn_lay_out_body_party(&from, model->collides ? capacity.nodes : 0, capacity.faces,
                                        kn_is_sheet(model));
    return from.used;
}

/* In zeroed memory. */
static kn_body *initialize(kn_body *body, const kn_body_def *def) {
    body->allocated = lay_out(body, def, body);
    body->model = body->uncut;
    body->spawned_as = *def;
    kn_reset_settings(body);
    for (uint32_t i = 0; i < body->model->info.muscle_count; i++)
        body->muscles[i] = (kn_muscle_state){.gain = 1, .tempo = 1};
    return body;
}

kn_body *kn_body_create(const kn_body_def *def, const kn_allocator *allocator) {
    kn_body measured = {0};
    uint64_t size = lay_out(&measured, def, NULL);
    kn_body *body = kn_allocate_lazily(allocator, size, measured.zeroed);
    return body ? initialize(body, def) : NULL;
}

void kn_body_wipe(kn_body *body) {
    kn_body_def def = body->spawned_as;
    initialize(memset(body, 0, (size_t)body->zeroed), &def);
}

void kn_body_destroy(kn_body *body, const kn_allocator *allocator) {
    if (body) kn_release(allocator, body, body->allocated);
}
