/* What a host can ask of a model. */
#include "base/vector.h"
#include "blob/blob.h"

static kn_rig_info describe_rig(const kn_model_data *data) {
    kn_rig_info rig = {data->bones.count,
                       data->binds.count,
                       data->morphs.count,
                       data->clips.count,
                       data->bones.at,
                       data->binds.at,
                       data->morphs.at,
                       data->clips.at,
                       data->skinned_vertices.at,
                       data->influences.at,
                       data->morph_offsets.at,
                       data->rig.at->frame,
                       KN_NONE};
    if (!data->cues.count) return rig;
    const kn_stored_cue *last = &data->cues.at[data->cues.count - 1];
    rig.last_clip = last->clip;
    rig.last_start = last->start;
    if (last->loops && last->speed > 0)
        rig.period = data->clips.at[last->clip].duration / last->speed;
    return rig;
}

static kn_vec rest_of(const kn_model_data *data, uint32_t node) {
    uint32_t slot = data->slots.at[node];
    return kn_get_lane(data->nodes.at[slot / KN_BLOCK].rest, slot);
}

/* From the point that its positive weights alone would give. */
static float overhang_of(const kn_model_data *data, const kn_embedding *e) {
    float inside = 0;
    kn_vec way = {0};
    for (int k = 0; k < 4; k++) inside += kn_max(e->weights[k], 0);
    for (int k = 0; k < 4; k++)
        way = kn_add_scaled(way, rest_of(data, e->nodes[k]),
                            e->weights[k] - kn_max(e->weights[k], 0) / inside);
    return kn_length(way);
}

/* A sheet is drawn as a smooth surface, which leaves its faces by up to an eighth of an edge. */
static float find_sheet_overhang(const kn_model_data *data) {
    float most = data->weave.count ? data->weave.at->thickness / 2 : 0;
    for (uint32_t i = 0; i < data->embedding.count; i++) {
        const kn_embedding *e = &data->embedding.at[i];
        kn_vec way = kn_get(data->places.at, i);
        for (int k = 0; k < 4; k++)
            way = kn_add_scaled(way, rest_of(data, e->nodes[k]), -e->weights[k]);
        most = kn_max(kn_length(way), most);
    }
    return most + data->cage.at->spacing / 8;
}

static float find_overhang(const kn_model_data *data) {
    if (data->cloth.count) return find_sheet_overhang(data);
    float most = 0;
    for (uint32_t i = 0; i < data->embedding.count; i++)
        most = kn_max(overhang_of(data, &data->embedding.at[i]), most);
    for (uint32_t i = 0; i < data->control_points.count && data->weave.count; i++) {
        const float *w = data->control_points.at[i].weights;
        kn_embedding e = {.weights = {1 - w[0] - w[1] - w[2], w[0], w[1], w[2]}};
        memcpy(e.nodes, &data->tets.at[data->control_points.at[i].tet], sizeof e.nodes);
        most = kn_max(overhang_of(data, &e), most);
    }
    return most;
}

void kn_model_finish(kn_model *model, double step) {
    const kn_model_data *data = &model->data;
    model->step = step;

    model->stepping = data->stepping.count ? *data->stepping.at
                                           : (kn_stored_stepping){1, data->elastic.count > 0, 1};
    model->touching_substeps = model->stepping.substeps;
    model->touching_stiffness = 1;
    model->spacing = data->cage.count ? data->cage.at->spacing : 0;
    model->center = data->cage.count ? data->cage.at->center : NULL;
    kn_model_set_block_count(model, data->nodes.count);
    model->info = (kn_model_info){
        .node_count = data->slots.count,
        .tet_count = data->tets.count,
        .face_count = data->faces.count,
        .vertex_count = data->colors.count,
        .triangle_count = data->triangles.count,
        .muscle_count = data->muscles.count,
        .pin_count = data->pins.count,
        .volume = data->cage.count ? data->cage.at->volume : 0,
        .mass = data->cage.count ? data->cage.at->mass : 0,
        .tets = (const uint32_t *)data->tets.at,
        .faces = (const uint32_t *)data->faces.at,
        .triangles = (const uint32_t *)data->triangles.at,
        .embedding = data->embedding.at,
        .colors = (const uint8_t *)data->colors.at,
        .uvs = data->uvs.count ? data->uvs.at->uv : NULL,
        .distinct_vertex_count = data->colors.count - data->originals.count,
        .originals = data->originals.at,
        .shading_count = data->shadings.count,
        .image_count = data->images.count,

        .example_set_count = data->example_sets.count,
        .is_cuttable = data->cutting.count > 0,
        .piece_count = 1,
        .has_gas = data->gas.count > 0,
        .can_tear = data->tear_strains.count > 0,
        .substeps = model->stepping.substeps,
        .is_implicit = model->stepping.is_implicit != 0,
        .young = model->stepping.young,
        .sag = model->stepping.sag,
        .cost = model->stepping.cost,
        .most_nodes = model->info.most_nodes,
        .most_vertices = model->info.most_vertices,
        .most_triangles = model->info.most_triangles,
    };
    model->overhang = data->cage.count ? find_overhang(data) : 0;
    if (data->rig.count) model->rig = describe_rig(data);
    for (uint32_t slot = 0; slot < data->slots.count; slot++)
        model->thickest_skin = kn_max(kn_model_skin(model, slot), model->thickest_skin);
    for (uint32_t i = 0; i < data->example_sets.count; i++)
        model->example_count += data->example_sets.at[i].count;
}

