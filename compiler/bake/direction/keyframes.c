/* Keyframes: rest shapes in time, and the shapes between them. */
#include "bake/direction/direction.h"
#include "bake/direction/interpolation.h"
#include "bake/direction/trajectory.h"
#include "bake/poses/poses.h"
#include "base/progress.h"

#include <string.h>

#define MOST_POSE_BYTES 2e9

typedef struct reel {
    model *model;
    const value *declared;
    in_between_list shapes;
    LIST(kn_stored_key) keys;
} reel;

/* `key` is null for the rest shape. */
static bool add_key(reel *r, double time, const value *key, const char *name) {
    model *m = r->model;
    const value *pose = key ? field(key, "pose") : NULL;
    vec *places =
        pose ? find_rest_pose(m, pose, name)
             : arena_copy(m->scratch, m->geometry->cage.nodes.at, m->node_count, sizeof(vec));
    if (!places) return false;
    bool arrives = true;
    if (r->keys.count == 0 || strcmp(field(r->declared, "between")->text, "linear") == 0)
        PUSH(m->scratch, r->shapes, (in_between){places, 0});
    else if (!relax_towards(m, places, &r->shapes, &arrives)) return false;
    if (!arrives)
        warn_at(
            r->declared->where,
            "the body cannot relax all the way to %s, and is forced; add a key on the way to it",
            name);
    if (12.0 * r->shapes.count * m->node_count > MOST_POSE_BYTES)
        return FAIL(m->error, r->declared->where,
                    "the shapes up to %s take over %.0f GB; use fewer keys or nodes", name,
                    MOST_POSE_BYTES / 1e9);
    r->shapes.at[r->shapes.count - 1].progress = 0;
    PUSH(m->memory, r->keys,
         (kn_stored_key){time, r->shapes.count - 1, number_field(r->declared, "ease") != 0});
    return true;
}

/* A loop comes back to the key at time 0. */
static bool close_loop(reel *r, double period, const value *first) {
    model *m = r->model;
    if (r->keys.at[r->keys.count - 1].time < period)
        return add_key(r, period, first, "the start of its loop");
    vec *last = arena_copy(m->scratch, r->shapes.at[r->shapes.count - 1].places, m->node_count,
                           sizeof(vec));
    return lay_shape_over(m, last, r->shapes.at->places) < 1e-3 * m->data.cage.at->radius ||
           FAIL(m->error, r->declared->where,
                "keyframes: the key at the end of the loop differs from its start; make loop "
                "longer, or leave that key out");
}

static bool add_keys(reel *r) {
    const value *keys = field(r->declared, "items"),
                *first = number_field(keys->items[0], "time") == 0 ? keys->items[0] : NULL;
    if (!first && !add_key(r, 0, NULL, "")) return false;
    for (uint32_t i = 0; i < keys->count; i++) {
        double time = number_field(keys->items[i], "time");
        progress_show("baking keyframes", (double)i / keys->count);
        if (!add_key(r, time, keys->items[i],
                     arena_print(r->model->scratch, "key %u (at %g s)", i + 1, time)))
            return false;
    }
    return !field(r->declared, "loop") || close_loop(r, number_field(r->declared, "loop"), first);
}

bool bake_keyframes(model *m) {
    reel r = {m, .declared = field(m->body, "keyframes")};
    if (!r.declared || (holds_path(m->body) && !m->recording)) return true;
    if (!add_keys(&r)) return false;
    kn_model_data *data = &m->data;
    *ADD_SECTION(m->memory, data->keyframes, kn_stored_timeline, 1) = (kn_stored_timeline){
        number_field(r.declared, "loop"), firmness_of(m, number_field(m->body, "follow")), 0};
    data->keys.at = r.keys.at;
    data->keys.count = r.keys.count;
    float *progress = ADD_SECTION(m->memory, data->pose_progress, float, r.shapes.count);
    kn_vector_block *poses =
        ADD_SECTION(m->memory, data->poses, kn_vector_block, r.shapes.count * m->block_count);
    for (uint32_t i = 0; i < r.shapes.count; i++) {
        progress[i] = (float)r.shapes.at[i].progress;
        store_shape(m, r.shapes.at[i].places, poses + (size_t)i * m->block_count);
    }
    return true;
}
