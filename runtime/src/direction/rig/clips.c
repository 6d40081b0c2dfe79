#include "direction/rig/clips.h"

/* The cosine of the angle between two quaternions, past which a chord is within 1e-7 of their arc.
 */
#define NEARLY_ONE 0.9999f
#define MOST_LAPS 1e15

/* ---- Tracks ---- */

/* Halves the arc until a straight line will do, which needs no sine. */
static void slerp(const float from[4], const float to[4], float share, float result[4]) {
    float ends[2][4], cosine = 0;
    for (int i = 0; i < 4; i++) cosine += from[i] * to[i];
    for (int i = 0; i < 4; i++) {
        ends[0][i] = from[i];
        ends[1][i] = cosine < 0 ? -to[i] : to[i];
    }
    cosine = kn_abs(cosine);
    while (cosine < NEARLY_ONE) {
        cosine = kn_sqrtf((1 + cosine) / 2);
        float *dropped = ends[share < 0.5f];
        for (int i = 0; i < 4; i++) dropped[i] = (ends[0][i] + ends[1][i]) / (2 * cosine);
        share = share < 0.5f ? 2 * share : 2 * share - 1;
    }
    for (int i = 0; i < 4; i++) result[i] = ends[0][i] + share * (ends[1][i] - ends[0][i]);
}

/* Four numbers are a rotation. */
static void mix_values(const float *from, const float *to, float share, size_t width,
                       float *result) {
    if (width == 4) slerp(from, to, share, result);
    for (size_t i = 0; i < width && width != 4; i++)
        result[i] = from[i] + share * (to[i] - from[i]);
}

static uint32_t find_key(const float *times, uint32_t count, float time) {
    uint32_t low = 0;
    for (uint32_t high = count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(times[middle] <= time ? &low : &high) = middle;
    }
    return low;
}

/* Leaves `value` as it is if there are no keys. */
static void sample_track(const kn_model_data *data, kn_playhead head, uint32_t index, size_t width,
                         float *value) {
    const kn_stored_track *track = head.tracks ? &head.tracks[index] : NULL;
    if (!track || !track->key_count) return;
    const float *times = data->key_numbers.at + track->first_time;
    uint32_t key = find_key(times, track->key_count, head.time);
    bool is_cubic = track->interpolation == KN_KEYS_CUBIC;
    const float *from =
        data->key_numbers.at + track->first_value + (is_cubic ? 3 * key + 1 : key) * width;
    if (key + 1 == track->key_count || !(head.time > times[key]) ||
        track->interpolation == KN_KEYS_STEP) {
        memcpy(value, from, width * sizeof *value);
        return;
    }
    float span = times[key + 1] - times[key], t = (head.time - times[key]) / span;
    if (!is_cubic) mix_values(from, from + width, t, width, value);
    for (size_t i = 0; i < width && is_cubic; i++) {
        float out = span * from[width + i], in = span * from[2 * width + i],
              rise = from[3 * width + i] - from[i];
        value[i] = from[i] + t * (out + t * (3 * rise - 2 * out - in + t * (out + in - 2 * rise)));
    }
}

/* `value` is the saved one, and becomes that of the moment. */
static void play_track(const kn_model_data *data, const kn_playback *p, uint32_t index,
                       size_t width, float *value) {
    float fading[4];
    memcpy(fading, value, width * sizeof *value);
    sample_track(data, p->now, index, width, value);
    if (width == 4) kn_normalize_rotation(value);
    if (!(p->fading_share > 0)) return;
    sample_track(data, p->fading, index, width, fading);
    if (width == 4) kn_normalize_rotation(fading);
    mix_values(value, fading, p->fading_share, width, value);
    if (width == 4) kn_normalize_rotation(value);
}

