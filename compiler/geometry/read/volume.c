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

bool add_tagged_cell(tagged_mesh *m, location where, cell_shape shape, const int64_t *tags,
                     fault *error) {
    if (m->cells.count == MOST_FILE_CELLS)
        return FAIL(error, where, "it has over %d cells; mesh it more coarsely", MOST_FILE_CELLS);
    m->cell_file = where.file;
    PUSH(m->memory, m->cells, (tagged_cell){shape, where.line});
    for (int k = 0; k < (int)shape; k++) PUSH(m->memory, m->corners, tags[k]);
    return true;
}

bool scan_cell(tagged_mesh *m, scanner *s, cell_shape shape, value_type type) {
    int64_t tags[MOST_CORNERS];
    for (int k = 0; k < (int)shape; k++)
        if (!scan_count(s, type, "a cell's node", LARGEST_COUNT, &tags[k])) return false;
    return add_tagged_cell(m, s->where, shape, tags, s->error);
}

cell_shape find_cell_shape(const cell_kind *kinds, size_t count, int64_t type) {
    for (const cell_kind *kind = kinds; kind < kinds + count; kind++)
        for (size_t i = 0; i < COUNT_OF(kind->types) && kind->types[i]; i++)
            if (kind->types[i] == type) return kind->shape;
    return NOT_SOLID;
}

static bool find_nodes(const tagged_mesh *m, int shift, uint32_t *nodes, fault *error) {
    const int64_t *tag = m->corners.at;
    for (uint32_t i = 0; i < m->cells.count; i++)
        for (int k = 0; k < (int)m->cells.at[i].shape; k++, tag++, nodes++) {
            *nodes = table_find(&m->node_of_tag, (uint64_t)(*tag + shift));
            if (*nodes != NO_INDEX) continue;
            return FAIL(error, (location){m->cell_file, m->cells.at[i].line},
                        "a %s names node %lld, which is not among the %u nodes; check that nodes "
                        "and cells come from one export",
                        m->cells.at[i].shape == TETRAHEDRON ? "tet" : "cell", (long long)*tag,
                        m->nodes.count);
        }
    return true;
}

/* Some programs count nodes from 1 in one place and from 0 in another. */
static bool resolve_tags(const tagged_mesh *m, uint32_t *nodes, fault *error) {
    if (find_nodes(m, 0, nodes, error)) return true;
    fault unused;
    for (int shift = -1; shift <= 1; shift += 2) {
        if (!find_nodes(m, shift, nodes, &unused)) continue;
        note_at(in_file(m->cell_file), "its cells count nodes from %d, and are read so", shift < 0);
        return true;
    }
    return false;
}

static bool split_cells(const tagged_mesh *m, const char *path, tet_mesh *split, fault *error) {
    uint32_t *nodes = NEW(m->memory, uint32_t, m->corners.count), folded = 0;
    *split = (tet_mesh){m->nodes};
    if (m->polyhedra && m->cells.count == 0)
        return FAIL(error, in_file(path),
                    "its solid cells are general polyhedra; use ParaView's Tetrahedralize on it");
    if (!resolve_tags(m, nodes, error)) return false;
    for (uint32_t i = 0; i < m->cells.count; nodes += m->cells.at[i++].shape) {
        folded += !split_cell(m->memory, split, m->cells.at[i].shape, nodes);
        if (split->tets.count > MOST_FILE_CELLS)
            return FAIL(error, in_file(path), "its cells make over %d tets; mesh it more coarsely",
                        MOST_FILE_CELLS);
    }
    if (folded)
        warn_at(in_file(path),
                "%u cells are folded, so their tets overlap; check the order of their corners",
                folded);
    if (m->polyhedra)
        warn_at(in_file(path),
                "left out %lld general polyhedra; use ParaView's Tetrahedralize on it",
                (long long)m->polyhedra);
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
    for (uint32_t i = 0; i < listed; i++) {
        tet *t = &m->tets.at[i];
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
    if (has_extension(path, ".vtu")) return read_vtu;
    return has_extension(path, ".vtk") ? read_vtk : NULL;
}

bool is_tets_file(const char *path) {
    return reader_for(path) != NULL;
}

bool read_tets(arena *memory, const char *path, tet_mesh *m, fault *error) {
    volume_reader *reader = reader_for(path);
    if (!reader)
        return FAIL(error, in_file(path),
                    "this is no tet mesh by its name; give a .node, .ele, .msh, .mesh, .vtk or "
                    ".vtu file, or read a surface with kn.mesh");
    arena scratch = {0};
    tagged_mesh tagged = {.memory = &scratch};
    tet_mesh read;
    bool is_read = reader(path, &tagged, error) && split_cells(&tagged, path, &read, error);
    if (is_read) tidy(&scratch, path, &read);
    is_read = is_read && check_usable(&scratch, path, &read, error);
    if (is_read) {
        *m = (tet_mesh){.nodes.count = read.nodes.count, .tets.count = read.tets.count};
        m->nodes.at = arena_copy(memory, read.nodes.at, m->nodes.count, sizeof(vec));
        m->tets.at = arena_copy(memory, read.tets.at, m->tets.count, sizeof(tet));
    }
    arena_free(&scratch);
    return is_read;
}
