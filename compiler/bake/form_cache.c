#include "bake/form_cache.h"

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
    const artwork *art = &s->imported->art;
    if (art->faces.count > MOST_CACHED_TRIANGLES) return 0;
    hash =
        HASH_LIST(HASH_LIST(hash + art->has_uvs + 2 * (uint64_t)art->has_paint, art->mesh.points),
                  art->mesh.triangles);
    hash = HASH_LIST(HASH_LIST(hash, art->faces), art->shadings);
    for (uint32_t i = 0; i < art->images.count; i++)
        hash = hash_bytes(hash, art->images.at[i].at, art->images.at[i].size);
    return hash;
}

uint64_t form_key(const shape_builder *b, const value *body, const shape *s) {
    if (!b->cache_folder || !field(body, "cage") || !is_a(field(body, "cage"), "fit")) return 0;
    return hash_meshes(
        hash_value(hash_value(hash_value(1, field(body, "shape")), field(body, "cage")),
                   field(body, "vertices")),
        s);
}

#define FORM_LISTS(f, EACH)                                                                        \
    EACH((f)->cage.nodes)                                                                          \
    EACH((f)->cage.tets)                                                                           \
    EACH((f)->drawn.mesh.points)                                                                   \
    EACH((f)->drawn.mesh.triangles)                                                                \
    EACH((f)->drawn.dressings)                                                                     \
    EACH((f)->drawn.is_shaded) EACH((f)->drawn.originals) EACH((f)->drawn.shadings)

bool load_form(const shape_builder *b, uint64_t key, form *f) {
    arena scratch = {0};
    bytes data;
    bool is_cached = key && read_cached(&scratch, b->cache_folder, key, &data);
    if (is_cached) {
        uint32_t count;
#define RECEIVE(list) RECEIVE_LIST(b->memory, &data, list);
        FORM_LISTS(f, RECEIVE)
        f->ties = receive_array(b->memory, &data, &count, sizeof *f->ties);
        f->skin = receive_array(b->memory, &data, &count, sizeof *f->skin);
        const bool *has = receive_array(&scratch, &data, &count, sizeof *has);
        f->drawn.has_uvs = has[0];
        f->drawn.has_paint = has[1];
        for (char *file; (file = receive_array(b->memory, &data, &count, 1)) != NULL;)
            PUSH(b->memory, f->drawn.images, (bytes){file, count});
    }
    arena_free(&scratch);
    return is_cached;
}

void save_form(const shape_builder *b, uint64_t key, const form *f) {
    bytes data;
    FILE *out = key ? open_memstream(&data.at, &data.size) : NULL;
    if (!out) return;
#define SEND(list) SEND_LIST(out, list);
    FORM_LISTS(f, SEND)
    send_array(out, f->ties, f->drawn.mesh.points.count, sizeof *f->ties);
    send_array(out, f->skin, f->cage.nodes.count, sizeof *f->skin);
    send_array(out, (bool[]){f->drawn.has_uvs, f->drawn.has_paint}, 2, sizeof(bool));
    for (uint32_t i = 0; i < f->drawn.images.count; i++)
        send_array(out, f->drawn.images.at[i].at, f->drawn.images.at[i].size, 1);
    bool is_whole = !ferror(out);
    if (fclose(out) == 0 && is_whole) write_cached(b->cache_folder, key, data);
    free(data.at);
}
