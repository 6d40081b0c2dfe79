#include "geometry/asset/fbx.h"

#include "base/table.h"
#include "geometry/asset/fbx_clips.h"
#include "geometry/asset/pose.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* ---- Levels of detail ---- */

/* NO_INDEX if the name gives none. Also gives a hash of what is before it. */
static uint32_t level_in_name(const char *name, uint64_t *stem) {
    const char *suffix = strrchr(name, '_');
    char *end;
    if (!suffix || strncasecmp(suffix, "_LOD", 4) != 0 || !isdigit((unsigned char)suffix[4]))
        return NO_INDEX;
    uint32_t level = (uint32_t)strtoul(suffix + 4, &end, 10);
    *stem = hash_bytes(0, name, (size_t)(suffix - name));
    return *end ? NO_INDEX : level;
}

/* Hides all but the least of "Name_LOD0" and its like. */
static void hide_coarse_levels(asset *a) {
    table finest = {0};
    uint64_t stem = 0;
    for (asset_node *n = a->nodes.at; n < a->nodes.at + a->nodes.count; n++) {
        uint32_t level = level_in_name(n->name, &stem);
        if (level < table_find(&finest, stem)) *table_slot(a->memory, &finest, stem) = level;
    }
    for (asset_node *n = a->nodes.at; n < a->nodes.at + a->nodes.count; n++) {
        uint32_t level = level_in_name(n->name, &stem);
        if (level != NO_INDEX && level > table_find(&finest, stem)) n->is_hidden = true;
    }
}

/* ---- The tree ---- */

/* The geometric transform moves a model's mesh, and not its children. */
static const asset_transform *geometric_transform(arena *memory, const fbx_object *o) {
    affine place = affine_from_parts(fbx_vector(o, "GeometricTranslation", 0),
                                     quat_from_degrees(fbx_vector(o, "GeometricRotation", 0)),
                                     fbx_vector(o, "GeometricScaling", 1));
    asset_transform t = transform_from(&place);
    return arena_copy(memory, &t, 1, sizeof t);
}

/* False if it is too large, as it is when a model holds itself. */
static bool add_tree(asset *a, fbx_scene *s, fbx_object *o, uint32_t parent, int depth) {
    uint32_t own = a->nodes.count;
    if (depth > DEEPEST_ASSET_NODE || own == MOST_ASSET_NODES) return false;
    if (o->node == NO_INDEX) o->node = own;
    asset_node *node = add_asset_node(a, o->name, parent);
    bool is_coarse = parent != NO_INDEX && own > parent + 1 &&
                     is_fbx_object(s->models.at[parent].object, "Model", "LodGroup");
    node->is_hidden =
        is_coarse || fbx_number(o, "Visibility", 1) == 0 || fbx_number(o, "Show", 1) == 0;
    node->instances = geometric_transform(a->memory, o);
    node->instance_count = 1;
    PUSH(a->memory, s->models, read_fbx_model(a->memory, o, parent));
    fbx_object_list children = fbx_children(a->memory, ONLY(o), "Model", NULL);
    for (uint32_t i = 0; i < children.count; i++)
        if (!add_tree(a, s, children.at[i], own, depth + 1)) return false;
    return true;
}

static void pose_nodes(asset *a, fbx_model_list models) {
    place_fbx_models(models);
    for (uint32_t i = 0; i < models.count; i++) {
        float *matrix = NEW(a->memory, float, 16),
              *weights = NEW(a->memory, float, models.at[i].shape_count);
        store_columns(&models.at[i].local, matrix);
        weigh_fbx_shapes(&models.at[i], weights);
        a->nodes.at[i].transform.matrix = matrix;
        a->nodes.at[i].morph_weights = (numbers){weights, models.at[i].shape_count, 1};
    }
}

/* FBX's unit is in centimetres. A file whose axes make no sense is left as it lies. */
static void read_frame(asset *a, const fbx_object *settings) {
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    double unit = fbx_number(settings, "UnitScaleFactor", 1) / 100;
    if (unit > 0) a->unit = unit;
    int axes[3][3] = {{0}}, used = 0;
    for (int row = 0; row < 3; row++)
        for (int axis = 0; axis < 3; axis++) {
            if (fbx_number(settings, keys[row][0], row) != axis) continue;
            axes[row][axis] = fbx_number(settings, keys[row][1], 1) < 0 ? -1 : 1;
            used |= 1 << axis;
        }
    if (used == 7) memcpy(a->axes, axes, sizeof axes);
    else add_asset_warning(a, "its axes are not three different ones, so Y is taken as up");
}

bool read_fbx_scene(asset *a, const char *path, fbx_scene *scene, fault *error) {
    *scene = (fbx_scene){0};
    if (!open_fbx(a->memory, path, &scene->document, error)) return false;
    if (!add_tree(a, scene, scene->document.objects.at, NO_INDEX, 0))
        return FAIL(error, in_file(path),
                    "an object holds itself, or it has over %d objects or %d levels of them; "
                    "export it again",
                    MOST_ASSET_NODES, DEEPEST_ASSET_NODE);
    pose_nodes(a, scene->models);
    hide_coarse_levels(a);
    read_frame(a, &scene->document.settings);
    return read_fbx_clips(a, &scene->document, scene->models) ||
           FAIL(error, in_file(path),
                "its clips take over %d numbers; export fewer or shorter ones", MOST_CLIP_NUMBERS);
}

