/* Bones for a host to read and to set. Its frames need not fall on steps, so the last few are kept,
 * and the flesh is given a curve through them whose speed has no jumps. */
#include "direction/rig/rig.h"

#define FARTHEST 1e9    /* of any number in a matrix */
#define LONGEST_LEAD 60 /* s */
#define SAME_TIME 1e-4  /* s: a frame that is no later than this after the last takes its place */

const kn_rig_info *kn_model_rig(const kn_model *model) {
    return model && model->data.rig.count ? &model->rig : NULL;
}

uint32_t kn_model_find_bone(const kn_model *model, const char *name) {
    for (uint32_t i = 0; model && name && i < model->data.bones.count; i++)
        if (kn_same_text(model->data.bones.at[i].name, name)) return i;
    return KN_NONE;
}

/* ---- The curve: each frame's weight in a point of it ---- */

/* Adds some times the slope at a frame. That is of the parabola through it and the two before, so
 * it does not change when later frames come. */
static void add_slope(const kn_rig_state *rig, uint32_t frame, double factor, double *weights) {
    const double *times = rig->frame_times;
    if (frame + 1 == rig->frame_count) frame--;
    double span = times[frame] - times[frame + 1], share = 0;
    if (frame + 2 < rig->frame_count) {
        share = span / (times[frame] - times[frame + 2]);
        double earlier = factor * share / (times[frame + 1] - times[frame + 2]);
        weights[frame + 1] -= earlier;
        weights[frame + 2] += earlier;
    }
    weights[frame] += factor * (1 + share) / span;
    weights[frame + 1] -= factor * (1 + share) / span;
}

static void weigh_frames(const kn_rig_state *rig, double time, double *weights) {
    const double *times = rig->frame_times;
    uint32_t later = 0;
    while (later + 1 < rig->frame_count && time <= times[later + 1]) later++;
    weights[later] = 1;
    if (later + 1 == rig->frame_count || !(time < times[later])) return;
    double span = times[later] - times[later + 1], t = (time - times[later + 1]) / span;
    weights[later] = t * t * (3 - 2 * t);
    weights[later + 1] = 1 - weights[later];
    add_slope(rig, later, span * t * t * (t - 1), weights);
    add_slope(rig, later + 1, span * t * (t - 1) * (t - 1), weights);
}

/* As changes from the newest, so that frames which agree give just what they hold. */
void kn_sample_host_frames(const kn_body *body, double time, kn_skeleton result) {
    const kn_rig_state *rig = body->rig;
    double weights[KN_HOST_FRAMES] = {0};
    size_t count = 4 * kn_skeleton_size(body->model);
    const float *newest = (const float *)rig->frames->bones;
    float *sum = memcpy(result.bones, newest, count * sizeof *sum);
    weigh_frames(rig, time, weights);
    for (uint32_t k = 1; k < rig->frame_count; k++) {
        const float *frame = (const float *)rig->frames[k].bones, weight = (float)weights[k];
        for (size_t i = 0; i < count; i++) sum[i] += weight * (frame[i] - newest[i]);
    }
}

/* ---- Taking a frame ---- */

static kn_affine matrix_in(const kn_bone_frame *f, uint32_t i) {
    return kn_affine_of((const char *)f->matrices + i * f->stride);
}

static uint32_t bone_in(const kn_bone_frame *f, uint32_t i) {
    return f->bones ? f->bones[i] : i;
}

static bool read_frame(const kn_model_data *data, const kn_bone_frame *given, kn_bone_frame *f) {
    *f = kn_default_bone_frame(NULL, 0);
    if (!kn_read_sized(f, sizeof *f, given, KN_SIZE_THROUGH(kn_bone_frame, is_teleport)) ||
        !f->matrices || !f->count || !kn_settle_stride(&f->stride, sizeof(kn_affine)) ||
        !kn_is_place(f->origin) || !(f->lead >= 0 && f->lead <= LONGEST_LEAD))
        return false;
    for (uint32_t i = 0; i < f->count; i++) {
        kn_affine matrix = matrix_in(f, i);
        if (bone_in(f, i) >= data->bones.count ||
            !kn_floats_within((const float *)&matrix, 16, FARTHEST))
            return false;
    }
    return !f->morph_weights || kn_floats_within(f->morph_weights, data->morphs.count, FARTHEST);
}

