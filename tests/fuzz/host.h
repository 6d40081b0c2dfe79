/* What a host does with a world that it does not trust. */
#ifndef FUZZ_HOST_H
#define FUZZ_HOST_H

#include "blob/format.h"

#include <stdlib.h>
#include <string.h>

static inline void *lend_a_little(void *user, size_t size, size_t alignment) {
    (void)user;
    void *memory = NULL;
    return size < 1 << 25 && posix_memalign(&memory, alignment, size) == 0 ? memory : NULL;
}

static inline void take_back(void *user, void *memory, size_t size) {
    (void)user, (void)size;
    free(memory);
}

#define THRIFTY ((kn_allocator){lend_a_little, take_back, NULL})

/* A copy with its size and its checksum put right. */
static inline void *resealed(const uint8_t *data, size_t *size, size_t unit) {
    *size -= *size % unit;
    kn_header *header = malloc(*size + (*size == 0));
    if (!header) abort();
    memcpy(header, data, *size);
    if (*size < sizeof *header) return header;
    header->size = *size;
    header->checksum = kn_checksum(header, *size);
    return header;
}

static inline kn_world *create_world(const kn_blob *blob) {
    kn_world_def def = kn_default_world_def(blob);
    def.allocator = THRIFTY;
    return kn_world_create(&def, NULL);
}

static inline void look_at(kn_world *world, kn_body_id body) {
    const kn_model_info *info = kn_model_describe(kn_body_model(world, body));
    if (!info) return;
    kn_output output = kn_default_output(calloc(info->vertex_count + 1, sizeof(float[3])));
    output.normals = calloc(info->vertex_count + 1, sizeof(float[3]));
    kn_body_read_vertices(world, body, &output);
    kn_body_measure(world, body, &(kn_measures){sizeof(kn_measures)});
    kn_body_read_probe(world, body, 0, (double[3]){0});
    free(output.positions);
    free(output.normals);
}

static inline void play(kn_world *world) {
    kn_body_id first = kn_world_scene_body(world, 0);
    kn_blade blade = kn_default_blade();
    kn_contact contacts[8];
    kn_world_step(world);
    kn_body_cut(world, first, &blade);
    kn_body_grab(world, first, blade.point, 0.5f, &(kn_hold_id){0});
    kn_world_step(world);
    kn_world_read_contacts(world, contacts, 8, sizeof *contacts);
    kn_world_cast_ray(world, (double[]){0, 9, 0}, (float[]){0, -1, 0}, 99,
                      &(kn_hit){sizeof(kn_hit)});
    for (uint32_t i = 0; i < 3; i++) look_at(world, kn_world_scene_body(world, i));
    kn_world_hash(world);
    kn_body_remove(world, first);
    kn_world_step(world);
}

#endif
