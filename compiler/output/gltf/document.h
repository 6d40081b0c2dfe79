/* A binary glTF file in the making: its lists of JSON objects, and the data that they point to. */
#ifndef GLTF_DOCUMENT_H
#define GLTF_DOCUMENT_H

#include "base/files.h"
#include "base/table.h"

typedef enum gltf_list {
    NODES,
    MESHES,
    SKINS,
    MATERIALS,
    TEXTURES,
    SAMPLERS,
    IMAGES,
    ACCESSORS,
    VIEWS,
    CURVES,
    CHANNELS,
    LIST_COUNT
} gltf_list;

/* What an accessor holds. */
typedef enum gltf_data {
    PLACES,
    DIRECTIONS,
    UVS,
    COLORS,
    JOINTS,
    JOINT_WEIGHTS,
    INDICES,
    TIMES,
    VECTORS,
    ROTATIONS,
    MORPH_WEIGHTS,
    MATRICES
} gltf_data;

typedef struct document {
    arena *memory;
    struct {
        FILE *stream;
        bytes text;
        uint32_t count;
    } lists[LIST_COUNT];
    LIST(bytes) views;
    uint64_t data_size;
    index_list roots; /* the nodes that have no parent */
    table accessor_of_times;
    const char *clip_name; /* of its one animation; null for "run" */
} document;

/* It must stay where it is until it is closed. */
void open_document(document *d, arena *memory);

/* Starts an object, which the caller writes to the stream. Its index is the list's last. */
FILE *add_object(document *d, gltf_list list);

static inline uint32_t last_index(const document *d, gltf_list list) {
    return d->lists[list].count - 1;
}

/* Each gives an index. The data must last until the document is closed. */
uint32_t add_accessor(document *d, gltf_data kind, const void *data, uint64_t count);
uint32_t embed_image(document *d, const void *file, size_t size);

/* Writes `"key":[...]`. */
void put_numbers(FILE *out, const char *key, const float *numbers, int count);

/* Every root is in the scene, and every channel in one animation. False if it is too large. */
bool close_document(document *d, FILE *out);

#endif
