/* The runtime as the page calls it: one world, with bodies by their index in the scene, and results
 * in a buffer that lasts until the next call. So the page knows no struct's layout. See runtime.ts.
 */
#include "knead.h"

#include <stdlib.h>
#include <string.h>

#ifdef __wasm__
#define EXPORT(type, name) __attribute__((export_name(#name))) type name
#else
#define EXPORT(type, name) type name
#endif

#define ADDRESS(pointer) (double)(uintptr_t)(pointer)
#define FACTS(...)                                                                                 \
    memcpy(reserve(sizeof((double[]){__VA_ARGS__})), (double[]){__VA_ARGS__},                      \
           sizeof((double[]){__VA_ARGS__}))
#define THREE(v) (v)[0], (v)[1], (v)[2]

enum { MOST_POINTERS = 8 };

static void *file, *buffer;
static size_t buffer_size;
static kn_blob *blob;
static kn_world *world;
static kn_hold_id holds[MOST_POINTERS];

static kn_body_id id_of(uint32_t body) {
    return kn_world_scene_body(world, body);
}

static const kn_model *model_of(uint32_t body) {
    return kn_body_model(world, id_of(body));
}

static const kn_model_info *info_of(uint32_t body) {
    return kn_model_describe(model_of(body));
}

EXPORT(void *, reserve)(size_t size) {
    if (size >= buffer_size) {
        free(buffer);
        buffer = malloc(buffer_size = size + 1);
    }
    if (!buffer) __builtin_trap();
    return buffer;
}

/* Of the bytes in the buffer. Gives null, or why it has kept the old one. */
EXPORT(const char *, openBlob)(size_t size) {
    static kn_error error;
    kn_blob *loaded = kn_blob_load(buffer, size, NULL, &error);
    kn_world_def def = kn_default_world_def(loaded);
    kn_world *made = loaded ? kn_world_create(&def, &error) : NULL;
    kn_world_destroy(made ? world : NULL);
    kn_blob_destroy(made ? blob : loaded);
    if (!made) return error.message;
    free(file);
    file = buffer;
    buffer = NULL;
    buffer_size = 0;
    blob = loaded;
    world = made;
    return NULL;
}

EXPORT(void, step)(void) {
    kn_world_step(world);
}

EXPORT(double, stepCount)(void) {
    return (double)kn_world_describe(world)->step_count;
}

EXPORT(uint64_t, hash)(void) {
    return kn_world_hash(world);
}

/* Into the buffer. Gives its size. */
EXPORT(size_t, save)(void) {
    size_t size = kn_world_save(world, NULL, 0);
    return kn_world_save(world, reserve(size), size);
}

EXPORT(void, restore)(size_t size) {
    kn_world_restore(world, buffer, size, NULL, NULL);
}

EXPORT(void *, sceneFacts)(void) {
    const kn_scene_info *s = kn_blob_scene(blob);
    bool is_live = false;
    for (uint32_t i = 0; i < s->glove_count; i++) is_live |= kn_blob_glove(blob, i)->device != NULL;
    return FACTS(s->body_count, s->step, s->duration, s->has_ground, s->ground_height, s->has_water,
                 s->water_level, s->collider_count, s->glove_count, is_live);
}

EXPORT(void *, bodyFacts)(uint32_t body) {
    const kn_placement *p = kn_blob_body(blob, body);
    const kn_model_info *m = info_of(body);
    return FACTS(ADDRESS(p->name), m->material, m->is_cuttable, m->muscle_count, m->handle_count,
                 m->shading_count, m->node_count, m->vertex_count, m->triangle_count,
                 ADDRESS(m->triangles), m->face_count, ADDRESS(m->faces), m->tet_count,
                 ADDRESS(m->tets), ADDRESS(m->embedding), ADDRESS(m->colors), ADDRESS(m->uvs),
                 THREE(p->color), THREE(p->position), THREE(p->rotation), p->rotation[3]);
}

EXPORT(uint32_t, vertexCount)(uint32_t body) {
    return info_of(body)->vertex_count;
}

EXPORT(const char *, muscleName)(uint32_t body, uint32_t muscle) {
    return kn_model_muscle_name(model_of(body), muscle);
}

EXPORT(void *, shadingFacts)(uint32_t body, uint32_t index) {
    const kn_shading *s = kn_model_shading(model_of(body), index);
    size_t size = 0;
    const void *image = kn_model_image(model_of(body), s->maps[KN_MAP_COLOR].image, &size);
    return FACTS(s->first_triangle, s->triangle_count, THREE(s->color), ADDRESS(image),
                 (double)size);
}

static kn_output output_for(size_t count) {
    return kn_default_output(reserve(sizeof(float[6]) * count));
}

