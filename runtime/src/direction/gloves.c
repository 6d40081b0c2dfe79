/* A world's hands, and the muscles that they pull. */
#include "direction/direction.h"

const kn_glove_info *kn_blob_glove(const kn_blob *blob, uint32_t glove) {
    return blob && glove < blob->info.glove_count ? &blob->gloves[glove].info : NULL;
}

kn_status kn_world_set_hand(kn_world *world, uint32_t glove, const kn_hand *hand) {
    if (!kn_world_hand(world, glove)) return KN_ERROR_ARGUMENT;
    for (int i = 0; hand && i < KN_JOINT_COUNT; i++)
        if (!kn_floats_within(hand->joints[i], 3, KN_MAX_DISTANCE) ||
            !kn_within(hand->angles[i], 1e3))
            return KN_ERROR_ARGUMENT;
    world->gloves[glove].is_hosted = hand != NULL;
    if (!hand) return KN_OK;
    world->gloves[glove].hand = *hand;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_body *body = kn_body_at(world, i);
        if (body && kn_material_of(body)->take_hands) kn_material_of(body)->take_hands(body);
    }
    return KN_OK;
}

const kn_hand *kn_world_hand(const kn_world *world, uint32_t glove) {
    return world && glove < world->blob->info.glove_count ? &world->gloves[glove].hand : NULL;
}

static void pull_tendon(kn_world *world, const kn_stored_tendon *tendon) {
    const float *angles = world->gloves[tendon->glove].hand.angles;
    float sum = 0, count = 0;
    for (int i = 0; i < KN_SENSOR_COUNT; i++)
        if (tendon->sensors >> i & 1) {
            sum += angles[i];
            count++;
        }
    kn_body_set_muscle_gain(world, kn_world_scene_body(world, tendon->body), tendon->muscle,
                            kn_gain_at(tendon->angles, tendon->gains, sum / count));
}

static void play_take(const kn_hand *take, kn_samples at, kn_hand *hand) {
    *hand = take[at.first];
    for (int i = 0; i < KN_JOINT_COUNT && at.share > 0; i++) {
        kn_store(hand->joints[i], kn_mix(kn_vec_of(hand->joints[i]),
                                         kn_vec_of(take[at.second].joints[i]), at.share));
        hand->angles[i] += at.share * (take[at.second].angles[i] - hand->angles[i]);
    }
}

void kn_world_move_gloves(kn_world *world, double step) {
    const kn_scene_data *data = &world->blob->data;
    for (uint32_t i = 0; i < data->gloves.count; i++) {
        const kn_stored_glove *glove = &data->gloves.at[i];
        if (!world->gloves[i].is_hosted)
            play_take(data->hands.at + glove->first_hand,
                      kn_samples_at(step, glove->hand_count, false), &world->gloves[i].hand);
    }
    for (uint32_t i = 0; i < data->tendons.count; i++) pull_tendon(world, &data->tendons.at[i]);
}
