#include "bake/blob/writer.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "sections are copied as they are");

typedef struct piece {
    kn_section entry;
    const void *bytes;
} piece;

typedef LIST(piece) piece_list;

static void add_piece(arena *memory, piece_list *pieces, piece p) {
    if (p.entry.size > 0) PUSH(memory, *pieces, p);
}

#define LIST_SECTION(name, text, element, size)                                                    \
    add_piece(                                                                                     \
        memory, pieces,                                                                            \
        (piece){{KN_TAG(text), model, 0, (uint64_t)data->name.count * (size)}, data->name.at});

static void list_scene(arena *memory, piece_list *pieces, const kn_scene_data *data) {
    const uint32_t model = KN_NONE;
    KN_SCENE_SECTIONS(LIST_SECTION)
}

static void list_model(arena *memory, piece_list *pieces, const kn_model_data *data,
                       uint32_t model) {
    KN_MODEL_SECTIONS(LIST_SECTION)
}

static uint64_t aligned(uint64_t size) {
    return (size + KN_SECTION_ALIGNMENT - 1) / KN_SECTION_ALIGNMENT * KN_SECTION_ALIGNMENT;
}

bytes write_blob(arena *memory, const kn_scene_data *scene, const kn_model_data *models) {
    piece_list pieces = {0};
    list_scene(memory, &pieces, scene);
    for (uint32_t i = 0; i < scene->scene.at->model_count; i++)
        list_model(memory, &pieces, &models[i], i);
    uint64_t size = aligned(sizeof(kn_header) + pieces.count * sizeof(kn_section));
    for (uint32_t i = 0; i < pieces.count; i++) {
        pieces.at[i].entry.offset = size;
        size += aligned(pieces.at[i].entry.size);
    }

    bytes blob = {NEW(memory, char, size + 1), size};
    kn_header *header = (kn_header *)blob.at;
    *header =
        (kn_header){.version = KN_FORMAT_VERSION, .section_count = pieces.count, .size = size};
    memcpy(header->magic, KN_MAGIC, sizeof header->magic);
    for (uint32_t i = 0; i < pieces.count; i++) {
        ((kn_section *)(header + 1))[i] = pieces.at[i].entry;
        memcpy(blob.at + pieces.at[i].entry.offset, pieces.at[i].bytes, pieces.at[i].entry.size);
    }
    header->checksum = kn_checksum(blob.at, size);
    arena_release(memory, pieces.at);
    return blob;
}

static bool same_bytes(const void *a, size_t a_size, const void *b, size_t b_size) {
    return a_size == b_size && (a_size == 0 || memcmp(a, b, a_size) == 0);
}

#define SAME_SECTION(name, text, element, size)                                                    \
    same_bytes(a->name.at, (size_t)a->name.count *(size), b->name.at,                              \
               (size_t)b->name.count *(size)) &&

bool same_model_data(const kn_model_data *a, const kn_model_data *b) {
    return KN_MODEL_SECTIONS(SAME_SECTION) true;
}
