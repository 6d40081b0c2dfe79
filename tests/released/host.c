/* A host that uses only what knead.h, beside it, had in release 0.1. It prints what it finds, which
 * must not depend on the header that it was compiled with. Usage: host SCENE.knb */
#include "knead.h"

#include <stdio.h>
#include <string.h>

static uint64_t bytes[1 << 18];
static float points[1 << 16];

/* A copy of a struct that ends with `last`, with dirt in its last padding and after it. */
#define SOILED(value, last)                                                                        \
    soil(&(value), (size_t)((char *)(&(value).last + 1) - (char *)&(value)), sizeof(value))

static const void *soil(const void *value, size_t used, size_t size) {
    static uint64_t copy[64];
    size_t released = (used + 7) / 8 * 8;
    memset(copy, 0xee, sizeof copy);
    memcpy(copy, value, size);
    memset((char *)copy + used, 0xee, released - used);
    return copy;
}

static void show(kn_world *world, kn_body_id body) {
    const kn_model_info *info = kn_model_describe(kn_body_model(world, body));
    kn_output output = kn_default_output(points);
    kn_status status = kn_body_read_vertices(world, body, SOILED(output, detail));
    kn_measures sums = {sizeof sums};
    kn_body_measure(world, body, &sums);
    printf("%d %u %u %a %a %a\n", status, info->vertex_count, info->piece_count, info->mass,
           points[4], sums.kinetic_energy);
}

int main(int count, char **arguments) {
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file) return 1;
    kn_blob *blob = kn_blob_load(bytes, fread(bytes, 1, sizeof bytes, file), NULL, NULL);
    fclose(file);
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = kn_world_create(SOILED(def, hold_room), NULL);
    if (!world) return 1;

    kn_body_def body = kn_default_body_def(kn_blob_body(blob, 1)->model);
    body.position[0] = 9;
    kn_body_id spawned = kn_body_spawn(world, SOILED(body, meets_itself), NULL);
    kn_collider_def ball = kn_default_collider_def(KN_SHAPE_SPHERE);
    kn_collider_id id;
    ball.position[0] = 9;
    if (kn_collider_add(world, SOILED(ball, color), &id) != KN_OK) return 1;
    for (int step = 0; step < 30; step++) kn_world_step(world);

    show(world, kn_world_scene_body(world, 0));
    show(world, spawned);
    kn_hit hit = {sizeof hit};
    kn_contact contact = {{0}};
    kn_world_cast_ray(world, (double[]){0.25, 9, 0.25}, (float[]){0, -1, 0}, 99, &hit);
    uint32_t contacts = kn_world_read_contacts(world, &contact, 1, sizeof contact);
    printf("%u %a %a %a %u %llx\n", contacts, contact.force[1], hit.distance,
           kn_collider_describe(world, id)->friction, kn_world_describe(world)->body_count,
           (unsigned long long)kn_world_hash(world));
    kn_world_destroy(world);
    kn_blob_destroy(blob);
    return 0;
}
