/* A model at another size, with the same density and the same sag. Its sections that have a length
 * or a mass in them are copied and scaled, and the rest are the blob's. Its stiffness follows from
 * the body's `quickness`. */
#include "world/world.h"

/* A section, and a run of numbers in each of its elements that goes with a power of the size. */
typedef struct rule {
    uint16_t section, element_size; /* the first is an offset in kn_model_data */
    uint16_t offset, size;
    uint8_t number_size;
    int8_t half_powers;
} rule;

#define RULE(name, element, offset, size, number, power)                                           \
    {                                                                                              \
        offsetof(kn_model_data, name), sizeof(element), offset, size, sizeof(number),              \
            (int8_t)(2 * (power))                                                                  \
    }
#define MEMBER(name, element, member, number, power)                                               \
    RULE(name, element, offsetof(element, member), sizeof(((element *)0)->member), number, power)
#define WHOLE(name, element, number, power) RULE(name, element, 0, sizeof(element), number, power)

/* Those of one section are together. */
static const rule rules[] = {
    MEMBER(cage, kn_stored_cage, center, double, 1),
    MEMBER(cage, kn_stored_cage, volume, double, 3),
    MEMBER(cage, kn_stored_cage, mass, double, 3),
    MEMBER(cage, kn_stored_cage, radius, float, 1),
    MEMBER(cage, kn_stored_cage, spacing, float, 1),
    MEMBER(nodes, kn_node_block, rest, float, 1),
    MEMBER(nodes, kn_node_block, inverse_mass, float, -3),
    MEMBER(nodes, kn_node_block, volume, float, 3),
    MEMBER(nodes, kn_node_block, thickness, float, 1),
    MEMBER(nodes, kn_node_block, skin, float, 1),
    MEMBER(regions, kn_region_block, center, float, 1),
    WHOLE(ring_offsets, kn_vector_block, float, -1),
    MEMBER(stepping, kn_stored_stepping, young, float, 1),
    MEMBER(elastic, kn_stored_elastic, total_mu, float, 2),
    MEMBER(tet_blocks, kn_tet_block, mu, float, 2),
    MEMBER(tet_blocks, kn_tet_block, lambda, float, 2),
    WHOLE(rest_inverses, kn_matrix_block, float, -1),
    MEMBER(cloth, kn_stored_cloth, area, double, 2),
    MEMBER(cloth, kn_stored_cloth, stiffness, float, 2),
    MEMBER(cloth, kn_stored_cloth, bending, float, 4),
    MEMBER(cloth, kn_stored_cloth, sharpest, float, -2),
    MEMBER(gas, kn_stored_gas, volume, double, 3),
    MEMBER(modal, kn_stored_modal, inertia, float, 5),
    MEMBER(modal, kn_stored_modal, start_shift, float, 1),
    MEMBER(modes, kn_stored_mode, inverse_mass, double, -3),
    MEMBER(modes, kn_stored_mode, start, double, 1),
    MEMBER(modes, kn_stored_mode, by_rotation, float, 1),
    WHOLE(frequencies, double, double, -0.5),
    WHOLE(mode_rotations, kn_vector_block, float, -1),
    MEMBER(weave, kn_stored_weave, thickness, float, 1),
    WHOLE(start, kn_vector_block, float, 1),
    WHOLE(poses, kn_vector_block, float, 1),
    RULE(waypoints, kn_waypoint, offsetof(kn_waypoint, value), sizeof(double[3]), double, 1),
    RULE(waypoints, kn_waypoint, offsetof(kn_waypoint, slope), sizeof(double[3]), double, 1),
    MEMBER(gait, kn_stored_gait, period, double, 0.5),
    MEMBER(gait, kn_stored_gait, within, float, 1),
    MEMBER(follow, kn_follow_block, reach, float, 1),
    WHOLE(rig, kn_stored_rig, float, 1), /* a matrix's last row is ignored */
    RULE(bone_inverses, kn_bone_inverse, 0, sizeof(float[12]), float, -1),
    WHOLE(node_morphs, kn_vector_block, float, 1),
    MEMBER(cues, kn_stored_cue, shift, double, 1),
    MEMBER(cues, kn_stored_cue, stride, double, 1),
    MEMBER(puppet, kn_stored_puppet, center, double, 1),
    WHOLE(places, kn_vector_block, float, 1),
    MEMBER(handles, kn_stored_handle, start, float, 1),
    MEMBER(handles, kn_stored_handle, radius, float, 1),
    WHOLE(tracks, kn_place, float, 1),
};

typedef struct section {
    char *at;
    uint32_t count;
} section;

static void apply_rule(const rule *r, section copy, double scale) {
    double factor = r->half_powers % 2 ? kn_sqrt(scale) : 1;
    for (int i = r->half_powers - (r->half_powers & 1); i != 0; i += i > 0 ? -2 : 2)
        factor = i > 0 ? factor * scale : factor / scale;
    for (size_t i = 0; i < copy.count; i++) {
        void *numbers = copy.at + i * r->element_size + r->offset;
        for (int k = 0; k < r->size / r->number_size; k++)
            if (r->number_size == sizeof(float)) ((float *)numbers)[k] *= (float)factor;
            else ((double *)numbers)[k] *= factor;
    }
}

static void describe(kn_model *model, double scale) {
    const kn_model_data *data = &model->data;
    model->is_scaled = true;
    model->center = data->cage.count ? data->cage.at->center : data->puppet.at->center;
    model->spacing *= (float)scale;
    model->thickest_skin *= (float)scale;
    model->overhang *= (float)scale;
    model->weave.thickness *= (float)scale;
    model->info.volume *= scale * scale * scale;
    model->info.mass *= scale * scale * scale;
    model->info.young *= (float)scale;
    if (model->material->has_free_nodes) {
        model->info.substeps = 1 + (uint32_t)(model->info.substeps / kn_sqrt(scale) * (1 - 1e-6));
        model->info.cost *= (float)model->info.substeps / (float)model->stepping.substeps;
    }
    model->info.frequencies = data->frequencies.at;
    if (data->weave.count) model->info.weave = &model->weave;
    if (data->rig.count) model->rig.frame = data->rig.at->frame;
}

const kn_model *kn_lay_out_scaled_model(kn_arena *from, const kn_model *model, double scale) {
    kn_model *scaled = kn_arena_take(from, 1, sizeof *scaled);
    if (scaled) *scaled = *model;
    section copy = {0};
    for (const rule *r = rules; r < rules + sizeof rules / sizeof *rules; r++) {
        if (r == rules || r->section != r[-1].section) {
            memcpy(&copy, (const char *)&model->data + r->section, sizeof copy);
            const char *original = copy.at;
            copy.at = kn_arena_take(from, copy.count, r->element_size);
            if (!scaled || !copy.count) continue;
            memcpy(copy.at, original, (size_t)copy.count * r->element_size);
            memcpy((char *)&scaled->data + r->section, &copy, sizeof copy);
        }
        if (scaled) apply_rule(r, copy, scale);
    }
    if (scaled) describe(scaled, scale);
    return scaled;
}
