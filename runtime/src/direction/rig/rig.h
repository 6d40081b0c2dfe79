/* Poses a body's skeleton, by its clips or by its host. body/rig.h has the state. */
#ifndef KN_DIRECTION_RIG_RIG_H
#define KN_DIRECTION_RIG_RIG_H

#include "body/registry.h"
#include "body/rig.h"
#include "direction/rig/clips.h"

kn_rig_state *kn_lay_out_rig(kn_arena *from, const kn_model *model);
void kn_serialize_rig(kn_archive *t, kn_body *body);

/* Puts the nodes in the pose of frame 0. */
void kn_reset_rig(kn_body *body);

/* Before a step: poses the skeleton and skins the nodes, for the end of it. */
void kn_animate(kn_body *body);

/* Where its clips and its trajectory have put the centre of its rest shape. */
kn_pose kn_stage_now(const kn_body *body);

/* After `spawned_as` has moved: takes the skeleton there, and the flesh with it. */
void kn_restage_rig(kn_body *body);

/* After the body's origin has moved. */
void kn_shift_rig(kn_body *body, kn_vec shift);

/* The factor on a muscle's gain, by the joints that drive it. */
float kn_flexion_of(const kn_body *body, uint32_t muscle);

/* From a bone's frame to the world's less `origin`, which it sets, as its clips have it then. */
kn_affine kn_played_bone(const kn_body *body, double time, uint32_t bone, double origin[3]);

/* ---- Within this folder ---- */

/* Quads in a kn_skeleton. */
static inline size_t kn_skeleton_size(const kn_model *model) {
    return 4 * (size_t)model->data.bones.count + (model->data.morphs.count + 3) / 4;
}

/* From the rest frame less the cage's centre to the world's less `origin`, which it sets. */
kn_affine kn_stage_of(const kn_body *body, double time, const kn_playback *p, double origin[3]);

/* Makes all of its matrices relative to another place. */
void kn_move_rig_origin(kn_body *body, const double origin[3]);

/* Brings `skin` up to date with the drawn skeleton. */
void kn_refresh_skin(const kn_body *body);

void kn_sample_host_frames(const kn_body *body, double time, kn_skeleton result);

#endif
