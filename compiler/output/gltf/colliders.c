#include "output/gltf/colliders.h"

#include "output/actor.h"
#include "output/gltf/materials.h"
#include "output/render/props.h"

#include <string.h>

#define KEY_MEMORY 2e9 /* bytes for all colliders: half of what a .glb can hold */
#define MARGIN 3       /* radii of a body that a plane shows beyond where bodies go */

static const uint8_t GROUND_COLOR[3] = {230, 230, 228}; /* the studio's */

/* Equal colliders share one. A plane has none, until the run has shown how large it must be. */
typedef struct solid {
    float *places, *normals;
    uint32_t *triangles, vertex_count, triangle_count;
    uint32_t mesh; /* in the document, once it is there */
} solid;

typedef struct logged_collider {
    uint32_t index; /* in the scene */
    const char *name;
    kn_collider_def first; /* as it was at frame 0 */
    solid *solid;
    node_motion motion; /* one key, until it moves */
} logged_collider;

static bool is_endless(const kn_collider_def *def) {
    return def->shape == KN_SHAPE_PLANE || def->shape == KN_SHAPE_GROUND;
}

static vec place_of(const kn_collider_def *def) {
    return xyz(def->position[0], def->position[1], def->position[2]);
}

static quat rotation_of(const kn_collider_def *def) {
    return normalize_quat((quat){vec_of(def->rotation), def->rotation[3]});
}

static solid take_solid(arena *memory, const stage *s) {
    size_t count = s->vertices.count;
    solid made = {NEW(memory, float, 3 * count),
                  NEW(memory, float, 3 * count),
                  NEW(memory, uint32_t, 3 * (size_t)s->triangles.count),
                  s->vertices.count,
                  s->triangles.count,
                  NO_INDEX};
    for (size_t i = 0; i < 3 * count; i++) {
        const stage_vertex *v = &s->vertices.at[i / 3];
        made.places[i] = (float)v->place.at[i % 3];
        made.normals[i] = (float)(square(v->normal) > 0 ? v->normal : unit_axis(1)).at[i % 3];
    }
    for (size_t i = 0; i < s->triangles.count; i++)
        memcpy(made.triangles + 3 * i, s->triangles.at[i].corner, sizeof s->triangles.at->corner);
    return made;
}

/* Equal for colliders that look alike. */
static uint64_t look_of(const kn_world *world, kn_collider_id id) {
    arena scratch = {0};
    const kn_collider_def *def = kn_collider_describe(world, id);
    size_t count = 9 * (size_t)kn_collider_read_triangles(world, id, NULL);
    float *corners = NEW(&scratch, float, count);
    kn_collider_read_triangles(world, id, corners);
    uint64_t hash = hash_bytes(def->shape, def->half, sizeof def->half);
    hash = hash_bytes(hash_bytes(hash, def->color, sizeof def->color), corners,
                      count * sizeof *corners);
    arena_free(&scratch);
    return hash;
}

static void find_colliders(collider_log *log, const player *p) {
    stage drawn = {0};
    table firsts = {0}; /* by look */
    const char *name;
    for (uint32_t i = 0; (name = kn_blob_collider_name(p->plan->world.blob, i)) != NULL; i++) {
        kn_collider_id id = kn_world_scene_collider(p->world, i);
        const kn_collider_def *def = kn_collider_describe(p->world, id);
        if (!def->color[3] && def->shape != KN_SHAPE_GROUND) continue;
        logged_collider c = {i, name, *def, .motion = new_rigid_motion(log->memory, NULL, 1)};
        set_rigid_key(&c.motion, 0, place_of(def), rotation_of(def));
        uint32_t *first = table_slot(&drawn.memory, &firsts, look_of(p->world, id));
        if (*first != NO_INDEX) {
            c.solid = log->colliders.at[*first].solid;
        } else if (!is_endless(def)) {
            *first = log->colliders.count;
            drawn.vertices.count = drawn.triangles.count = 0;
            add_collider_shape(&drawn, p->world, id);
            *(c.solid = NEW(log->memory, solid, 1)) = take_solid(log->memory, &drawn);
        }
        PUSH(log->memory, log->colliders, c);
    }
    arena_free(&drawn.memory);
}

