/* Lays out, resets and saves what directs a body. */
#include "direction/direction.h"
#include "direction/gait.h"
#include "direction/rig/rig.h"

static void lay_out_examples(kn_arena *from, const kn_model *model, kn_example_state *e) {
    e->weights = kn_arena_take(from, model->example_count, sizeof *e->weights);
    e->fits = kn_arena_take(from, model->example_count, sizeof *e->fits);
    e->is_hosted = kn_arena_take(from, model->info.example_set_count, sizeof *e->is_hosted);
    for (int i = 0; i < (kn_model_is_posed(model) ? 2 : 1); i++)
        e->rotations[i] = kn_arena_take(from, model->block_count, sizeof(kn_rotation_block));
    e->sums =
        kn_arena_take(from, (uint64_t)model->example_count * model->chunk_count, sizeof *e->sums);
}

void kn_lay_out_direction(kn_arena *from, const kn_model *model, kn_body *body) {
    body->muscles = kn_arena_take(from, model->info.muscle_count, sizeof *body->muscles);
    body->pins = kn_arena_take(from, model->info.pin_count, sizeof *body->pins);
    if (model->example_count) lay_out_examples(from, model, &body->examples);
    if (model->data.rig.count) body->rig = kn_lay_out_rig(from, model);
    if (model->data.gait.count) body->gait = kn_arena_take(from, 1, sizeof *body->gait);
    if (kn_model_is_posed(model))
        body->keys.pose = kn_arena_take(from, model->slot_count + 1, sizeof *body->keys.pose);
}

void kn_reset_direction(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    const kn_body_def *def = &body->spawned_as;
    for (int i = 0; i < 2; i++)
        if (body->examples.rotations[i])
            kn_fill_rotations(body->examples.rotations[i], model->block_count, rotation);
    for (uint32_t i = 0; i < model->example_count; i++) body->examples.fits[i] = 0;
    body->path = (kn_path_state){{rotation[0], rotation[1], rotation[2], rotation[3]}};
    memcpy(body->keys.rotation, rotation, sizeof body->keys.rotation);
    for (uint32_t i = 0; i < model->info.muscle_count; i++)
        body->muscles[i].cycle = kn_fraction(def->time_offset / model->data.muscles.at[i].period);
    for (uint32_t i = 0; i < model->info.pin_count; i++) {
        memcpy(body->pins[i].position, def->position, sizeof def->position);
        memcpy(body->pins[i].rotation, def->rotation, sizeof def->rotation);
        body->pins[i].held = true;
        body->pins[i].load = (kn_spatial){0};
    }
    if (body->has_host_pins) memset(body->anchor, 0, model->slot_count * sizeof *body->anchor);
    body->has_host_pins = false;
    body->anchors_are_stale = true;
    if (body->rig) kn_reset_rig(body);
    if (body->gait) kn_reset_gait(body, rotation);
}

void kn_turn_direction(kn_body *body, const float rotation[4]) {
    if (body->examples.rotations[0])
        kn_turn_regions(body->model, body->examples.rotations[0], rotation);
    if (body->gait) kn_turn(body->gait->rotation, rotation);
    kn_turn(body->keys.rotation, rotation);
    kn_turn(body->path.rotation, rotation);
    for (int i = 0; i < 2; i++) {
        double before[3];
        kn_rotate(rotation, memcpy(before, body->path.miss[i], sizeof before), body->path.miss[i]);
    }
}

void kn_serialize_direction(kn_archive *t, kn_body *body) {
    const kn_model *model = body->model;
    for (kn_muscle_state *m = body->muscles; m < body->muscles + model->info.muscle_count; m++) {
        KN_SERIALIZE(t, m->cycle);
        KN_SERIALIZE(t, m->gain);
        KN_SERIALIZE(t, m->tempo);
        KN_SERIALIZE(t, m->effort);
        kn_expect(t, kn_within(m->cycle, 1) && kn_within(m->tempo, 1e6));
    }
    for (kn_pin_state *pin = body->pins; pin < body->pins + model->info.pin_count; pin++) {
        KN_SERIALIZE(t, pin->position);
        KN_SERIALIZE(t, pin->rotation);
        KN_SERIALIZE(t, pin->load);
        kn_serialize_flag(t, &pin->held);
    }
    kn_serialize_flag(t, &body->is_pinned);
    kn_serialize_flag(t, &body->anchors_are_stale);
    if (t->in && body->has_host_pins)
        memset(body->anchor, 0, model->slot_count * sizeof *body->anchor);
    if (t->in) body->has_host_pins = false;
    if (t->version >= 3 && kn_has_free_nodes(body)) kn_serialize_flag(t, &body->has_host_pins);
    kn_expect(t, !body->is_pinned || model->info.pin_count || body->has_host_pins);
    if (model->info.pin_count || body->has_host_pins)
        KN_SERIALIZE_ALL(t, body->anchor, model->slot_count);
    KN_SERIALIZE(t, body->keys.rotation);
    KN_SERIALIZE_ALL(t, body->keys.pose, model->slot_count);
    KN_SERIALIZE_ALL(t, body->keys.rotations, model->block_count);
    KN_SERIALIZE(t, body->path);
    if (body->rig) kn_serialize_rig(t, body);
    if (body->gait) kn_serialize_gait(t, body);
    kn_example_state *e = &body->examples;
    KN_SERIALIZE_ALL(t, e->weights, model->example_count);
    KN_SERIALIZE_ALL(t, e->fits, model->example_count);
    for (uint32_t i = 0; i < model->info.example_set_count; i++)
        kn_serialize_flag(t, &e->is_hosted[i]);
    for (int i = 0; i < 2; i++) KN_SERIALIZE_ALL(t, e->rotations[i], model->block_count);
}
