/* Checks every count and index of a blob, and every value that decides a loop or an address.
 * Other floats may be nonsense, but then only the motion is. */
#include "blob.h"
#include "support.h"

#define REQUIRE(condition, problem)                                                                \
    do {                                                                                           \
        if (!(condition)) return problem;                                                          \
    } while (0)

static bool is_name(const char name[KN_NAME_SIZE]) {
    return name[KN_NAME_SIZE - 1] == '\0';
}

static bool is_time(double seconds) {
    return seconds >= 1e-6 && seconds <= 1e6;
}

static bool all_below(const void *indices, uint64_t count, uint32_t limit) {
    for (uint64_t i = 0; i < count; i++)
        if (((const uint32_t *)indices)[i] >= limit) return false;
    return true;
}

/* Whether `starts` cuts `rows` into one run for each block, with no link past `last_slot`. */
static bool links_fit(const uint32_t *starts, uint32_t blocks, const kn_link_row *rows,
                      uint32_t row_count, uint32_t last_slot) {
    for (uint32_t block = 0; block < blocks; block++)
        if (starts[block] > starts[block + 1]) return false;
    for (uint32_t row = 0; row < row_count; row++)
        for (int lane = 0; lane < KN_BLOCK; lane++) {
            uint32_t link = rows[row].link[lane];
            if (link % sizeof(kn_quad) != 0 || link / sizeof(kn_quad) > last_slot) return false;
        }
    return starts[blocks] == row_count;
}

static bool faces_fit(const kn_face_block *blocks, uint32_t count, uint32_t points) {
    for (uint32_t i = 0; i < count; i++)
        if (points == 0 || !links_fit((const uint32_t[]){3}, 0, blocks[i].corners, 3, points - 1))
            return false;
    return true;
}

static bool lies_in(uint32_t first, uint32_t count, uint32_t total) {
    return (uint64_t)first + count <= total;
}

static const char *check_colliders(const kn_scene_data *scene) {
    REQUIRE(scene->colliders.count <= KN_MAX_COLLIDERS && scene->gloves.count <= KN_MAX_GLOVES,
            "it has too many colliders or gloves");
    uint64_t blocks = 0;
    for (uint32_t i = 0; i < scene->colliders.count; i++) {
        const kn_stored_collider *c = &scene->colliders.at[i];
        REQUIRE(is_name(c->name) && c->shape <= KN_SHAPE_GROUND && c->pose_count > 0 &&
                    lies_in(c->first_pose, c->pose_count, scene->collider_poses.count),
                "a collider is impossible");
        REQUIRE(c->first_block == blocks &&
                    (c->triangle_count > 0) == (c->shape == KN_SHAPE_MESH) &&
                    lies_in(c->first_point, c->point_count, scene->collider_points.count) &&
                    lies_in(c->first_block, kn_blocks_for(c->triangle_count),
                            scene->collider_faces.count),
                "a collider's mesh is not there");
        REQUIRE(!c->triangle_count || faces_fit(scene->collider_faces.at + blocks,
                                                kn_blocks_for(c->triangle_count), c->point_count),
                "a collider's triangle names a point that is not there");
        blocks += kn_blocks_for(c->triangle_count);
    }
    REQUIRE(scene->events.count <= KN_MAX_EVENTS, "it has too many events");
    for (uint32_t i = 0; i < scene->events.count; i++) {
        const kn_stored_event *d = &scene->events.at[i];
        REQUIRE(d->kind <= KN_EVENT_CUT &&
                    lies_in(d->first_place, d->place_count, scene->drags.count),
                "a timed event is impossible");
    }
    return NULL;
}

static const char *check_gloves(const kn_scene_data *scene) {
    for (uint32_t i = 0; i < scene->gloves.count; i++) {
        const kn_stored_glove *glove = &scene->gloves.at[i];
        REQUIRE(is_name(glove->name) && is_name(glove->device + KN_NAME_SIZE),
                "a glove's name has no end");
        REQUIRE(glove->hand_count > 0 &&
                    (uint64_t)glove->first_hand + glove->hand_count <= scene->hands.count,
                "a glove has no hands");
    }
    for (uint32_t i = 0; i < scene->tendons.count; i++)
        REQUIRE(scene->tendons.at[i].glove < scene->gloves.count, "a muscle's glove is not there");
    return NULL;
}