const kn_model_info *kn_model_describe(const kn_model *model) {
    return model ? &model->info : NULL;
}

const kn_shading *kn_model_shading(const kn_model *model, uint32_t shading) {
    return model && shading < model->info.shading_count ? &model->data.shadings.at[shading] : NULL;
}

const void *kn_model_image(const kn_model *model, uint32_t image, size_t *size) {
    if (!model || image >= model->info.image_count || !size) return NULL;
    *size = model->data.images.at[image].size;
    return model->data.image_bytes.at + model->data.images.at[image].first;
}

const char *kn_model_muscle_name(const kn_model *model, uint32_t muscle) {
    return model && muscle < model->info.muscle_count ? model->data.muscles.at[muscle].name : NULL;
}

const char *kn_model_pin_name(const kn_model *model, uint32_t pin) {
    return model && pin < model->info.pin_count ? model->data.pins.at[pin].name : NULL;
}

const char *kn_model_probe_name(const kn_model *model, uint32_t probe) {
    return model && probe < model->data.probes.count ? model->data.probes.at[probe].name : NULL;
}

static uint32_t find(const kn_model *model, const char *name_of(const kn_model *, uint32_t),
                     const char *name) {
    for (uint32_t i = 0; name && name_of(model, i); i++)
        if (kn_same_text(name_of(model, i), name)) return i;
    return KN_NONE;
}

uint32_t kn_model_find_muscle(const kn_model *model, const char *name) {
    return find(model, kn_model_muscle_name, name);
}

uint32_t kn_model_find_pin(const kn_model *model, const char *name) {
    return find(model, kn_model_pin_name, name);
}

uint32_t kn_model_find_probe(const kn_model *model, const char *name) {
    return find(model, kn_model_probe_name, name);
}

const char *kn_model_example_set_name(const kn_model *model, uint32_t set) {
    return model && set < model->info.example_set_count ? model->data.example_sets.at[set].name
                                                        : NULL;
}

uint32_t kn_model_find_example_set(const kn_model *model, const char *name) {
    return find(model, kn_model_example_set_name, name);
}

uint32_t kn_model_example_count(const kn_model *model, uint32_t set) {
    return kn_model_example_set_name(model, set) ? model->data.example_sets.at[set].count : 0;
}

kn_status kn_model_read_rest(const kn_model *model, void *places, size_t stride) {
    float place[3];
    if (!model || !places || !kn_settle_stride(&stride, sizeof place)) return KN_ERROR_ARGUMENT;
    for (uint32_t node = 0; node < model->info.node_count; node++) {
        uint32_t slot = model->data.slots.at[node];
        for (int i = 0; i < 3; i++)
            place[i] = (float)(model->data.cage.at->center[i] +
                               model->data.nodes.at[slot / KN_BLOCK].rest[i][slot % KN_BLOCK]);
        memcpy((char *)places + node * stride, place, sizeof place);
    }
    return KN_OK;
}

kn_status kn_model_read_field(const kn_model *model, uint32_t muscle, kn_field field, void *values,
                              size_t stride) {
    if (!kn_model_muscle_name(model, muscle) || (unsigned)field > KN_FIELD_PHASE || !values ||
        !kn_settle_stride(&stride, sizeof(float)))
        return KN_ERROR_ARGUMENT;
    for (uint32_t node = 0; node < model->info.node_count; node++) {
        uint32_t slot = model->data.slots.at[node];
        const kn_muscle_block *block = kn_model_muscle_block(model, muscle, slot);
        const float *fields[] = {block->depth, block->amplitude, block->phase};
        memcpy((char *)values + node * stride, &fields[field][slot % KN_BLOCK], sizeof(float));
    }
    return KN_OK;
}
