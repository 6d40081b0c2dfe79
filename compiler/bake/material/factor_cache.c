#include "bake/material/factor_cache.h"
#include "base/cache.h"
#include "base/child.h"
#include "base/table.h"

#include <stdlib.h>

#define FACTOR_SECTIONS(EACH)                                                                      \
    EACH(elastic_nodes)                                                                            \
    EACH(contact_modes) EACH(panels) EACH(panel_rows) EACH(column_groups) EACH(tiles)

uint64_t factor_key(const model *m, const void *moduli, size_t size) {
    if (!m->shapes->cache_folder) return 0;
    const tet_mesh *cage = &m->geometry->cage;
    uint64_t key = hash_bytes(3, moduli, size);
    key = hash_bytes(key, &m->data.stepping.at->bulk, sizeof m->data.stepping.at->bulk);
    key = hash_bytes(key, cage->nodes.at, cage->nodes.count * sizeof *cage->nodes.at);
    key = hash_bytes(key, cage->tets.at, cage->tets.count * sizeof *cage->tets.at);
    key = hash_bytes(key, m->masses, m->node_count * sizeof *m->masses);
    key = hash_bytes(key, m->is_fixed, m->node_count * sizeof *m->is_fixed);
    key = hash_bytes(key, m->data.slots.at, m->node_count * sizeof *m->data.slots.at);
    return hash_bytes(key, m->data.elastic.at, sizeof *m->data.elastic.at);
}

#define RECEIVE(name) RECEIVE_LIST(m->memory, &data, m->data.name);
#define SEND(name) SEND_LIST(out, m->data.name);

bool load_factor(model *m, uint64_t key) {
    bytes data;
    if (!key || !read_cached(m->scratch, m->shapes->cache_folder, key, &data)) return false;
    FACTOR_SECTIONS(RECEIVE)
    return true;
}

void save_factor(const model *m, uint64_t key) {
    bytes data;
    FILE *out = key && m->data.tiles.count * sizeof(kn_tile) < LARGEST_CACHED
                    ? open_memstream(&data.at, &data.size)
                    : NULL;
    if (!out) return;
    FACTOR_SECTIONS(SEND)
    bool is_whole = !ferror(out);
    if (fclose(out) == 0 && is_whole) write_cached(m->shapes->cache_folder, key, data);
    free(data.at);
}
