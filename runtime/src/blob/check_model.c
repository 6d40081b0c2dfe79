/* Checks the sections that models of every material share. */
#include "blob/check.h"

static const char *check_cage(const kn_model_data *model) {
    uint32_t nodes = model->slots.count, blocks = kn_blocks_for(nodes);
    KN_REQUIRE(model->cage.count == 1 && nodes > 0 && nodes <= KN_MAX_NODES, "a model has no cage");
    KN_REQUIRE(kn_doubles_within(model->cage.at->center, 3, KN_MAX_DISTANCE),
               "a cage is out of reach");
    KN_REQUIRE(model->nodes.count == blocks && model->regions.count == blocks &&
                   model->ring_starts.count == blocks + 1 &&
                   model->fan_starts.count == blocks + 1 &&
                   model->ring_offsets.count == model->rings.count,
               "a cage's sections disagree on its size");
    KN_REQUIRE(kn_all_below(model->slots.at, nodes, nodes), "a node has no slot");
    KN_REQUIRE(kn_all_below(model->tets.at, 4 * (uint64_t)model->tets.count, nodes) &&
                   kn_all_below(model->faces.at, 3 * (uint64_t)model->faces.count, nodes),
               "a tet or a face names a node that is not there");
    KN_REQUIRE(kn_links_fit(model->ring_starts.at, blocks, model->rings.at, model->rings.count,
                            blocks * KN_BLOCK) &&
                   kn_links_fit(model->fan_starts.at, blocks, model->fans.at, model->fans.count,
                                blocks * KN_BLOCK),
               "a node's neighbours are not there");
    KN_REQUIRE(model->face_blocks.count == kn_blocks_for(model->faces.count) &&
                   kn_faces_fit(model->face_blocks.at, model->face_blocks.count, nodes),
               "the blocks of faces do not fit their cage");
    KN_REQUIRE(!model->cutting.count ||
                   (model->cutting.count == 1 &&
                    !(model->keys.count | model->example_sets.count | model->weave.count) &&
                    model->cutting.at->more_nodes <= 16 * nodes + 32768 &&
                    model->cutting.at->more_vertices <=
                        16 * (uint64_t)model->colors.count + 256 * (uint64_t)nodes + (1 << 17)),
               "the room for cuts is impossible");
    KN_REQUIRE(!model->tear_strains.count ||
                   (model->tear_strains.count == blocks && model->cutting.count),
               "the strains at which it tears do not fit its cage");
    return NULL;
}

static bool is_period(double seconds) {
    return seconds == 0 || kn_is_time(seconds);
}

static const char *check_timelines(const kn_model_data *model) {
    const kn_stored_key *keys = model->keys.at;
    KN_REQUIRE(model->keyframes.count == (model->keys.count > 0) &&
                   model->trajectory.count == (model->waypoints.count > 0),
               "a timeline has no keys");
    KN_REQUIRE((!model->keyframes.count || is_period(model->keyframes.at->period)) &&
                   (!model->trajectory.count || is_period(model->trajectory.at->period)),
               "a loop is impossible");
    KN_REQUIRE(model->poses.count == (uint64_t)model->pose_progress.count * model->nodes.count,
               "the poses do not fit their cage");
    for (uint32_t i = 0; i < model->keys.count; i++)
        KN_REQUIRE(keys[i].pose < model->pose_progress.count &&
                       (i == 0 || keys[i].pose > keys[i - 1].pose),
                   "a key has no pose");
    return NULL;
}

static const char *check_direction(const kn_model_data *model) {
    uint32_t blocks = model->nodes.count, muscles = model->muscles.count;
    KN_REQUIRE(model->grip.count <= 1 && model->grip_directions.count == model->grip.count * blocks,
               "a grip does not fit its cage");
    KN_REQUIRE(!model->start.count || model->start.count == blocks,
               "a start does not fit its cage");
    KN_REQUIRE(muscles <= KN_MAX_MUSCLES && model->graphs.count == muscles &&
                   model->muscle_fields.count == muscles * blocks,
               "a muscle does not fit its cage");
    for (uint32_t i = 0; i < muscles; i++) {
        const kn_stored_muscle *muscle = &model->muscles.at[i];
        KN_REQUIRE(kn_is_name(muscle->name), "a muscle's name has no end");
        KN_REQUIRE(kn_is_time(muscle->period) && muscle->ease_in >= 0,
                   "a muscle's timing is impossible");
    }
    for (uint32_t i = 0; i < model->pins.count; i++) {
        const kn_stored_pin *pin = &model->pins.at[i];
        KN_REQUIRE(kn_is_name(pin->name), "a pin's name has no end");
        KN_REQUIRE((uint64_t)pin->first + pin->count <= model->pin_slots.count,
                   "a pin has no nodes");
    }
    KN_REQUIRE(kn_all_below(model->pin_slots.at, model->pin_slots.count, model->slots.count),
               "a pin holds a node that is not there");
    return NULL;
}

static const char *check_gait(const kn_model_data *model) {
    const kn_stored_gait *gait = model->gait.at;
    uint32_t count = model->drives.count;
    if (!model->gait.count) return NULL;
    KN_REQUIRE(model->gait.count == 1 && kn_is_time(gait->period) && is_period(gait->route_period),
               "a gait's timing is impossible");
    KN_REQUIRE(count <= KN_MAX_MUSCLES &&
                   (gait->works_muscles ? count == model->muscles.count
                                        : model->gait_strains.count == count * model->nodes.count),
               "a gait's muscles do not fit its cage");
    KN_REQUIRE(!(model->modal.count | model->cutting.count | model->rig.count),
               "a gait has the wrong kind of body");
    return NULL;
}

