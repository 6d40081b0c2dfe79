/* Medit's .mesh: keywords, each with a count and then its items. Each item ends in a label. */
#include "geometry/read/volume_formats.h"

static bool read_nodes(scanner *s, tagged_mesh *m) {
    int64_t count;
    if (!scan_count(s, INT32_VALUE, "the count of vertices", MOST_FILE_NODES, &count)) return false;
    for (int64_t i = 0; i < count; i++) {
        vec place;
        if (!next_item(s, "vertices", i, count) || !scan_place(s, DOUBLE_VALUE, &place) ||
            !add_tagged_node(m, s, m->nodes.count + 1, place))
            return false;
        skip_word(s);
    }
    return true;
}

static bool read_cells(scanner *s, tagged_mesh *m, cell_shape shape, int width) {
    int64_t count;
    if (!scan_count(s, INT32_VALUE, "the count of cells", MOST_FILE_CELLS, &count)) return false;
    for (int64_t i = 0; i < count; i++) {
        if (!next_item(s, "cells", i, count) || !scan_cell(m, s, shape, INT32_VALUE) ||
            !skip_values(s, INT32_VALUE, width - (int)shape))
            return false;
        skip_word(s);
    }
    return true;
}

static bool read_keyword(scanner *s, tagged_mesh *m) {
    static const struct {
        const char *keyword;
        cell_shape shape;
        int width;
    } kinds[] = {{"Tetrahedra", TETRAHEDRON, 4}, {"TetrahedraP2", TETRAHEDRON, 10},
                 {"Hexahedra", HEXAHEDRON, 8},   {"HexahedraQ2", HEXAHEDRON, 27},
                 {"Prisms", PRISM, 6},           {"Pyramids", PYRAMID, 5}};
    if (take_word(s, "Vertices")) return read_nodes(s, m);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (take_word(s, kinds[i].keyword)) return read_cells(s, m, kinds[i].shape, kinds[i].width);
    if (take_word(s, "Dimension")) {
        skip_blank(s);
        return scan_whole(s, "the dimension", 3, 3, &(int64_t){0});
    }
    skip_word(s);
    return true;
}

bool read_medit(const char *path, tagged_mesh *m, fault *error) {
    scanner s;
    if (!scan_text_file(m->memory, path, &s, error)) return false;
    if (!find_line(&s, "MeshVersionFormatted"))
        return FAIL(error, in_file(path),
                    "this is not a Medit mesh: it has no MeshVersionFormatted");
    while (skip_blank(&s) && !take_word(&s, "End"))
        if (!read_keyword(&s, m)) return false;
    return true;
}