const char *kn_check_scene(const kn_scene_data *scene) {
    REQUIRE(scene->scene.count == 1, "it has no scene");
    REQUIRE(scene->ground.count <= 1 && scene->water.count <= 1 && scene->wind.count <= 1,
            "it has two grounds, waters or winds");
    const kn_stored_scene *settings = scene->scene.at;
    REQUIRE(is_time(settings->step), "its step is impossible");
    REQUIRE(settings->duration >= 0 && settings->duration <= 1e9, "its duration is impossible");
    REQUIRE(kn_floats_within(settings->gravity, 3, 1e9), "its gravity is impossible");
    REQUIRE(settings->model_count <= scene->bodies.count, "it has more models than bodies");
    REQUIRE(!scene->ground.count || kn_within(scene->ground.at->height, KN_MAX_DISTANCE),
            "its ground is out of reach");
    REQUIRE(!scene->water.count || kn_within(scene->water.at->level, KN_MAX_DISTANCE),
            "its water is out of reach");
    for (uint32_t i = 0; i < scene->bodies.count; i++) {
        REQUIRE(is_name(scene->bodies.at[i].name), "a body's name has no end");
        REQUIRE(scene->bodies.at[i].model < settings->model_count, "a body has no model");
    }
    uint32_t text = scene->note_text.count;
    REQUIRE((!text || !scene->note_text.at[text - 1]) &&
                all_below(scene->notes.at, 2 * (uint64_t)scene->notes.count, text),
            "a note has no end");
    const char *problem = check_gloves(scene);
    return problem ? problem : check_colliders(scene);
}

static const char *check_cage(const kn_model_data *model) {
    uint32_t nodes = model->slots.count, blocks = kn_blocks_for(nodes);
    REQUIRE(model->cage.count == 1 && nodes > 0 && nodes <= KN_MAX_NODES, "a model has no cage");
    REQUIRE(kn_doubles_within(model->cage.at->center, 3, KN_MAX_DISTANCE),
            "a cage is out of reach");
    REQUIRE(model->nodes.count == blocks && model->regions.count == blocks &&
                model->ring_starts.count == blocks + 1 && model->fan_starts.count == blocks + 1 &&
                model->ring_offsets.count == model->rings.count,
            "a cage's sections disagree on its size");
    REQUIRE(all_below(model->slots.at, nodes, nodes), "a node has no slot");
    REQUIRE(all_below(model->tets.at, 4 * (uint64_t)model->tets.count, nodes) &&
                all_below(model->faces.at, 3 * (uint64_t)model->faces.count, nodes),
            "a tet or a face names a node that is not there");
    REQUIRE(links_fit(model->ring_starts.at, blocks, model->rings.at, model->rings.count,
                      blocks * KN_BLOCK) &&
                links_fit(model->fan_starts.at, blocks, model->fans.at, model->fans.count,
                          blocks * KN_BLOCK),
            "a node's neighbours are not there");
    REQUIRE(model->face_blocks.count == kn_blocks_for(model->faces.count) &&
                faces_fit(model->face_blocks.at, model->face_blocks.count, nodes),
            "a hull does not fit its cage");
    REQUIRE(!model->cutting.count ||
                (model->cutting.count == 1 && model->soft.count &&
                 !(model->keys.count | model->example_sets.count | model->weave.count) &&
                 model->cutting.at->more_nodes <= 16 * nodes + 32768 &&
                 model->cutting.at->more_vertices <=
                     16 * (uint64_t)model->colors.count + 256 * (uint64_t)nodes + (1 << 17)),
            "the room for cuts is impossible");
    return NULL;
}

