#include "bake/body/geometry_cache.h"

#include "base/cache.h"
#include "base/child.h"
#include "base/table.h"

#include <stdlib.h>

#define HASH_LIST(hash, list) hash_bytes(hash, (list).at, (list).count * sizeof *(list).at)

enum { MOST_CACHED_TRIANGLES = 250000 };

/* 0 stays 0. */
static uint64_t hash_meshes(uint64_t hash, const shape *s) {
    for (uint32_t i = 0; i < s->part_count && s->has_mesh; i++)
        hash = hash_meshes(hash, &s->parts[i]);
    if (!s->imported || !hash) return hash;
    const textured_mesh *textured = &s->imported->textured;
    if (textured->faces.count > MOST_CACHED_TRIANGLES) return 0;
    hash = HASH_LIST(HASH_LIST(hash + textured->has_uvs + 2 * (uint64_t)textured->has_paint,
                               textured->mesh.points),
                     textured->mesh.triangles);
    hash = HASH_LIST(HASH_LIST(hash, textured->faces), textured->shadings);
    for (uint32_t i = 0; i < textured->images.count; i++)
        hash = hash_bytes(hash, textured->images.at[i].at, textured->images.at[i].size);
    return hash;
}

uint64_t geometry_key(const shape_builder *b, const value *body, const shape *s) {
    if (!b->cache_folder || !field(body, "cage") || !is_a(field(body, "cage"), "fit")) return 0;
    return hash_meshes(
        hash_value(hash_value(hash_value(1, field(body, "shape")), field(body, "cage")),
                   field(body, "vertices")),
        s);
}

#define GEOMETRY_LISTS(f, EACH)                                                                    \
    EACH((f)->cage.nodes)                                                                          \
    EACH((f)->cage.tets)                                                                           \
    EACH((f)->render.mesh.points)                                                                  \
    EACH((f)->render.mesh.triangles)                                                               \
    EACH((f)->render.attributes)                                                                   \
    EACH((f)->render.is_shaded) EACH((f)->render.originals) EACH((f)->render.shadings)

bool load_geometry(const shape_builder *b, uint64_t key, body_geometry *f) {
    arena scratch = {0};
    bytes data;
    bool is_cached = key && read_cached(&scratch, b->cache_folder, key, &data);
    if (is_cached) {
        uint32_t count;
#define RECEIVE(list) RECEIVE_LIST(b->memory, &data, list);
        GEOMETRY_LISTS(f, RECEIVE)
        f->embeddings = receive_array(b->memory, &data, &count, sizeof *f->embeddings);
        f->skin = receive_array(b->memory, &data, &count, sizeof *f->skin);
        const bool *has = receive_array(&scratch, &data, &count, sizeof *has);
        f->render.has_uvs = has[0];
        f->render.has_paint = has[1];
        for (char *file; (file = receive_array(b->memory, &data, &count, 1)) != NULL;)
            PUSH(b->memory, f->render.images, (bytes){file, count});
    }
    arena_free(&scratch);
    return is_cached;
}

void save_geometry(const shape_builder *b, uint64_t key, const body_geometry *f) {
    bytes data;
    FILE *out = key ? open_memstream(&data.at, &data.size) : NULL;
    if (!out) return;
#define SEND(list) SEND_LIST(out, list);
    GEOMETRY_LISTS(f, SEND)
    send_array(out, f->embeddings, f->render.mesh.points.count, sizeof *f->embeddings);
    send_array(out, f->skin, f->cage.nodes.count, sizeof *f->skin);
    send_array(out, (bool[]){f->render.has_uvs, f->render.has_paint}, 2, sizeof(bool));
    for (uint32_t i = 0; i < f->render.images.count; i++)
        send_array(out, f->render.images.at[i].at, f->render.images.at[i].size, 1);
    bool is_whole = !ferror(out);
    if (fclose(out) == 0 && is_whole) write_cached(b->cache_folder, key, data);
    free(data.at);
}