/* The places, and then the normals. */
EXPORT(void *, readVertices)(uint32_t body) {
    kn_output output = output_for(info_of(body)->vertex_count);
    output.normals = (float *)buffer + 3 * (size_t)info_of(body)->vertex_count;
    kn_body_read_vertices(world, id_of(body), &output);
    return buffer;
}

/* A puppet's are its handles. */
EXPORT(void *, readNodes)(uint32_t body) {
    kn_output output = output_for(info_of(body)->node_count + info_of(body)->handle_count);
    (info_of(body)->handle_count ? kn_body_read_handles : kn_body_read_nodes)(world, id_of(body),
                                                                              &output);
    return buffer;
}

EXPORT(void *, readRest)(uint32_t body) {
    kn_model_read_rest(model_of(body), output_for(info_of(body)->node_count).positions, 0);
    return buffer;
}

EXPORT(void *, readField)(uint32_t body, uint32_t muscle, kn_field field) {
    kn_model_read_field(model_of(body), muscle, field,
                        output_for(info_of(body)->node_count).positions, 0);
    return buffer;
}

EXPORT(void *, readFibers)(uint32_t body, uint32_t muscle) {
    kn_body_read_fibers(world, id_of(body), muscle, output_for(info_of(body)->node_count).positions,
                        0);
    return buffer;
}

EXPORT(void *, readStrain)(uint32_t body) {
    kn_body_read_strain(world, id_of(body), output_for(info_of(body)->tet_count).positions, 0);
    return buffer;
}

EXPORT(void *, readCenter)(uint32_t body) {
    kn_body_read_motion(world, id_of(body), reserve(sizeof(double[3])), NULL);
    return buffer;
}

EXPORT(const void *, readHand)(uint32_t glove) {
    return kn_world_hand(world, glove)->joints;
}

/* From the angles in the buffer. */
EXPORT(void, wearGlove)(uint32_t glove) {
    kn_hand hand;
    if (kn_blob_glove(blob, glove) &&
        kn_hand_from_angles(&hand, kn_blob_glove(blob, glove)->placement, buffer,
                            KN_SENSOR_COUNT) == KN_OK)
        kn_world_set_hand(world, glove, &hand);
}

EXPORT(void *, colliderFacts)(uint32_t index) {
    kn_collider_id id = kn_world_scene_collider(world, index);
    const kn_collider_def *c = kn_collider_describe(world, id);
    return FACTS(c->shape, kn_collider_read_triangles(world, id, NULL), THREE(c->half),
                 THREE(c->color), c->color[3], THREE(c->position), THREE(c->rotation),
                 c->rotation[3]);
}

EXPORT(void *, readCollider)(uint32_t index) {
    kn_collider_id id = kn_world_scene_collider(world, index);
    kn_collider_read_triangles(
        world, id, reserve(sizeof(float[9]) * kn_collider_read_triangles(world, id, NULL)));
    return buffer;
}

/* The body, or -1, and the distance. */
EXPORT(void *, castRay)(double x, double y, double z, float u, float v, float w) {
    kn_hit hit = {sizeof hit};
    kn_world_cast_ray(world, (double[]){x, y, z}, (float[]){u, v, w}, 1e9, &hit);
    return FACTS(hit.body.generation ? hit.body.index : -1.0, hit.distance);
}

/* Gives the hold, or -1. */
EXPORT(int, grab)(uint32_t body, double x, double y, double z, float radius) {
    kn_hold_id id;
    if (kn_body_grab(world, id_of(body), (double[]){x, y, z}, radius, &id) != KN_OK) return -1;
    holds[id.index % MOST_POINTERS] = id;
    return (int)(id.index % MOST_POINTERS);
}

EXPORT(void, drag)(int hold, double x, double y, double z) {
    kn_hold_drag(world, holds[hold], (double[]){x, y, z});
}

EXPORT(void, release)(int hold) {
    kn_hold_release(world, holds[hold]);
}

EXPORT(void, moveHandle)(uint32_t body, uint32_t handle, double x, double y, double z) {
    kn_body_move_handle(world, id_of(body), handle, (double[]){x, y, z});
}

/* By the ten doubles in the buffer: a point, the normal, the way of the length, and that. */
EXPORT(kn_status, cut)(uint32_t body) {
    const double *given = buffer;
    kn_blade blade = kn_default_blade();
    for (int i = 0; i < 3; i++) {
        blade.point[i] = given[i];
        blade.normal[i] = (float)given[3 + i];
        blade.along[i] = (float)given[6 + i];
    }
    blade.length = (float)given[9];
    return kn_body_cut(world, id_of(body), &blade);
}