static const char *check_factor(const kn_model_data *model) {
    uint64_t rows = 0, groups = 0, tiles = 0;
    for (uint32_t i = 0; i < model->panels.count; i++) {
        kn_panel panel = model->panels.at[i];
        rows += panel.size;
        REQUIRE(panel.own > 0 && panel.own <= panel.size && panel.size <= model->slots.count &&
                    rows <= model->panel_rows.count,
                "a panel of a factor is impossible");
        groups += kn_groups_in(panel);
        for (uint32_t group = 0; group < kn_groups_in(panel); group++)
            tiles += kn_tile_rows(panel) - kn_first_tile(group);
    }
    REQUIRE(rows == model->panel_rows.count && groups == model->column_groups.count &&
                tiles == model->tiles.count,
            "a factor's sections disagree on its size");
    REQUIRE(all_below(model->panel_rows.at, rows, model->slots.count),
            "a factor names a node that is not there");
    return NULL;
}

static const char *check_elastic(const kn_model_data *model) {
    uint32_t blocks = model->nodes.count, tet_blocks = model->tet_blocks.count;
    REQUIRE(model->elastic.at->iterations >= 1 &&
                model->elastic.at->iterations <= KN_MAX_ITERATIONS,
            "a material's iterations are impossible");
    REQUIRE(model->tets.count <= KN_MAX_TETS && tet_blocks == kn_blocks_for(model->tets.count) &&
                model->rest_inverses.count == tet_blocks &&
                model->tet_slots.count == model->tets.count &&
                model->elastic_nodes.count == blocks && model->star_starts.count == blocks + 1,
            "an elastic material does not fit its cage");
    REQUIRE(all_below(model->tet_slots.at, model->tets.count, model->tets.count),
            "a tet has no slot");
    for (uint32_t i = 0; i < tet_blocks; i++)
        REQUIRE(links_fit((const uint32_t[]){4}, 0, model->tet_blocks.at[i].corners, 4,
                          model->slots.count - 1),
                "a tet links to a node that is not there");
    REQUIRE(links_fit(model->star_starts.at, blocks, model->stars.at, model->stars.count,
                      4 * KN_BLOCK * tet_blocks),
            "a node's tets are not there");
    return check_factor(model);
}

static const char *check_modal(const kn_model_data *model) {
    uint64_t modes = model->modes.count, blocks = modes * model->nodes.count;
    REQUIRE(modes > 0 && modes <= KN_MAX_MODES && model->frequencies.count == modes &&
                model->mode_shapes.count == blocks &&
                (!model->mode_rotations.count || model->mode_rotations.count == blocks),
            "the modes do not fit their cage");
    REQUIRE(!model->keys.count && !model->muscles.count, "a modal body has direction");
    return NULL;
}

static const char *check_material(const kn_model_data *model) {
    REQUIRE((uint64_t)model->soft.count + model->elastic.count + model->modal.count == 1,
            "a model has no material, or two");
    REQUIRE(model->grip.count <= 1 &&
                model->grip_directions.count == model->grip.count * model->nodes.count,
            "a grip does not fit its cage");
    if (model->elastic.count) return check_elastic(model);
    if (model->modal.count) return check_modal(model);
    REQUIRE(model->soft.at->iterations >= 1 && model->soft.at->iterations <= KN_MAX_ITERATIONS,
            "a material's iterations are impossible");
    return NULL;
}

static bool is_period(double seconds) {
    return seconds == 0 || is_time(seconds);
}

static const char *check_timelines(const kn_model_data *model) {
    const kn_stored_key *keys = model->keys.at;
    REQUIRE(model->keyframes.count == (model->keys.count > 0) &&
                model->trajectory.count == (model->waypoints.count > 0),
            "a timeline has no keys");
    REQUIRE((!model->keyframes.count || is_period(model->keyframes.at->period)) &&
                (!model->trajectory.count || is_period(model->trajectory.at->period)),
            "a loop is impossible");
    REQUIRE(model->poses.count == (uint64_t)model->pose_progress.count * model->nodes.count,
            "the poses do not fit their cage");
    for (uint32_t i = 0; i < model->keys.count; i++)
        REQUIRE(keys[i].pose < model->pose_progress.count &&
                    (i == 0 || keys[i].pose > keys[i - 1].pose),
                "a key has no pose");
    return NULL;
}

