/* Poses the skeleton for a step, and skins the cage to it. The flesh feels every change in the
 * speed of that pose, except at a *cut*, where the pose jumps and the flesh is carried along. */
#include "body/kernels.h"
#include "direction/direction.h"
#include "direction/rig/rig.h"
#include "direction/timeline.h"

static kn_pose place_stage(const kn_body *body, double time, const kn_playback *p) {
    const kn_body_def *def = &body->spawned_as;
    kn_body_def now = *def;
    kn_place_center(body->model, def->position, def->rotation, now.position);
    for (int i = 0; i < 3; i++) now.position[i] += def->velocity[i] * (time - def->time_offset);
    kn_path_at(&body->model->data, def, time, &now);
    kn_pose stage;
    kn_rotate(now.rotation, p->travel, stage.position);
    for (int i = 0; i < 3; i++) stage.position[i] += now.position[i];
    memcpy(stage.rotation, now.rotation, sizeof stage.rotation);
    return stage;
}

kn_pose kn_stage_now(const kn_body *body) {
    kn_playback p = kn_playback_at(&body->model->data, kn_body_time(body, 0));
    return place_stage(body, kn_body_time(body, 0), &p);
}

kn_affine kn_stage_of(const kn_body *body, double time, const kn_playback *p, double origin[3]) {
    kn_pose stage = place_stage(body, time, p);
    kn_transform turn = {.scale = {1, 1, 1}};
    memcpy(origin, stage.position, sizeof stage.position);
    memcpy(turn.rotation, stage.rotation, sizeof turn.rotation);
    return kn_affine_from(&turn);
}

kn_affine kn_played_bone(const kn_body *body, double time, uint32_t bone, double origin[3]) {
    kn_playback p = kn_playback_at(&body->model->data, time);
    kn_affine stage = kn_stage_of(body, time, &p, origin),
              whole = kn_whole_bone(&body->model->data, &p, bone);
    return kn_compose_affine(&stage, &whole);
}

/* Gives whether its origin has moved. */
static bool play_clips(kn_body *body, double time, kn_skeleton result) {
    const kn_model_data *data = &body->model->data;
    kn_playback p = kn_playback_at(data, time);
    double origin[3];
    kn_affine stage = kn_stage_of(body, time, &p, origin);
    for (uint32_t i = 0; i < data->bones.count; i++) {
        uint32_t parent = data->bones.at[i].parent;
        kn_affine local = kn_local_bone(data, &p, i);
        result.bones[i] =
            kn_compose_affine(parent == KN_NONE ? &stage : &result.bones[parent], &local);
    }
    for (uint32_t i = 0; i < data->morphs.count; i++)
        result.morphs[i] = kn_morph_weight(data, &p, i);
    bool has_moved = kn_length(kn_between(origin, body->rig->origin)) != 0;
    memcpy(body->rig->origin, origin, sizeof origin);
    return has_moved;
}

void kn_refresh_skin(const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    const kn_affine *bones = kn_drawn_skeleton(body->rig)->bones;
    for (uint32_t i = 0; i < data->binds.count; i++) {
        kn_affine inverse = kn_affine_of(data->binds.at[i].inverse);
        body->rig->skin[i] = kn_compose_affine(&bones[data->binds.at[i].bone], &inverse);
    }
}

static void swap_skeletons(kn_rig_state *rig) {
    kn_skeleton old = rig->posed;
    rig->posed = rig->spare;
    rig->spare = old;
}

/* Leaves the old pose in `spare`. Gives whether the new one differs. */
static bool pose_skeleton(kn_body *body, double time) {
    kn_rig_state *rig = body->rig;
    bool differs = false;
    swap_skeletons(rig);
    if (rig->frame_count) kn_sample_host_frames(body, time, rig->posed);
    else differs = play_clips(body, time, rig->posed);
    const float *now = (const float *)rig->posed.bones, *old = (const float *)rig->spare.bones;
    for (size_t i = 0; i < 4 * kn_skeleton_size(body->model) && !differs; i++)
        differs = now[i] != old[i];
    return differs;
}

static void find_moves(const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    for (uint32_t i = 0; i < data->bones.count; i++) {
        kn_affine inverse = kn_affine_of(data->bone_inverses.at[i].inverse);
        body->rig->moves[i] = kn_compose_affine(&body->rig->posed.bones[i], &inverse);
    }
    if (!body->rig->frame_count) kn_refresh_skin(body);
}

static kn_vec skin_node(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    const kn_node_skin *skin = &data->node_skins.at[slot];
    kn_vec rest = kn_get_lane(data->nodes.at[slot / KN_BLOCK].rest, slot);
    for (uint32_t i = 0; i < data->morphs.count; i++) {
        float change = body->rig->posed.morphs[i] - data->morphs.at[i].weight;
        if (change != 0)
            rest = kn_add_scaled(
                rest, kn_get(data->node_morphs.at + (size_t)i * body->model->block_count, slot),
                change);
    }
    kn_quad sum = kn_quad_of(kn_between(body->origin, body->rig->origin), 0);
    for (int k = 0; k < 4 && skin->weights[k] > 0; k++) {
        kn_quad moved = kn_map_quad(&body->rig->moves[skin->bones[k]], kn_quad_of(rest, 1));
        sum = kn_add_quad(sum, &moved, skin->weights[k]);
    }
    return kn_xyz(sum);
}

static kn_vec pose_velocity(const kn_body *body, uint32_t slot) {
    return kn_scale(kn_sub(kn_get(body->rig->to, slot), kn_get(body->rig->from, slot)),
                    (float)(1 / body->rig->seconds));
}