static const char *check_gas(const kn_model_data *model) {
    KN_REQUIRE(!model->gas.count || (model->gas.count == 1 && model->gas_keys.count > 0 &&
                                     model->gas_walls.count == model->nodes.count),
               "a gas does not fit its cage");
    return NULL;
}

static const char *check_vertices(const kn_model_data *model, uint32_t placed) {
    uint32_t vertices = model->colors.count;
    KN_REQUIRE(model->normals.count == kn_blocks_for(vertices) && placed == vertices,
               "a surface's sections disagree on its size");
    KN_REQUIRE(kn_all_below(model->triangles.at, 3 * (uint64_t)model->triangles.count, vertices),
               "a triangle names a vertex that is not there");
    for (uint32_t i = 0; i < model->embedding.count; i++)
        KN_REQUIRE(kn_all_below(model->embedding.at[i].nodes, 4, model->slots.count),
                   "a vertex is embedded in a node that is not there");
    for (const kn_stored_probe *p = model->probes.at;
         p && p < model->probes.at + model->probes.count; p++)
        KN_REQUIRE(kn_is_name(p->name) && kn_all_below(p->at.nodes, 4, model->slots.count),
                   "a probe is impossible");
    KN_REQUIRE(model->originals.count <= vertices &&
                   kn_all_below(model->originals.at, model->originals.count,
                                vertices - model->originals.count),
               "a vertex copies one that is not there");
    KN_REQUIRE(!model->uvs.count || model->uvs.count == vertices,
               "the UVs do not fit their surface");
    return NULL;
}

static bool is_texture(const kn_model_data *model, kn_texture texture) {
    return (texture.image == KN_NONE ||
            (texture.image < model->images.count && model->uvs.count)) &&
           texture.wrap[0] <= KN_WRAP_MIRROR && texture.wrap[1] <= KN_WRAP_MIRROR;
}

static const char *check_shadings(const kn_model_data *model) {
    uint64_t end =
        model->shadings.count ? model->shadings.at->first_triangle : model->triangles.count;
    for (uint32_t i = 0; i < model->shadings.count; i++) {
        const kn_shading *shading = &model->shadings.at[i];
        KN_REQUIRE(kn_is_name(shading->name) && shading->alpha <= KN_ALPHA_BLEND &&
                       shading->first_triangle == end,
                   "a shading is impossible");
        end += shading->triangle_count;
        for (int map = 0; map <= KN_MAP_EMISSION; map++)
            KN_REQUIRE(is_texture(model, shading->maps[map]), "a texture is impossible");
    }
    KN_REQUIRE(end == model->triangles.count, "the shadings do not fit their surface");
    for (uint32_t i = 0; i < model->images.count; i++) {
        kn_stored_image image = model->images.at[i];
        KN_REQUIRE(image.size > 0 && (uint64_t)image.first + image.size <= model->image_bytes.count,
                   "an image is not there");
    }
    return NULL;
}

static const char *check_examples(const kn_model_data *model) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < model->example_sets.count; i++) {
        const kn_example_set *set = &model->example_sets.at[i];
        KN_REQUIRE(kn_is_name(set->name) && set->first == count && set->count > 0,
                   "a set of examples is impossible");
        count += set->count;
    }
    KN_REQUIRE(count <= KN_MAX_EXAMPLES && model->example_products.count == count * count &&
                   model->example_regions.count == count * model->nodes.count &&
                   model->example_tets.count == count * model->tet_blocks.count,
               "the examples do not fit their cage");
    return NULL;
}

static const char *check_weave(const kn_model_data *model) {
    uint32_t segments = model->segment_colors.count, yarns = model->yarn_starts.count - 1;
    KN_REQUIRE(model->weave.count == 1 && model->weave.at->detail >= 1 &&
                   model->weave.at->detail <= KN_MAX_DETAIL && !model->colors.count,
               "a weave is impossible");
    KN_REQUIRE(model->yarn_starts.count > 1 && model->yarn_starts.at[0] == 0 &&
                   segments <= KN_MAX_SEGMENTS &&
                   kn_runs_fit(model->yarn_starts.at, yarns, segments, 2) &&
                   model->control_points.count == KN_RING * (3 * segments + yarns),
               "a weave's sections disagree on its size");
    for (uint32_t i = 0; i < model->control_points.count; i++)
        KN_REQUIRE(model->control_points.at[i].tet <
                       (model->cloth.count ? model->faces.count : model->tets.count),
                   "a control point lies in a tet that is not there");
    return NULL;
}

static const char *check_stepping(const kn_model_data *model) {
    if (!model->stepping.count) return NULL;
    uint32_t count = model->stepping.at->substeps;
    KN_REQUIRE(
        model->stepping.count == 1 && count >= 1 && count <= KN_MAX_SUBSTEPS &&
            (!model->stepping.at->is_implicit || (model->elastic.count && !(count & (count - 1)))),
        "its substeps are impossible");
    return NULL;
}

const char *kn_check_cage(const kn_model_data *model) {
    const char *problem = check_cage(model);
    if (!problem) problem = check_stepping(model);
    if (!problem) problem = check_direction(model);
    if (!problem) problem = check_gait(model);
    if (!problem) problem = check_gas(model);
    if (!problem) problem = check_examples(model);
    if (!problem) problem = kn_check_rig(model);
    if (!problem && model->weave.count) problem = check_weave(model);
    return problem ? problem : check_timelines(model);
}

const char *kn_check_render_mesh(const kn_model_data *model, uint32_t placed) {
    const char *problem = check_vertices(model, placed);
    return problem ? problem : check_shadings(model);
}