kn_affine kn_local_bone(const kn_model_data *data, const kn_playback *p, uint32_t bone) {
    kn_transform t = data->bones.at[bone].rest;
    play_track(data, p, KN_BONE_TRACKS * bone, 3, t.translation);
    play_track(data, p, KN_BONE_TRACKS * bone + 1, 4, t.rotation);
    play_track(data, p, KN_BONE_TRACKS * bone + 2, 3, t.scale);
    kn_affine local = kn_affine_from(&t);
    if (data->bones.at[bone].parent != KN_NONE) return local;
    kn_affine frame = kn_affine_of(data->rig.at->frame);
    kn_shift_affine(&frame, kn_between(data->cage.at->center, (const double[3]){0}));
    return kn_compose_affine(&frame, &local);
}

kn_affine kn_whole_bone(const kn_model_data *data, const kn_playback *p, uint32_t bone) {
    kn_affine whole = kn_local_bone(data, p, bone);
    while ((bone = data->bones.at[bone].parent) != KN_NONE) {
        kn_affine parent = kn_local_bone(data, p, bone);
        whole = kn_compose_affine(&parent, &whole);
    }
    return whole;
}

float kn_morph_weight(const kn_model_data *data, const kn_playback *p, uint32_t morph) {
    float weight = data->morphs.at[morph].weight;
    play_track(data, p, KN_BONE_TRACKS * data->bones.count + morph, 1, &weight);
    return weight;
}

/* ---- Cues ---- */

static const kn_stored_cue *find_cue(const kn_model_data *data, double time) {
    const kn_stored_cue *cue = data->cues.at;
    while (cue + 1 < data->cues.at + data->cues.count && cue[1].start <= time) cue++;
    return cue;
}

/* How many times it has been through its clip, with any fraction. */
static double laps_of(const kn_model_data *data, const kn_stored_cue *cue, double time) {
    double laps = (time - cue->start) * cue->speed / data->clips.at[cue->clip].duration;
    if (!kn_within(laps, MOST_LAPS)) return 0;
    return cue->loops ? laps : laps < 0 ? 0 : laps < 1 ? laps : 1;
}

static double whole_laps(const kn_model_data *data, const kn_stored_cue *cue, double time) {
    double laps = laps_of(data, cue, time);
    return cue->loops ? laps - kn_fraction(laps) : 0;
}

static kn_playhead play_cue(const kn_model_data *data, const kn_stored_cue *cue, double time,
                            double share, double travel[3]) {
    const kn_clip *clip = &data->clips.at[cue->clip];
    double whole = whole_laps(data, cue, time);
    for (int i = 0; i < 3; i++) travel[i] += share * (cue->shift[i] + whole * cue->stride[i]);
    return (kn_playhead){data->clip_tracks.at + cue->first_track,
                         (float)((laps_of(data, cue, time) - whole) * clip->duration)};
}

static double fading_share(const kn_model_data *data, const kn_stored_cue *cue, double time) {
    if (cue == data->cues.at || !(time < cue->start + cue->fade)) return 0;
    double t = 1 - (time - cue->start) / cue->fade;
    return t * t * (3 - 2 * t);
}

kn_playback kn_playback_at(const kn_model_data *data, double time) {
    kn_playback p = {0};
    if (!data->cues.count) return p;
    const kn_stored_cue *cue = find_cue(data, time);
    double share = fading_share(data, cue, time);
    p.now = play_cue(data, cue, time, 1 - share, p.travel);
    if (share > 0) p.fading = play_cue(data, cue - 1, time, share, p.travel);
    p.fading_share = (float)share;
    return p;
}

static bool wraps(const kn_model_data *data, const kn_stored_cue *cue, double from, double to) {
    return cue->has_seam &&
           !kn_within(whole_laps(data, cue, to) - whole_laps(data, cue, from), 0.5);
}

bool kn_clips_jump(const kn_model_data *data, double from, double to) {
    if (!data->cues.count) return false;
    const kn_stored_cue *cue = find_cue(data, to);
    bool is_new = cue != find_cue(data, from);
    if (fading_share(data, cue, to) > 0)
        return wraps(data, cue - 1, from, to) || (!is_new && wraps(data, cue, from, to));
    return is_new || wraps(data, cue, from, to);
}