static void add_pose_velocity(kn_body *body, float factor) {
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_quad *v = &body->velocity[slot];
        *v = kn_quad_of(kn_add_scaled(kn_xyz(*v), pose_velocity(body, slot), factor), v->w);
    }
}

/* The nodes hold their departures, and get the pose added. The body's origin goes to the skeleton.
 */
static void land_on_pose(kn_body *body) {
    kn_rig_state *rig = body->rig;
    kn_vec center = {0};
    kn_shift(body->origin, rig->origin,
             kn_xyz(rig->moves[body->model->data.node_skins.at->bones[0]].column[3]));
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_vec place = skin_node(body, slot);
        kn_set(rig->from, slot, place);
        kn_set(rig->to, slot, place);
        place = kn_add(place, kn_xyz(body->position[slot]));
        body->position[slot] = kn_quad_of(place, body->position[slot].w);
        center = kn_add_scaled(center, place, kn_model_mass_share(body->model, slot));
    }
    kn_store(body->center, center);
    kn_pose_body(&(kn_stepper){{body}}, kn_body_time(body, 1));
    body->anchors_are_stale = rig->is_still = true;
    body->has_previous = false;
    body->has_relaxed = false;
}

void kn_reset_rig(kn_body *body) {
    kn_rig_state *rig = body->rig;
    rig->frame_count = 0;
    rig->seconds = body->seconds;
    rig->wants_cut = false;
    rig->spared_until = kn_body_time(body, 1);
    pose_skeleton(body, kn_body_time(body, 0));
    find_moves(body);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        body->position[slot] = (kn_quad){.w = body->position[slot].w};
        body->velocity[slot] = (kn_quad){0};
    }
    land_on_pose(body);
}

/* Each node's departure turns as its chief bone does. */
static void cut(kn_body *body) {
    kn_rig_state *rig = body->rig;
    for (uint32_t i = 0; i < body->model->data.bones.count; i++)
        rig->spare.bones[i] = kn_affine_between(&rig->spare.bones[i], &rig->posed.bones[i]);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        const kn_affine *turn = &rig->spare.bones[body->model->data.node_skins.at[slot].bones[0]];
        kn_quad *x = &body->position[slot], *v = &body->velocity[slot];
        kn_vec departure = kn_departure_of(body, slot),
               rate = kn_sub(kn_xyz(*v), pose_velocity(body, slot));
        *x = kn_quad_of(
            kn_scale(kn_unit(kn_map_vector(turn, departure), (kn_vec){0}), kn_length(departure)),
            x->w);
        *v = kn_quad_of(kn_scale(kn_unit(kn_map_vector(turn, rate), (kn_vec){0}), kn_length(rate)),
                        v->w);
    }
    land_on_pose(body);
}

void kn_restage_rig(kn_body *body) {
    pose_skeleton(body, kn_body_time(body, 0));
    find_moves(body);
    cut(body);
    body->rig->spared_until = kn_body_time(body, 1);
}

static void skin_nodes(const kn_body *body) {
    kn_rig_state *rig = body->rig;
    kn_vector_block *old = rig->from;
    rig->from = rig->to;
    rig->to = old;
    rig->seconds = body->seconds;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        kn_set(rig->to, slot, skin_node(body, slot));
}

void kn_animate(kn_body *body) {
    kn_rig_state *rig = body->rig;
    double now = kn_body_time(body, 0), next = kn_body_time(body, 1);
    rig->is_cut =
        rig->wants_cut || (!rig->frame_count && kn_clips_jump(&body->model->data, now, next));
    rig->wants_cut = false;
    /* The step may not be as long as was foreseen. */
    bool differs = pose_skeleton(body, next),
         is_spared = next <= rig->spared_until ||
                     (rig->is_still && now < rig->spared_until && body->seconds != rig->seconds);
    if (!differs && rig->is_still && !rig->is_cut) return;
    body->rest.still_steps = 0;
    find_moves(body);
    if (rig->is_cut) {
        cut(body);
        if (rig->spared_until < kn_body_time(body, 2)) rig->spared_until = kn_body_time(body, 2);
    } else {
        if (is_spared) add_pose_velocity(body, -1);
        skin_nodes(body);
        if (is_spared) add_pose_velocity(body, 1);
        rig->is_still = !differs;
    }
    if (rig->is_cut || is_spared) kn_body_kernels_for(body->isa)->measure_bounds(body);
}

/* How far a bone has turned against its parent, since the rest pose. */
static float joint_angle(const kn_body *body, uint32_t bone) {
    uint32_t parent = body->model->data.bones.at[bone].parent;
    kn_vec twist = {0};
    float trace = 0;
    for (int i = 0; i < 3; i++) {
        kn_vec own = kn_unit(kn_xyz(body->rig->moves[bone].column[i]), kn_axis(i)),
               base = parent == KN_NONE
                          ? kn_rotate_vec(body->spawned_as.rotation, kn_axis(i))
                          : kn_unit(kn_xyz(body->rig->moves[parent].column[i]), kn_axis(i));
        trace += kn_dot(base, own);
        twist = kn_add(twist, kn_cross(base, own));
    }
    return kn_angle_of(trace - 1, kn_length(twist));
}

float kn_flexion_of(const kn_body *body, uint32_t muscle) {
    const kn_model_data *data = &body->model->data;
    float factor = 1;
    for (uint32_t i = 0; i < data->flexors.count; i++) {
        const kn_stored_flexor *f = &data->flexors.at[i];
        if (f->muscle == muscle)
            factor *= kn_gain_at(f->angles, f->gains, joint_angle(body, f->bone));
    }
    return factor;
}
