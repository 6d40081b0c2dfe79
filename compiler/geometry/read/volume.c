#include "geometry/read/volume.h"

#include "geometry/read/volume_formats.h"

#define NO_VOLUME 1e-9 /* a quality that is only rounding */

enum { MOST_TETS_AT_A_NODE = 5000 };

bool add_tagged_node(tagged_mesh *m, scanner *s, int64_t tag, vec place) {
    uint32_t *node = table_slot(m->memory, &m->node_of_tag, (uint64_t)tag);
    if (*node != NO_INDEX)
        return FAIL(s->error, s->where, "node %lld is listed twice; give each its own number",
                    (long long)tag);
    *node = m->mesh.nodes.count;
    PUSH(m->memory, m->mesh.nodes, place);
    return true;
}

bool add_tagged_tet(tagged_mesh *m, scanner *s, const int64_t tags[4]) {
    tet t;
    for (int k = 0; k < 4; k++) {
        t.node[k] = *table_slot(m->memory, &m->node_of_tag, (uint64_t)tags[k]);
        if (t.node[k] == NO_INDEX)
            return FAIL(s->error, s->where,
                        "a tet names node %lld, which is not among the %u nodes; check that nodes "
                        "and tets come from one export",
                        (long long)tags[k], m->mesh.nodes.count);
    }
    PUSH(m->memory, m->mesh.tets, t);
    return true;
}

/* Whatever the order of its nodes. */
static uint64_t fingerprint(tet t) {
    uint64_t sum = 0;
    for (int k = 0; k < 4; k++) sum += scramble(t.node[k] + 1);
    return sum;
}

/* Turns tets the right way out, and drops those that are flat or repeated. */
static void tidy(arena *scratch, const char *path, tet_mesh *m) {
    table seen = {0};
    uint32_t listed = m->tets.count;
    for (tet *t = m->tets.at; t < m->tets.at + m->tets.count; t++) {
        double quality = tet_quality(m, *t);
        if (quality < 0) *t = (tet){{t->node[0], t->node[1], t->node[3], t->node[2]}};
        uint32_t *mark = table_slot(scratch, &seen, fingerprint(*t));
        if (!(fabs(quality) >= NO_VOLUME) || *mark != NO_INDEX) t->node[0] = NO_INDEX;
        *mark = 0;
    }
    tets_compact(m);
    if (m->tets.count > 0 && m->tets.count < listed)
        warn_at(in_file(path), "left out %u tets that are flat or repeated",
                listed - m->tets.count);
}

static bool check_usable(arena *scratch, const char *path, const tet_mesh *m, fault *error) {
    if (m->tets.count == 0)
        return FAIL(error, in_file(path), "it has no tets with any volume; export a volume mesh");
    double size = length(box_size(bounds_of(m->nodes)));
    if (size < 1e-6 || size > 1e7)
        return FAIL(error, in_file(path), "it is %g m across; scale it to between 1e-6 and 1e7",
                    size);
    node_lists tets_at = tets_at_nodes(scratch, m);
    for (uint32_t i = 0; i < m->nodes.count; i++)
        if (list_size(&tets_at, i) > MOST_TETS_AT_A_NODE)
            return FAIL(error, in_file(path),
                        "%u tets meet at one node, and the limit is %d; mesh it more evenly",
                        list_size(&tets_at, i), MOST_TETS_AT_A_NODE);
    return true;
}

bool read_tets(arena *memory, const char *path, tet_mesh *m, fault *error) {
    arena scratch = {0};
    tagged_mesh read = {.memory = &scratch};
    bool is_read = read_tetgen(path, &read, error);
    if (is_read) tidy(&scratch, path, &read.mesh);
    is_read = is_read && check_usable(&scratch, path, &read.mesh, error);
    if (is_read) {
        *m = (tet_mesh){.nodes.count = read.mesh.nodes.count, .tets.count = read.mesh.tets.count};
        m->nodes.at = arena_copy(memory, read.mesh.nodes.at, m->nodes.count, sizeof(vec));
        m->tets.at = arena_copy(memory, read.mesh.tets.at, m->tets.count, sizeof(tet));
    }
    arena_free(&scratch);
    return is_read;
}
