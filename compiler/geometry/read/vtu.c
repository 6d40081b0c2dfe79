/* VTK's XML unstructured grid. Its pieces become one mesh, joined where their nodes coincide. */
#include "geometry/read/vtk_cells.h"
#include "geometry/read/vtu_array.h"

#include <string.h>
#include <strings.h>

enum { DUPLICATE_CELL = 1 }; /* a bit of vtkGhostType: another piece owns the cell */

typedef struct vtu_reader {
    vtu_storage storage;
    tagged_mesh *mesh;
    table node_at_place; /* of the pieces before this one */
    arena scratch;       /* for one piece */
} vtu_reader;

static bool read_count(vtu_reader *r, const xmlNode *piece, const char *name, int64_t most,
                       int64_t *count) {
    const char *text = attribute(piece, name);
    scanner s = {text, text + strlen(text), place_of(r->storage.path, piece), r->storage.error};
    return *text ? scan_whole(&s, name, 0, most, count)
                 : FAIL(s.error, s.where, "a <Piece> has no %s; export it again", name);
}

/* With no name, the first. Null if there is none. */
static const xmlNode *find_array(const xmlNode *piece, const char *group, const char *name) {
    const xmlNode *holder = find_element(piece->children, group);
    for (const xmlNode *array = holder ? holder->children : NULL; array; array = array->next)
        if (is_element(array, "DataArray") &&
            (!name || !strcasecmp(attribute(array, "Name"), name)))
            return array;
    return NULL;
}

static uint64_t key_of(vec place) {
    place = add(place, all(0)); /* -0 becomes 0 */
    return hash_bytes(0, &place, sizeof place);
}

/* Gives the mesh's node for each of the piece's points. */
static bool read_points(vtu_reader *r, const xmlNode *piece, int64_t count, index_list *nodes) {
    const xmlNode *array = find_array(piece, "Points", NULL);
    tagged_mesh *m = r->mesh;
    scanner s;
    value_type type;
    if (!array || strcmp(attribute(array, "NumberOfComponents"), "3") != 0)
        return FAIL(r->storage.error, place_of(r->storage.path, array ? array : piece),
                    "a <Piece> has no <Points> with three components; export it again");
    if (!open_vtu_array(&r->scratch, &r->storage, array, 3 * count, &s, &type)) return false;
    for (int64_t i = 0; i < count; i++) {
        vec place;
        if (s.encoding == AS_TEXT && !skip_blank(&s))
            return FAIL(s.error, s.where,
                        "<Points> ends after %lld of its %lld points; export it again",
                        (long long)i, (long long)count);
        if (!scan_place(&s, type, &place)) return false;
        uint32_t node = table_find(&r->node_at_place, key_of(place));
        PUSH(&r->scratch, *nodes, node == NO_INDEX ? m->nodes.count : node);
        if (node == NO_INDEX && !add_tagged_node(m, &s, m->nodes.count, place)) return false;
    }
    return true;
}

static bool read_indices(vtu_reader *r, const xmlNode *piece, const char *group, const char *name,
                         int64_t count, int64_t most, index_list *list) {
    const xmlNode *array = find_array(piece, group, name);
    scanner s;
    value_type type;
    if (!array)
        return FAIL(r->storage.error, place_of(r->storage.path, piece),
                    "a <Piece> has no array '%s' in its <%s>; export it again", name, group);
    return open_vtu_array(&r->scratch, &r->storage, array, count, &s, &type) &&
           scan_indices(&s, &r->scratch, type, arena_print(&r->scratch, "a value of '%s'", name),
                        count, most, list);
}

static bool read_cells(vtu_reader *r, const xmlNode *piece, int64_t count, index_list nodes) {
    index_list ends = {0}, corners = {0}, types = {0}, ghosts = {0};
    scanner s = {.where = place_of(r->storage.path, piece), .error = r->storage.error};
    if (!read_indices(r, piece, "Cells", "offsets", count, INT32_MAX, &ends) ||
        !read_indices(r, piece, "Cells", "types", count, LAST_VTK_TYPE, &types) ||
        !read_indices(r, piece, "Cells", "connectivity", ends.at[count - 1], nodes.count - 1,
                      &corners) ||
        (find_array(piece, "CellData", "vtkGhostType") &&
         !read_indices(r, piece, "CellData", "vtkGhostType", count, UINT8_MAX, &ghosts)))
        return false;
    for (uint32_t i = 0; i < corners.count; i++) corners.at[i] = nodes.at[corners.at[i]];
    for (uint32_t i = 0, start = 0; i < count; start = ends.at[i++]) {
        if (ends.at[i] < start || ends.at[i] > corners.count)
            return FAIL(s.error, s.where, "its 'offsets' go back after cell %u; export it again",
                        i);
        if (ghosts.count && ghosts.at[i] & DUPLICATE_CELL) continue;
        const uint32_t *own = corners.count ? corners.at + start : NULL;
        if (!add_vtk_cell(r->mesh, &s, types.at[i], own, ends.at[i] - start)) return false;
    }
    return true;
}

static bool read_piece(vtu_reader *r, const xmlNode *piece) {
    tagged_mesh *m = r->mesh;
    int64_t point_count, cell_count;
    uint32_t first = m->nodes.count;
    index_list nodes = {0};
    if (!read_count(r, piece, "NumberOfPoints", MOST_FILE_NODES, &point_count) ||
        !read_count(r, piece, "NumberOfCells", MOST_FILE_CELLS, &cell_count))
        return false;
    if (point_count == 0 || cell_count == 0) return true;
    if (!read_points(r, piece, point_count, &nodes) || !read_cells(r, piece, cell_count, nodes))
        return false;
    if (!find_element(piece->next, "Piece")) return true;
    for (uint32_t i = first; i < m->nodes.count; i++)
        *table_slot(m->memory, &r->node_at_place, key_of(m->nodes.at[i])) = i;
    return true;
}

static bool read_grid(vtu_reader *r, const xmlNode *root) {
    location where = place_of(r->storage.path, root);
    const xmlNode *grid = find_element(root->children, "UnstructuredGrid");
    if (!is_element(root, "VTKFile"))
        return FAIL(r->storage.error, where, "this is not a VTK file: it starts with <%.40s>",
                    root->name);
    if (!grid)
        return FAIL(r->storage.error, where,
                    "it holds '%.40s'; export an UnstructuredGrid of solid cells, as one file",
                    attribute(root, "type"));
    bool is_read = read_vtu_storage(root, &r->storage);
    for (const xmlNode *piece = grid->children; piece && is_read; piece = piece->next) {
        is_read = !is_element(piece, "Piece") || read_piece(r, piece);
        arena_free(&r->scratch);
    }
    return is_read;
}

bool read_vtu(const char *path, tagged_mesh *m, fault *error) {
    vtu_reader r = {{path, error}, m};
    bytes file;
    if (!read_file(m->memory, path, LARGEST_MESH_FILE, &file, error)) return false;
    xmlDoc *document =
        parse_xml(m->memory, path, cut_appended_data(m->memory, file, &r.storage), error);
    bool is_read = document && read_grid(&r, xmlDocGetRootElement(document));
    xmlFreeDoc(document);
    return is_read;
}
