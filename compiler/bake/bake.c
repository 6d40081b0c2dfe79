#include "bake/bake.h"

#include "bake/blob/writer.h"
#include "bake/body/meshing.h"
#include "bake/body/shapes.h"
#include "bake/gait/gait.h"
#include "bake/scene/colliders.h"
#include "bake/scene/events.h"
#include "bake/scene/gloves.h"
#include "bake/scene/mounts.h"
#include "bake/scene/notes.h"
#include "bake/scene/record.h"
#include "bake/scene/surroundings.h"
#include "bake/stages.h"
#include "base/progress.h"
#include "base/sources.h"
#include "base/table.h"
#include "base/world_size.h"

#include <string.h>

enum { MOST_GEOMETRIES = 1000, MOST_STORED_NODES = 10000000 /* over all models */ };

typedef struct baked_model {
    kn_model_data data;
    arena memory;
} baked_model;

/* A body that has been baked, for those that differ from it only in placement. */
typedef struct precedent {
    const value *body;
    uint32_t model;
} precedent;

typedef struct baker {
    arena memory;
    script *script;
    fault *error;
    shape_builder shapes;
    kn_scene_data props; /* the sections of gloves and colliders */
    LIST(body_geometry *) geometries;
    LIST(baked_model) models;
    uint64_t stored_nodes;
    double cargo; /* as in a model */
    LIST(precedent) precedents;
    table precedent_of_key, hash_of_value; /* by model_key, and by address */
    const recording *recordings;           /* by body; null until the scene has been run for them */
    lesson *lesson;
} baker;

/* Whether a field belongs to one body, and not to its model. */
static bool is_placement(const char *name, const value *v) {
    static const char *const names[] = {"name",  "position",    "rotation",      "velocity",
                                        "spin",  "time_offset", "collides",      "group",
                                        "meets", "friction",    "self_collision"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0) return true;
    return strcmp(name, "color") == 0 && v->form != VALUE_FUNCTION;
}

static bool model_fields_are_in(const value *body, const value *other) {
    for (uint32_t i = 0; i < body->count; i++)
        if (!is_placement(body->names[i], body->items[i]) &&
            !same_value(body->items[i], field(other, body->names[i])))
            return false;
    return true;
}

/* Bodies mostly share their large values, so each of those is hashed once. */
static uint64_t model_key(baker *b, const value *body) {
    uint64_t key = 0;
    for (uint32_t i = 0; i < body->count; i++) {
        if (is_placement(body->names[i], body->items[i])) continue;
        uint32_t *hash = table_slot(&b->memory, &b->hash_of_value, (uintptr_t)body->items[i]);
        if (*hash == NO_INDEX) *hash = (uint32_t)hash_value(0, body->items[i]);
        key = hash_bytes(key + *hash, body->names[i], strlen(body->names[i]));
    }
    return key;
}

static const body_geometry *find_geometry(baker *b, const value *body) {
    for (uint32_t i = 0; i < b->geometries.count; i++)
        if (has_same_geometry(b->geometries.at[i]->body, body)) return b->geometries.at[i];
    if (b->geometries.count == MOST_GEOMETRIES) {
        describe_fault(b->error, body->where,
                       "the scene has over %d different shapes and cages; share them among bodies",
                       MOST_GEOMETRIES);
        return NULL;
    }
    body_geometry *made = make_geometry(&b->shapes, body);
    if (made) PUSH(&b->memory, b->geometries, made);
    return made;
}