static const char *check_direction(const kn_model_data *model) {
    uint32_t blocks = model->nodes.count, muscles = model->muscles.count;
    REQUIRE(!model->start.count || model->start.count == blocks, "a start does not fit its cage");
    REQUIRE(muscles <= KN_MAX_MUSCLES && model->graphs.count == muscles &&
                model->muscle_fields.count == muscles * blocks,
            "a muscle does not fit its cage");
    for (uint32_t i = 0; i < muscles; i++) {
        const kn_stored_muscle *muscle = &model->muscles.at[i];
        REQUIRE(is_name(muscle->name), "a muscle's name has no end");
        REQUIRE(is_time(muscle->period) && muscle->ease_in >= 0, "a muscle's timing is impossible");
    }
    for (uint32_t i = 0; i < model->pins.count; i++) {
        const kn_stored_pin *pin = &model->pins.at[i];
        REQUIRE(is_name(pin->name), "a pin's name has no end");
        REQUIRE((uint64_t)pin->first + pin->count <= model->pin_slots.count, "a pin has no nodes");
    }
    REQUIRE(all_below(model->pin_slots.at, model->pin_slots.count, model->slots.count),
            "a pin holds a node that is not there");
    return NULL;
}

static const char *check_surface(const kn_model_data *model) {
    uint32_t vertices = model->colors.count;
    REQUIRE(model->normals.count == kn_blocks_for(vertices) &&
                (model->puppet.count ? model->vertex_slots.count : model->embedding.count) ==
                    vertices,
            "a surface's sections disagree on its size");
    REQUIRE(all_below(model->triangles.at, 3 * (uint64_t)model->triangles.count, vertices),
            "a triangle names a vertex that is not there");
    for (uint32_t i = 0; i < model->embedding.count; i++)
        REQUIRE(all_below(model->embedding.at[i].nodes, 4, model->slots.count),
                "a vertex is embedded in a node that is not there");
    for (const kn_stored_probe *p = model->probes.at;
         p && p < model->probes.at + model->probes.count; p++)
        REQUIRE(is_name(p->name) && all_below(p->at.nodes, 4, model->slots.count),
                "a probe is impossible");
    REQUIRE(model->originals.count <= vertices &&
                all_below(model->originals.at, model->originals.count,
                          vertices - model->originals.count),
            "a vertex copies one that is not there");
    REQUIRE(!model->uvs.count || model->uvs.count == vertices, "the UVs do not fit their surface");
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
        REQUIRE(is_name(shading->name) && shading->alpha <= KN_ALPHA_BLEND &&
                    shading->first_triangle == end,
                "a shading is impossible");
        end += shading->triangle_count;
        for (int map = 0; map <= KN_MAP_EMISSION; map++)
            REQUIRE(is_texture(model, shading->maps[map]), "a texture is impossible");
    }
    REQUIRE(end == model->triangles.count, "the shadings do not fit their surface");
    for (uint32_t i = 0; i < model->images.count; i++) {
        kn_stored_image image = model->images.at[i];
        REQUIRE(image.size > 0 && (uint64_t)image.first + image.size <= model->image_bytes.count,
                "an image is not there");
    }
    return NULL;
}

/* Whether `starts` cuts `total` items into `count` runs of at least `least`. */
static bool runs_fit(const uint32_t *starts, uint32_t count, uint32_t total, uint32_t least) {
    for (uint32_t i = 0; i < count; i++)
        if ((uint64_t)starts[i] + least > starts[i + 1]) return false;
    return starts[count] == total;
}

static const char *check_handles(const kn_model_data *model) {
    const kn_stored_puppet *puppet = model->puppet.at;
    uint32_t count = model->handles.count;
    REQUIRE(count > 0 && count <= (puppet->sculpts ? KN_MAX_DENSE_HANDLES : KN_MAX_HANDLES) &&
                model->handle_order.count == count &&
                all_below(model->handle_order.at, count, count),
            "a puppet's handles are impossible");
    REQUIRE(puppet->track_count <= model->tracks.count, "a puppet's tracks are not there");
    for (const kn_stored_handle *h = model->handles.at; h < model->handles.at + count; h++)
        REQUIRE((h->track == KN_NONE || h->track < puppet->track_count) &&
                    h->joint < KN_JOINT_COUNT,
                "a handle follows nothing");
    for (uint32_t i = 0; i < model->actions.count; i++)
        REQUIRE(model->actions.at[i].action <= KN_ACTION_PRESS, "an event is impossible");
    REQUIRE(puppet->sculpts || (model->column_starts.count == count + 1 &&
                                model->entry_rows.count == model->entries.count &&
                                runs_fit(model->column_starts.at, count, model->entries.count, 1) &&
                                all_below(model->entry_rows.at, model->entries.count, count)),
            "a puppet's factor is impossible");
    REQUIRE(puppet->pair_count <= 2 * (uint64_t)model->entries.count,
            "a puppet's system is impossible");
    return NULL;
}