/* The origin has been put at the first bone that is given. */
static void fill_skeleton(const kn_body *body, const kn_bone_frame *f, kn_skeleton result) {
    const kn_model_data *data = &body->model->data;
    const kn_playback saved = {0};
    double stage_origin[3];
    kn_affine stage = kn_stage_of(body, kn_body_time(body, 0), &saved, stage_origin);
    kn_shift_affine(&stage, kn_between(body->rig->origin, stage_origin));
    for (uint32_t i = 0; i < data->bones.count; i++) result.bones[i].column[3].w = 0;
    for (uint32_t i = 0; i < f->count; i++) {
        result.bones[bone_in(f, i)] = matrix_in(f, i);
        kn_shift_affine(&result.bones[bone_in(f, i)], kn_between(body->rig->origin, f->origin));
    }
    for (uint32_t i = 0; i < data->bones.count; i++) {
        if (result.bones[i].column[3].w > 0) continue;
        uint32_t parent = data->bones.at[i].parent;
        kn_affine local = kn_local_bone(data, &saved, i);
        result.bones[i] =
            kn_compose_affine(parent == KN_NONE ? &stage : &result.bones[parent], &local);
    }
    for (uint32_t i = 0; i < data->morphs.count; i++)
        result.morphs[i] = f->morph_weights ? f->morph_weights[i] : data->morphs.at[i].weight;
}

/* Whether all of the given bones are farther than the body is wide from where they were heading. */
static bool has_jumped(const kn_body *body, const kn_bone_frame *f, double time) {
    const kn_rig_state *rig = body->rig;
    const double *times = rig->frame_times;
    uint32_t before = rig->frame_count > 1;
    float onwards = before ? (float)((time - times[0]) / (times[0] - times[1])) : 0;
    for (uint32_t i = 0; i < f->count; i++) {
        uint32_t bone = bone_in(f, i);
        kn_vec last = kn_xyz(rig->frames[0].bones[bone].column[3]),
               expected = kn_mix(last, kn_xyz(rig->frames[before].bones[bone].column[3]), -onwards);
        if (kn_length(kn_sub(kn_xyz(rig->spare.bones[bone].column[3]), expected)) <
            2 * body->model->data.cage.at->radius)
            return false;
    }
    return true;
}

static void push_frame(kn_rig_state *rig, double time) {
    uint32_t dropped = 0;
    if (!rig->frame_count || time > rig->frame_times[0] + SAME_TIME) {
        rig->frame_count += rig->frame_count < KN_HOST_FRAMES;
        dropped = rig->frame_count - 1;
    } else {
        time = rig->frame_times[0];
    }
    kn_skeleton unused = rig->frames[dropped];
    for (uint32_t i = dropped; i > 0; i--) {
        rig->frames[i] = rig->frames[i - 1];
        rig->frame_times[i] = rig->frame_times[i - 1];
    }
    rig->frames[0] = rig->spare;
    rig->frame_times[0] = time;
    rig->spare = unused;
}

kn_status kn_body_set_bones(kn_world *world, kn_body_id id, const kn_bone_frame *frame) {
    kn_body *body = kn_find_body(world, id);
    kn_bone_frame f;
    if (!body) return KN_ERROR_NO_BODY;
    kn_rig_state *rig = body->rig;
    if (!rig) return KN_ERROR_UNSUPPORTED;
    if (frame && !read_frame(&body->model->data, frame, &f)) return KN_ERROR_ARGUMENT;
    if (!frame) {
        rig->wants_cut |= rig->frame_count > 0;
        rig->frame_count = 0;
        kn_refresh_skin(body);
        return KN_OK;
    }
    kn_traps traps = kn_mask_traps();
    double step = body->seconds, time = kn_body_time(body, 0) + (f.lead > 0 ? f.lead : step),
           origin[3];
    kn_shift(origin, f.origin, kn_xyz(matrix_in(&f, 0).column[3]));
    kn_move_rig_origin(body, origin);
    fill_skeleton(body, &f, rig->spare);
    if (!rig->frame_count || f.is_teleport || has_jumped(body, &f, time)) {
        rig->frame_count = 0;
        rig->wants_cut = true;
        rig->spared_until = time + 2 * step; /* the first step after it moves for only a part */
    }
    push_frame(rig, time);
    kn_refresh_skin(body);
    return kn_unmask_traps(traps, KN_OK);
}

kn_status kn_body_read_bones(const kn_world *world, kn_body_id id, const double origin[3],
                             void *matrices, size_t stride, float *morph_weights) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->rig) return KN_ERROR_UNSUPPORTED;
    if ((origin && !kn_is_place(origin)) || !kn_settle_stride(&stride, sizeof(kn_affine)))
        return KN_ERROR_ARGUMENT;
    const kn_skeleton *drawn = kn_drawn_skeleton(body->rig);
    kn_vec shift = kn_between(origin ? origin : (const double[3]){0}, body->rig->origin);
    for (uint32_t i = 0; matrices && i < body->model->data.bones.count; i++) {
        kn_affine matrix = drawn->bones[i];
        kn_shift_affine(&matrix, shift);
        memcpy((char *)matrices + i * stride, &matrix, sizeof matrix);
    }
    for (uint32_t i = 0; morph_weights && i < body->model->data.morphs.count; i++)
        morph_weights[i] = drawn->morphs[i];
    return KN_OK;
}
