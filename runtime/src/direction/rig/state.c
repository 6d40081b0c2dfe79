/* Lays out and saves a rig's state. */
#include "direction/rig/rig.h"

static kn_skeleton take_skeleton(kn_arena *from, const kn_model *model) {
    kn_affine *bones = kn_arena_take(from, kn_skeleton_size(model), sizeof(kn_quad));
    return (kn_skeleton){bones, bones ? (float *)(bones + model->data.bones.count) : NULL};
}

kn_rig_state *kn_lay_out_rig(kn_arena *from, const kn_model *model) {
    kn_rig_state *placed = kn_arena_take(from, 1, sizeof *placed), rig = {0};
    rig.posed = take_skeleton(from, model);
    rig.spare = take_skeleton(from, model);
    rig.moves = kn_arena_take(from, model->data.bones.count, sizeof *rig.moves);
    rig.skin = kn_arena_take(from, model->data.binds.count, sizeof *rig.skin);
    rig.from = kn_arena_take(from, model->block_count, sizeof *rig.from);
    rig.to = kn_arena_take(from, model->block_count, sizeof *rig.to);
    for (int i = 0; i < KN_HOST_FRAMES; i++) rig.frames[i] = take_skeleton(from, model);
    if (placed) *placed = rig;
    return placed;
}

void kn_serialize_rig(kn_archive *t, kn_body *body) {
    kn_rig_state *rig = body->rig;
    const kn_model *model = body->model;
    kn_serialize(t, rig->posed.bones, kn_skeleton_size(model), sizeof(kn_quad));
    KN_SERIALIZE(t, rig->origin);
    KN_SERIALIZE_ALL(t, rig->moves, model->data.bones.count);
    KN_SERIALIZE_ALL(t, rig->skin, model->data.binds.count);
    KN_SERIALIZE_ALL(t, rig->from, model->block_count);
    KN_SERIALIZE_ALL(t, rig->to, model->block_count);
    kn_serialize_flag(t, &rig->is_still);
    kn_serialize_flag(t, &rig->wants_cut);
    KN_SERIALIZE(t, rig->spared_until);
    if (t->version >= 3) KN_SERIALIZE(t, rig->seconds);
    else rig->seconds = model->step;
    kn_serialize_count(t, &rig->frame_count, KN_HOST_FRAMES);
    for (uint32_t i = 0; i < rig->frame_count; i++) {
        KN_SERIALIZE(t, rig->frame_times[i]);
        kn_serialize(t, rig->frames[i].bones, kn_skeleton_size(model), sizeof(kn_quad));
    }
}

static void shift_all(kn_affine *matrices, uint32_t count, kn_vec by) {
    for (uint32_t i = 0; i < count; i++) kn_shift_affine(&matrices[i], by);
}

void kn_move_rig_origin(kn_body *body, const double origin[3]) {
    kn_rig_state *rig = body->rig;
    const kn_model_data *data = &body->model->data;
    kn_vec by = kn_between(origin, rig->origin);
    memcpy(rig->origin, origin, sizeof rig->origin);
    shift_all(rig->posed.bones, data->bones.count, by);
    shift_all(rig->moves, data->bones.count, by);
    shift_all(rig->skin, data->binds.count, by);
    for (uint32_t i = 0; i < rig->frame_count; i++)
        shift_all(rig->frames[i].bones, data->bones.count, by);
}

void kn_shift_rig(kn_body *body, kn_vec shift) {
    for (uint32_t slot = 0; slot < body->model->info.node_count && kn_dot(shift, shift) > 0;
         slot++) {
        kn_set(body->rig->from, slot, kn_sub(kn_get(body->rig->from, slot), shift));
        kn_set(body->rig->to, slot, kn_sub(kn_get(body->rig->to, slot), shift));
    }
}