static const char *check_puppet(const kn_model_data *model) {
    uint32_t blocks = model->places.count, vertices = model->vertex_slots.count;
    REQUIRE(model->puppet.count == 1 && model->puppet.at->basis <= KN_BASIS_C4 &&
                kn_doubles_within(model->puppet.at->center, 3, KN_MAX_DISTANCE),
            "a puppet is impossible");
    REQUIRE(!(model->cage.count | model->slots.count | model->tets.count | model->faces.count |
              model->elastic.count | model->modal.count | model->weave.count |
              model->cutting.count | model->face_blocks.count | model->example_sets.count |
              model->muscles.count | model->pins.count),
            "a puppet has a cage");
    REQUIRE(blocks > 0 && blocks <= KN_MAX_NODES &&
                all_below(model->vertex_slots.at, vertices, blocks * KN_BLOCK) &&
                model->normal_groups.count == vertices &&
                all_below(model->normal_groups.at, vertices, model->group_normals.count),
            "a puppet's vertices are not there");
    REQUIRE(!model->weight_starts.count ||
                (model->weight_starts.count == blocks + 1 &&
                 model->weight_handles.count == model->weights.count &&
                 runs_fit(model->weight_starts.at, blocks, model->weights.count, 0) &&
                 all_below(model->weight_handles.at, model->weights.count, model->handles.count)),
            "a puppet's weights are impossible");
    return check_handles(model);
}

static const char *check_examples(const kn_model_data *model) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < model->example_sets.count; i++) {
        const kn_example_set *set = &model->example_sets.at[i];
        REQUIRE(is_name(set->name) && set->first == count && set->count > 0,
                "a set of examples is impossible");
        count += set->count;
    }
    REQUIRE(count <= KN_MAX_EXAMPLES && model->example_products.count == count * count &&
                model->example_regions.count == count * model->nodes.count &&
                model->example_tets.count == count * model->tet_blocks.count,
            "the examples do not fit their cage");
    return NULL;
}

static const char *check_weave(const kn_model_data *model) {
    uint32_t segments = model->segment_colors.count, yarns = model->yarn_starts.count - 1;
    REQUIRE(model->weave.count == 1 && model->weave.at->detail >= 1 &&
                model->weave.at->detail <= KN_MAX_DETAIL && !model->colors.count,
            "a weave is impossible");
    REQUIRE(model->yarn_starts.count > 1 && model->yarn_starts.at[0] == 0 &&
                segments <= KN_MAX_SEGMENTS &&
                runs_fit(model->yarn_starts.at, yarns, segments, 2) &&
                model->control_points.count == KN_RING * (3 * segments + yarns),
            "a weave's sections disagree on its size");
    for (uint32_t i = 0; i < model->control_points.count; i++)
        REQUIRE(model->control_points.at[i].tet < model->tets.count,
                "a control point lies in a tet that is not there");
    return NULL;
}

static const char *check_caged(const kn_model_data *model) {
    const char *problem = check_cage(model);
    if (!problem) problem = check_material(model);
    if (!problem) problem = check_direction(model);
    if (!problem) problem = check_examples(model);
    if (!problem && model->weave.count) problem = check_weave(model);
    return problem ? problem : check_timelines(model);
}

const char *kn_check_model(const kn_model_data *model) {
    const char *problem = model->puppet.count ? check_puppet(model) : check_caged(model);
    if (!problem) problem = check_surface(model);
    if (!problem) problem = check_shadings(model);
    return problem;
}
