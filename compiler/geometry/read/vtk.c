/* Legacy VTK's unstructured grid, up to version 5.1, as text or binary. */
#include "geometry/read/vtk_cells.h"

#include <string.h>

/* Cell i has the nodes from nodes[starts[i]] up to nodes[starts[i + 1]]. */
typedef struct cells {
    index_list starts, nodes;
} cells;

/* The last word of a line, after which an array starts. */
static bool read_type(scanner *s, value_type *type) {
    static const struct {
        const char *name;
        value_type type;
    } types[] = {{"float", {REAL, 4}},  {"double", {REAL, 8}},
                 {"int", {SIGNED, 4}},  {"vtktypeint32", {SIGNED, 4}},
                 {"long", {SIGNED, 8}}, {"vtktypeint64", {SIGNED, 8}}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (!take_word(s, types[i].name)) continue;
        *type = types[i].type;
        skip_line(s);
        return true;
    }
    return FAIL(s->error, s->where, "an array is of type '%.*s'; export float, double or int",
                word_length(s), s->at);
}

static bool read_points(scanner *s, tagged_mesh *m) {
    int64_t count;
    value_type type;
    if (!find_line(s, "POINTS") ||
        !scan_whole(s, "the count of points", 0, MOST_FILE_NODES, &count) || !read_type(s, &type))
        return false;
    for (int64_t i = 0; i < count; i++) {
        vec place;
        if (!next_item(s, "points", i, count) || !scan_place(s, type, &place) ||
            !add_tagged_node(m, s, i, place))
            return false;
    }
    return true;
}

static bool read_indices(scanner *s, arena *memory, value_type type, int64_t count,
                         index_list *list) {
    return scan_indices(s, memory, type, "an index", count, INT32_MAX, list);
}

static bool read_cells(scanner *s, arena *memory, cells *c) {
    int64_t count, size;
    if (!find_line(s, "CELLS") ||
        !scan_whole(s, "the count of cells", 0, MOST_FILE_CELLS, &count) ||
        !scan_whole(s, "the size of the cells", 0, INT32_MAX, &size))
        return false;
    skip_line(s);
    scanner ahead = *s;
    value_type type;
    if (skip_blank(&ahead) && take_word(&ahead, "OFFSETS"))
        return find_line(s, "OFFSETS") && read_type(s, &type) &&
               read_indices(s, memory, type, count, &c->starts) && find_line(s, "CONNECTIVITY") &&
               read_type(s, &type) && read_indices(s, memory, type, size, &c->nodes);
    PUSH(memory, c->starts, 0);
    for (int64_t i = 0, width; i < count; i++) {
        if (!next_item(s, "cells", i, count) ||
            !scan_count(s, INT32_VALUE, "a cell's size", size, &width) ||
            !read_indices(s, memory, INT32_VALUE, width, &c->nodes))
            return false;
        PUSH(memory, c->starts, c->nodes.count);
    }
    return true;
}

static bool keep_solids(scanner *s, const cells *c, tagged_mesh *m) {
    int64_t count = c->starts.count ? c->starts.count - 1 : 0, type;
    if (!find_line(s, "CELL_TYPES") ||
        !scan_whole(s, "the count of cell types", count, count, &count))
        return false;
    skip_line(s);
    for (const uint32_t *start = c->starts.at; count > 0; count--, start++) {
        if (!scan_count(s, INT32_VALUE, "a cell's type", LAST_VTK_TYPE, &type)) return false;
        if (start[0] > start[1] || start[1] > c->nodes.count)
            return FAIL(s->error, s->where,
                        "its OFFSETS do not fit its CONNECTIVITY; export it again");
        const uint32_t *own = c->nodes.count ? c->nodes.at + start[0] : NULL;
        if (!add_vtk_cell(m, s, type, own, start[1] - start[0])) return false;
    }
    return true;
}

bool read_vtk(const char *path, tagged_mesh *m, fault *error) {
    scanner s;
    if (!scan_mixed_file(m->memory, path, &s, error)) return false;
    while (s.at < s.end && !line_has_more(&s) && *s.at != '#') skip_line(&s);
    if (*s.at != '#')
        return FAIL(error, s.where, "this is not legacy VTK: it does not start with '# vtk'");
    skip_line(&s);
    skip_line(&s); /* a title, which may say anything */
    if (skip_blank(&s) && take_word(&s, "BINARY")) set_encoding(&s, AS_BIG_ENDIAN);
    if (!find_line(&s, "DATASET")) return false;
    if (!take_word(&s, "UNSTRUCTURED_GRID"))
        return FAIL(error, s.where, "it holds %.*s; export an UNSTRUCTURED_GRID of solid cells",
                    word_length(&s), s.at);
    cells c = {0};
    return read_points(&s, m) && read_cells(&s, m->memory, &c) && keep_solids(&s, &c, m);
}