/* ---- Parts ---- */

static fbx_object *bone_of(arena *memory, fbx_object *cluster) {
    fbx_object_list bones = fbx_children(memory, ONLY(cluster), "Model", NULL);
    return bones.count && bones.at[0]->node != NO_INDEX ? bones.at[0] : NULL;
}

/* A cluster's Transform leads from its mesh's model to its bone. */
static bool bind_joint(asset *a, const asset_node *node, fbx_object_list clusters, const char *name,
                       uint32_t *bone, float *inverse_bind) {
    for (uint32_t i = 0; i < clusters.count; i++) {
        const fbx_object *found = bone_of(a->memory, clusters.at[i]);
        if (!found || strcmp(found->name, name) != 0) continue;
        fbx_array stored = read_fbx_array(a->memory, clusters.at[i]->record, "Transform");
        if (stored.count != 16) return false;
        for (int k = 0; k < 16; k++) inverse_bind[k] = as_float(stored.at[k]);
        affine to_bone = affine_from_columns(inverse_bind), geometric = affine_of(node->instances),
               whole = compose_affine(&to_bone, &geometric);
        store_columns(&whole, inverse_bind);
        *bone = found->node;
        return true;
    }
    return false;
}

static const asset_skin *bind_skin(asset *a, const asset_node *node, fbx_object *model,
                                   const asset_skin *named) {
    fbx_object_list meshes = fbx_children(a->memory, ONLY(model), "Geometry", "Mesh"),
                    skins = fbx_children(a->memory, meshes, "Deformer", "Skin"),
                    clusters = fbx_children(a->memory, skins, "Deformer", "Cluster");
    for (uint32_t i = 0; i < skins.count; i++) {
        bytes method = fbx_value_at(fbx_child(skins.at[i]->record, "SkinningType"), 0).data;
        if (is_text(method, "DualQuaternion") || is_text(method, "Blend"))
            add_asset_warning(a, "'%s' is skinned linearly, not by dual quaternions", node->name);
    }
    uint32_t count = named->joint_count, *nodes = NEW(a->memory, uint32_t, count);
    float *inverse_binds = NEW(a->memory, float, 16 * (size_t)count);
    for (size_t j = 0; j < count; j++)
        if (!bind_joint(a, node, clusters, named->names[j], &nodes[j], inverse_binds + 16 * j)) {
            add_asset_warning(a, "left out the skin of '%s', whose bone '%s' is missing",
                              node->name, named->names[j]);
            return NULL;
        }
    return arena_copy(a->memory, &(asset_skin){nodes, {inverse_binds, count, 16}, count}, 1,
                      sizeof *named);
}

static bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* Puts them in the order of the model's shapes. Assimp's order depends on its version, and so does
 * whether it names them by their channels. */
static const asset_primitive *order_targets(arena *memory, const fbx_model *m,
                                            const asset_primitive *from) {
    asset_primitive *p = arena_copy(memory, from, 1, sizeof *from);
    asset_target *to = NEW(memory, asset_target, m->shape_count);
    bool *is_taken = NEW(memory, bool, from->target_count);
    p->targets = to;
    p->target_count = m->shape_count;
    for (const fbx_blend *b = m->blends.at; b && b < m->blends.at + m->blends.count; b++)
        for (uint32_t shape = 0; shape < b->shapes.count; shape++, to++) {
            const char *name = b->shapes.at[shape]->name;
            uint32_t i = 0;
            while (i < from->target_count &&
                   (is_taken[i] || !(ends_with(from->targets[i].name, name) ||
                                     ends_with(from->targets[i].name, b->channel->name))))
                i++;
            if (i < from->target_count) {
                *to = from->targets[i];
                is_taken[i] = true;
            }
            to->name = b->shapes.count > 1 ? name : b->channel->name;
        }
    return p;
}

/* Assimp's nodes are in the same order. It adds some for pivots, leaves out effectors, and numbers
 * names that repeat. */
void add_fbx_parts(asset *a, const fbx_scene *scene, const asset *meshes) {
    const asset_node *from = meshes->nodes.at + 1, *end = meshes->nodes.at + meshes->nodes.count;
    for (uint32_t i = 1; i < a->nodes.count; i++) {
        asset_node *node = &a->nodes.at[i];
        while (from < end && strstr(from->name, "$AssimpFbx$")) from++;
        if (from == end || strncmp(from->name, node->name, strlen(node->name)) != 0) continue;
        asset_part *parts = NEW(a->memory, asset_part, from->part_count);
        for (uint32_t k = 0; k < from->part_count; k++) {
            const fbx_model *m = &scene->models.at[i];
            const asset_skin *skin = from->parts[k].skin;
            parts[k] = (asset_part){order_targets(a->memory, m, from->parts[k].primitive),
                                    skin ? bind_skin(a, node, m->object, skin) : NULL};
        }
        node->name = from->name;
        node->parts = parts;
        node->part_count = from++->part_count;
    }
    for (; from < end; from++)
        if (from->part_count)
            add_asset_warning(a, "left out '%s', which has no place among its objects", from->name);
    a->materials = meshes->materials;
    a->images = meshes->images;
}
