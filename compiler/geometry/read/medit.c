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

static bool read_cells(scanner *s, tagged_mesh *m, int width) {
    int64_t count;
    if (!scan_count(s, INT32_VALUE, "the count of tets", MOST_FILE_CELLS, &count)) return false;
    for (int64_t i = 0; i < count; i++) {
        if (!next_item(s, "tets", i, count) || !scan_tet(m, s, INT32_VALUE) ||
            !skip_values(s, INT32_VALUE, width - 4))
            return false;
        skip_word(s);
    }
    return true;
}

static bool read_keyword(scanner *s, tagged_mesh *m) {
    int64_t number = 0;
    if (take_word(s, "Vertices")) return read_nodes(s, m);
    if (take_word(s, "Tetrahedra")) return read_cells(s, m, 4);
    if (take_word(s, "TetrahedraP2")) return read_cells(s, m, 10);
    if (take_word(s, "Dimension")) {
        skip_blank(s);
        return scan_whole(s, "the dimension", 3, 3, &number);
    }
    if (!take_word(s, "Hexahedra") && !take_word(s, "Prisms") && !take_word(s, "Pyramids"))
        skip_word(s);
    else if (!scan_count(s, INT32_VALUE, "a count of cells", MOST_FILE_CELLS, &number))
        return false;
    m->other_solids += number;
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