/* Two closures may compute the same, so what has been baked is compared with the other models. */
static bool bake_body(baker *b, const value *body, const recording *path, uint32_t *index) {
    baked_model made = {0};
    model m = {.memory = &made.memory,
               .script = b->script,
               .error = b->error,
               .shapes = &b->shapes,
               .body = body,
               .scene = &b->props,
               .recording = path,
               .cargo = b->cargo,
               .lesson = b->lesson};
    m.geometry = find_geometry(b, body);
    bool is_baked = m.geometry && bake_model(&m);
    made.data = m.data;
    for (*index = 0; is_baked && *index < b->models.count; ++*index)
        if (same_model_data(&b->models.at[*index].data, &made.data)) break;
    if (!is_baked || *index < b->models.count) {
        arena_free(&made.memory);
        return is_baked;
    }
    PUSH(&b->memory, b->models, made);
    b->stored_nodes += made.data.slots.count;
    return b->stored_nodes <= MOST_STORED_NODES ||
           FAIL(b->error, body->where,
                "the bodies that differ have over %d nodes together; use fewer bodies or nodes",
                MOST_STORED_NODES);
}

static bool find_model(baker *b, const value *body, const recording *path, uint32_t *index) {
    /* Trajectories and gloves are in the world, and are stored relative to the placement. */
    if (field(body, "trajectory") || is_a(body, "puppet")) return bake_body(b, body, path, index);
    uint32_t *known = table_slot(&b->memory, &b->precedent_of_key, model_key(b, body));
    if (*known < b->precedents.count) {
        precedent first = b->precedents.at[*known];
        *index = first.model;
        if (model_fields_are_in(body, first.body) && model_fields_are_in(first.body, body))
            return true;
    }
    if (!bake_body(b, body, path, index)) return false;
    *known = b->precedents.count;
    PUSH(&b->memory, b->precedents, (precedent){body, *index});
    return true;
}

static void place_body(const value *body, uint32_t index, kn_stored_body *stored) {
    static const uint8_t palette[][4] = {{232, 141, 103, 255}, {106, 164, 214, 255},
                                         {139, 190, 120, 255}, {226, 186, 92, 255},
                                         {176, 138, 204, 255}, {98, 190, 184, 255}};
    store_name(stored->name, body, "body", index);
    const value *color = field(body, "color");
    memcpy(stored->color, palette[index % COUNT_OF(palette)], sizeof stored->color);
    if (color && color->form != VALUE_FUNCTION)
        memcpy(stored->color, to_pixel(as_vec(color), 1).rgba, sizeof stored->color);

    memcpy(stored->position, vec_field(body, "position").at, sizeof stored->position);
    store_quat(stored->rotation, quat_from_degrees(vec_field(body, "rotation")));
    store_floats(stored->velocity, vec_field(body, "velocity"));
    store_floats(stored->spin, scale(vec_field(body, "spin"), PI / 180));
    stored->time_offset = number_field(body, "time_offset");
    store_groups(body, &stored->groups, &stored->meets);
    stored->friction = (float)number_field(body, "friction");
    stored->meets_itself = number_field(body, "self_collision") != 0;
}

static bool bake_bodies(baker *b, const value *bodies, kn_scene_data *data) {
    kn_stored_body *stored = ADD_SECTION(&b->memory, data->bodies, kn_stored_body, bodies->count);
    uint64_t nodes = 0;
    for (uint32_t i = 0; i < data->collider_dynamics.count; i++)
        b->cargo = greater(data->collider_dynamics.at[i].mass, b->cargo);
    for (uint32_t turn = 0, done = 0; turn < 2 * bodies->count; turn++) {
        uint32_t i = turn < bodies->count ? turn : turn - bodies->count;
        if (is_sheet(bodies->items[i]) != (turn >= bodies->count))
            continue; /* cloth is baked last, for its cargo */
        progress_show("baking bodies", (double)done++ / bodies->count);
        if (!find_model(b, bodies->items[i], b->recordings ? &b->recordings[i] : NULL,
                        &stored[i].model))
            return false;
        place_body(bodies->items[i], i, &stored[i]);
        const kn_model_data *made = &b->models.at[stored[i].model].data;
        nodes += made->slots.count;
        if (made->tets.count && !made->pins.count && !made->rig.count)
            b->cargo = greater(made->cage.at->mass, b->cargo);
    }
    if (nodes > MOST_WORLD_NODES)
        warn_at(script_scene(b->script)->where,
                "the bodies have %llu nodes together, so only a host can step them; `knead run` "
                "takes up to %d",
                (unsigned long long)nodes, MOST_WORLD_NODES);
    return true;
}

