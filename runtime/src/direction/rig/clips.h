/* Plays a model's clips. Its pose is a function of time alone. */
#ifndef KN_DIRECTION_RIG_CLIPS_H
#define KN_DIRECTION_RIG_CLIPS_H

#include "base/transform.h"
#include "blob/format.h"

/* A moment in one clip. With no tracks, it is the pose that the file was saved in. */
typedef struct kn_playhead {
    const kn_stored_track *tracks;
    float time;
} kn_playhead;

typedef struct kn_playback {
    kn_playhead now, fading;
    float fading_share;
    double travel[3]; /* m in the rest frame: how far root motion has carried it */
} kn_playback;

kn_playback kn_playback_at(const kn_model_data *data, double time);

/* Whether the pose jumps after one time and by another. */
bool kn_clips_jump(const kn_model_data *data, double from, double to);

/* From a bone's frame to its parent's, or for a root to the rest frame less the cage's centre. */
kn_affine kn_local_bone(const kn_model_data *data, const kn_playback *p, uint32_t bone);

/* The same through all of its parents. */
kn_affine kn_whole_bone(const kn_model_data *data, const kn_playback *p, uint32_t bone);

float kn_morph_weight(const kn_model_data *data, const kn_playback *p, uint32_t morph);

#endif
