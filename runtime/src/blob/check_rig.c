/* Checks a model's skeleton, its skin and its clips. */
#include "blob/check.h"

static const char *check_skeleton(const kn_model_data *model) {
    uint32_t count = model->bones.count;
    KN_REQUIRE(model->rig.count == 1 && count > 0 && count <= KN_MAX_BONES &&
                   model->bone_inverses.count == count && model->morphs.count <= KN_MAX_MORPHS,
               "a skeleton is impossible");
    KN_REQUIRE((model->soft.count || (model->stepping.count && !model->stepping.at->is_implicit)) &&
                   !(model->keys.count | model->cutting.count | model->weave.count),
               "a skeleton has the wrong kind of body");
    for (uint32_t i = 0; i < count; i++) {
        const kn_bone *bone = &model->bones.at[i];
        KN_REQUIRE(kn_is_name(bone->name) && (bone->parent < i || bone->parent == KN_NONE),
                   "a bone is impossible");
    }
    for (uint32_t i = 0; i < model->morphs.count; i++)
        KN_REQUIRE(kn_is_name(model->morphs.at[i].name), "a morph target's name has no end");
    for (uint32_t i = 0; i < model->flexors.count; i++)
        KN_REQUIRE(model->flexors.at[i].bone < count, "a muscle's joint is not there");
    return NULL;
}

static const char *check_skin(const kn_model_data *model) {
    KN_REQUIRE(model->skinned_vertices.count == model->colors.count &&
                   model->node_skins.count == model->slots.count && model->follow.count &&
                   model->node_morphs.count == (uint64_t)model->morphs.count * model->nodes.count,
               "a skin's sections disagree on its size");
    for (uint32_t i = 0; i < model->binds.count; i++)
        KN_REQUIRE(model->binds.at[i].bone < model->bones.count, "a skin's bone is not there");
    for (uint32_t i = 0; i < model->node_skins.count; i++)
        KN_REQUIRE(kn_all_below(model->node_skins.at[i].bones, 4, model->bones.count),
                   "a node's bone is not there");
    for (uint32_t i = 0; i < model->influences.count; i++)
        KN_REQUIRE(model->influences.at[i].bind < model->binds.count, "a skin's bind is not there");
    for (uint32_t i = 0; i < model->morph_offsets.count; i++)
        KN_REQUIRE(model->morph_offsets.at[i].morph < model->morphs.count,
                   "a vertex's morph target is not there");
    for (uint32_t i = 0; i < model->skinned_vertices.count; i++) {
        const kn_skinned_vertex *v = &model->skinned_vertices.at[i];
        KN_REQUIRE(kn_lies_in(v->first_influence, v->influence_count, model->influences.count) &&
                       kn_lies_in(v->first_offset, v->offset_count, model->morph_offsets.count),
                   "a vertex's weights are not there");
    }
    return NULL;
}

static bool track_fits(const kn_model_data *model, const kn_stored_track *track, uint64_t width) {
    uint64_t values = width * track->key_count * (track->interpolation == KN_KEYS_CUBIC ? 3 : 1);
    return kn_lies_in(track->first_time, track->key_count, model->key_numbers.count) &&
           track->first_value + values <= model->key_numbers.count;
}

static const char *check_clips(const kn_model_data *model) {
    uint32_t of_bones = KN_BONE_TRACKS * model->bones.count, each = of_bones + model->morphs.count;
    KN_REQUIRE(model->cues.count <= KN_MAX_CUES && model->clip_tracks.count % each == 0,
               "its clips are impossible");
    for (uint32_t i = 0; i < model->clips.count; i++)
        KN_REQUIRE(kn_is_name(model->clips.at[i].name), "a clip's name has no end");
    for (uint32_t i = 0; i < model->cues.count; i++) {
        const kn_stored_cue *cue = &model->cues.at[i];
        KN_REQUIRE(cue->clip < model->clips.count && cue->first_track % each == 0 &&
                       cue->first_track < model->clip_tracks.count,
                   "a clip that is played is not there");
    }
    for (uint32_t i = 0; i < model->clip_tracks.count; i++) {
        uint32_t index = i % each;
        KN_REQUIRE(track_fits(model, &model->clip_tracks.at[i],
                              index >= of_bones             ? 1
                              : index % KN_BONE_TRACKS == 1 ? 4
                                                            : 3),
                   "a clip's keys are not there");
    }
    return NULL;
}

const char *kn_check_rig(const kn_model_data *model) {
    KN_REQUIRE(!model->follow.count || model->follow.count == model->nodes.count,
               "how it follows does not fit its cage");
    if (!(model->rig.count | model->bones.count | model->flexors.count)) return NULL;
    const char *problem = check_skeleton(model);
    if (!problem) problem = check_skin(model);
    return problem ? problem : check_clips(model);
}