static bool bake_script(baker *b, const value *bodies, arena *memory, bytes *blob) {
    const value *scene = script_scene(b->script);
    kn_scene_data data = b->props;
    if (!bake_bodies(b, bodies, &data)) return false;
    bake_surroundings(&b->memory, scene, &data);
    kn_stored_scene *settings = ADD_SECTION(&b->memory, data.scene, kn_stored_scene, 1);
    settings->step = number_field(scene, "step");
    settings->duration = number_field(scene, "duration");
    store_floats(settings->gravity, vec_field(scene, "gravity"));
    settings->model_count = b->models.count;
    settings->sleeps = number_field(scene, "sleep") != 0;
    kn_model_data *models = NEW(&b->memory, kn_model_data, b->models.count);
    for (uint32_t i = 0; i < b->models.count; i++) models[i] = b->models.at[i].data;
    if (!b->lesson && (!bake_events(&b->memory, scene, models, &data, b->error) ||
                       !bake_mounts(&b->memory, scene, models, &data, b->error)))
        return false;
    bake_notes(&b->memory, b->script, &data);
    *blob = write_blob(memory, &data, models);
    return true;
}

static void forget_models(baker *b) {
    for (uint32_t i = 0; i < b->models.count; i++) arena_free(&b->models.at[i].memory);
    b->models.count = b->precedents.count = 0;
    b->stored_nodes = 0;
    b->precedent_of_key = (table){0};
}

/* Bodies that hold their paths have been baked without their keyframes. Runs that, and bakes again.
 */
static bool bake_held_paths(baker *b, arena *memory, bytes *blob) {
    const value *scene = script_scene(b->script), *bodies = field(scene, "bodies");
    bool is_needed = false;
    for (uint32_t i = 0; i < bodies->count; i++) is_needed |= holds_path(bodies->items[i]);
    if (!is_needed) return true;
    b->recordings = record_paths(&b->memory, *blob, scene, b->error);
    arena_release(memory, blob->at);
    forget_models(b);
    return b->recordings && bake_script(b, bodies, memory, blob);
}

static bool bake_whole(baker *b, arena *memory, bytes *blob) {
    const value *scene = script_scene(b->script);
    return bake_gloves(&b->memory, b->script, &b->props, b->error) &&
           bake_colliders(&b->shapes, scene, &b->props) &&
           bake_script(b, field(scene, "bodies"), memory, blob) && bake_held_paths(b, memory, blob);
}

static bool bake_pupil(baker *b, arena *memory, bytes *blob) {
    const value *scene = script_scene(b->script), *pupil = find_pupil(scene, b->lesson, b->error);
    return pupil && bake_colliders(&b->shapes, scene, &b->props) &&
           bake_script(b, &(value){VALUE_LIST, .count = 1, .items = &pupil}, memory, blob);
}

bool bake_lesson(arena *memory, const char *path, const char *const *settings,
                 const char *cache_folder, lesson *wanted, bytes *blob, fault *error) {
    start_listing_sources();
    baker b = {.script = script_open(path, settings, SCRIPT_LIMITS, error),
               .error = error,
               .lesson = wanted};
    b.shapes = (shape_builder){&b.memory, path, cache_folder, .error = error};
    bool is_baked = b.script && (wanted ? bake_pupil : bake_whole)(&b, memory, blob);
    stop_listing_sources();
    forget_models(&b);
    arena_free(&b.memory);
    script_close(b.script);
    return is_baked;
}

bool bake_scene(arena *memory, const char *path, const char *const *settings,
                const char *cache_folder, bytes *blob, fault *error) {
    return bake_lesson(memory, path, settings, cache_folder, NULL, blob, error);
}