static void log_bodies(collider_log *log, const player *p) {
    if (p->frame == 0) log->action = empty_box();
    FOR_EACH_ACTOR(a, p->world, p->plan) {
        log->action = box_with(log->action, read_center(&a));
        if (p->frame == 0) log->reach = greater(log->reach, read_radius(&a));
    }
}

static void log_pose(collider_log *log, logged_collider *c, const player *p) {
    const kn_collider_def *now =
        kn_collider_describe(p->world, kn_world_scene_collider(p->world, c->index));
    if (c->motion.translations.count == 1) {
        bool is_still = distance(place_of(now), place_of(&c->first)) == 0;
        for (int k = 0; k < 4; k++) is_still &= now->rotation[k] == c->first.rotation[k];
        if (is_still || (log->bytes += 7.0 * sizeof(float) * (double)p->frames.count) > KEY_MEMORY)
            return;
        c->motion = new_rigid_motion(log->memory, log->times, (uint32_t)p->frames.count);
        for (uint32_t frame = 0; frame < p->frame; frame++)
            set_rigid_key(&c->motion, frame, place_of(&c->first), rotation_of(&c->first));
    }
    set_rigid_key(&c->motion, (uint32_t)p->frame, place_of(now), rotation_of(now));
}

void log_colliders(collider_log *log, const player *p) {
    if (p->plan->body) return;
    if (p->frame == 0) find_colliders(log, p);
    log_bodies(log, p);
    for (uint32_t i = 0; i < log->colliders.count && log->bytes <= KEY_MEMORY; i++)
        log_pose(log, &log->colliders.at[i], p);
}

bool check_colliders(const collider_log *log, const char *path, fault *error) {
    return log->bytes <= KEY_MEMORY ||
           FAIL(error, in_file(path),
                "the colliders' motion takes over %g GB; raise --every, or pick a --body",
                KEY_MEMORY / 1e9);
}

/* The part of a plane that lies by the bodies, in its own frame. */
static solid make_square(arena *memory, const collider_log *log, const kn_collider_def *def) {
    static const uint32_t triangles[] = {0, 2, 1, 1, 2, 3};
    vec middle = rotate(conjugate(rotation_of(def)), sub(box_center(log->action), place_of(def)));
    double half = length(box_size(log->action)) / 2 + MARGIN * log->reach;
    solid made = {NEW(memory, float, 12),
                  NEW(memory, float, 12),
                  arena_copy(memory, triangles, 1, sizeof triangles),
                  4,
                  2,
                  NO_INDEX};
    for (size_t i = 0; i < 4; i++) {
        made.places[3 * i] = (float)(middle.x + (i & 1 ? half : -half));
        made.places[3 * i + 2] = (float)(middle.z + (i & 2 ? half : -half));
        made.normals[3 * i + 1] = 1;
    }
    return made;
}

static uint32_t add_solid(document *d, const logged_collider *c, const solid *s) {
    uint32_t material = add_plain_material(
                 d, c->name, c->first.shape == KN_SHAPE_GROUND ? GROUND_COLOR : c->first.color),
             indices = add_accessor(d, INDICES, s->triangles, 3 * (uint64_t)s->triangle_count),
             places = add_accessor(d, PLACES, s->places, s->vertex_count),
             normals = add_accessor(d, DIRECTIONS, s->normals, s->vertex_count);
    fprintf(add_object(d, MESHES),
            "{\"primitives\":[{\"indices\":%u,\"material\":%u,"
            "\"attributes\":{\"POSITION\":%u,\"NORMAL\":%u}}]}",
            indices, material, places, normals);
    return last_index(d, MESHES);
}

void add_colliders(document *d, const collider_log *log) {
    for (uint32_t i = 0; i < log->colliders.count; i++) {
        const logged_collider *c = &log->colliders.at[i];
        solid plane, *s = c->solid;
        if (!s) *(s = &plane) = make_square(d->memory, log, &c->first);
        if (s->mesh == NO_INDEX) s->mesh = add_solid(d, c, s);
        fprintf(open_node(d, c->name, true, &c->motion), ",\"mesh\":%u}", s->mesh);
    }
}
