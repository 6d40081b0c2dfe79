/* TetGen's pair of files. Each has a line of counts, then a numbered line for each item. */
#include "geometry/read/volume_formats.h"

#include <string.h>
#include <unistd.h>

static bool read_nodes(scanner *s, tagged_mesh *m) {
    int64_t count, dimensions = 3, tag;
    skip_blank(s);
    if (!scan_whole(s, "the count of nodes", 0, MOST_FILE_NODES, &count)) return false;
    if (line_has_more(s) && !scan_whole(s, "the count of dimensions", 3, 3, &dimensions))
        return false;
    for (int64_t i = 0; i < count; i++) {
        vec place;
        skip_line(s); /* attributes and boundary markers */
        if (!next_item(s, "nodes", i, count) ||
            !scan_whole(s, "a node's number", 0, LARGEST_COUNT, &tag) || !scan_point(s, &place) ||
            !add_tagged_node(m, s, tag, place))
            return false;
    }
    return true;
}

static bool read_elements(scanner *s, tagged_mesh *m) {
    int64_t count, width = 4, tags[5];
    skip_blank(s);
    if (!scan_whole(s, "the count of tets", 0, MOST_FILE_CELLS, &count)) return false;
    if (line_has_more(s) && !scan_whole(s, "the count of nodes in a tet", 4, 10, &width))
        return false;
    for (int64_t i = 0; i < count; i++) {
        skip_line(s); /* attributes, and the nodes on the edges of a second-order tet */
        if (!next_item(s, "tets", i, count)) return false;
        for (int k = 0; k < 5; k++)
            if (!scan_whole(s, k ? "a tet's node" : "a tet's number", 0, LARGEST_COUNT, &tags[k]))
                return false;
        if (!add_tagged_cell(m, s->where, TETRAHEDRON, tags + 1, s->error)) return false;
    }
    skip_line(s);
    return !skip_blank(s) || FAIL(s->error, s->where,
                                  "there are more tets than the %lld that the first line counts; "
                                  "correct the count",
                                  (long long)count);
}

static const char *sibling(arena *memory, const char *path, const char *lower, const char *upper) {
    if (has_extension(path, lower)) return path;
    int stem = (int)(extension_of(path) - path);
    const char *shouted = arena_print(memory, "%.*s%s", stem, path, upper);
    return access(shouted, F_OK) == 0 ? shouted : arena_print(memory, "%.*s%s", stem, path, lower);
}

bool read_tetgen(const char *path, tagged_mesh *m, fault *error) {
    scanner nodes, elements;
    return scan_text_file(m->memory, sibling(m->memory, path, ".node", ".NODE"), &nodes, error) &&
           scan_text_file(m->memory, sibling(m->memory, path, ".ele", ".ELE"), &elements, error) &&
           read_nodes(&nodes, m) && read_elements(&elements, m);
}
