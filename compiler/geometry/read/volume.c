#include "geometry/read/volume.h"

#include "geometry/read/volume_formats.h"

#define NO_VOLUME 1e-9 /* a quality that is only rounding */

enum { MOST_TETS_AT_A_NODE = 5000 };

bool add_tagged_node(tagged_mesh *m, scanner *s, int64_t tag, vec place) {
    uint32_t *node = table_slot(m->memory, &m->node_of_tag, (uint64_t)tag);
    if (*node != NO_INDEX)
        return FAIL(s->error, s->where, "node %lld is listed twice; give each its own number",
                    (long long)tag);
    if (m->nodes.count == MOST_FILE_NODES)
        return FAIL(s->error, s->where, "it has over %d nodes; mesh it more coarsely",
                    MOST_FILE_NODES);
    *node = m->nodes.count;
    PUSH(m->memory, m->nodes, place);
    return true;
}

bool add_tagged_tet(tagged_mesh *m, scanner *s, tagged_tet t) {
    if (m->tets.count == MOST_FILE_CELLS)
        return FAIL(s->error, s->where, "it has over %d tets; mesh it more coarsely",
                    MOST_FILE_CELLS);
    m->tet_file = s->where.file;
    PUSH(m->memory, m->tets, t);
    return true;
}

bool scan_tet(tagged_mesh *m, scanner *s, value_type type) {
    tagged_tet t;
    for (int k = 0; k < 4; k++)
        if (!scan_count(s, type, "a tet's node", LARGEST_COUNT, &t.tag[k])) return false;
    t.line = s->where.line;
    return add_tagged_tet(m, s, t);
}

static bool find_nodes(const tagged_mesh *m, int shift, tet *tets, fault *error) {
    for (uint32_t i = 0; i < m->tets.count; i++)
        for (int k = 0; k < 4; k++) {
            const tagged_tet *t = &m->tets.at[i];
            tets[i].node[k] = table_find(&m->node_of_tag, (uint64_t)(t->tag[k] + shift));
            if (tets[i].node[k] != NO_INDEX) continue;
            return FAIL(error, (location){m->tet_file, t->line},
                        "a tet names node %lld, which is not among the %u nodes; check that nodes "
                        "and tets come from one export",
                        (long long)t->tag[k], m->nodes.count);
        }
    return true;
}

/* Some programs count nodes from 1 in one place and from 0 in another. */
static bool resolve_tags(const tagged_mesh *m, tet_mesh *resolved, fault *error) {
    *resolved = (tet_mesh){m->nodes, {NEW(m->memory, tet, m->tets.count), m->tets.count, 0}};
    if (find_nodes(m, 0, resolved->tets.at, error)) return true;
    fault unused;
    for (int shift = -1; shift <= 1; shift += 2) {
        if (!find_nodes(m, shift, resolved->tets.at, &unused)) continue;
        note_at(in_file(m->tet_file), "its tets count nodes from %d, and are read so", shift < 0);
        return true;
    }
    return false;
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

static volume_reader *reader_for(const char *path) {
    if (has_extension(path, ".node") || has_extension(path, ".ele")) return read_tetgen;
    if (has_extension(path, ".msh")) return read_gmsh;
    if (has_extension(path, ".mesh")) return read_medit;
    return has_extension(path, ".vtk") ? read_vtk : NULL;
}

bool read_tets(arena *memory, const char *path, tet_mesh *m, fault *error) {
    volume_reader *reader = reader_for(path);
    if (!reader)
        return FAIL(error, in_file(path),
                    "this is no tet mesh by its name; give a .node, .ele, .msh, .mesh or .vtk "
                    "file, or read a surface with kn.mesh");
    arena scratch = {0};
    tagged_mesh tagged = {.memory = &scratch};
    tet_mesh read;
    bool is_read = reader(path, &tagged, error) && resolve_tags(&tagged, &read, error);
    if (is_read) tidy(&scratch, path, &read);
    is_read = is_read && check_usable(&scratch, path, &read, error);
    if (is_read && tagged.other_solids)
        warn_at(in_file(path), "left out %lld solid cells that are not tets; export tets alone",
                (long long)tagged.other_solids);
    if (is_read) {
        *m = (tet_mesh){.nodes.count = read.nodes.count, .tets.count = read.tets.count};
        m->nodes.at = arena_copy(memory, read.nodes.at, m->nodes.count, sizeof(vec));
        m->tets.at = arena_copy(memory, read.tets.at, m->tets.count, sizeof(tet));
    }
    arena_free(&scratch);
    return is_read;
}
