/* Gmsh's .msh, in versions 1, 2, 4.0 and 4.1, as text or binary. */
#include "geometry/read/volume_formats.h"

#include <string.h>

typedef struct gmsh {
    scanner scanner;
    tagged_mesh *mesh;
    double version;
    value_type size, tag; /* of counts, and of the numbers of nodes and elements */
} gmsh;

/* Of orders 1 to 4, and 5 for tets. */
static cell_shape shape_of(int64_t type) {
    static const cell_kind kinds[] = {{TETRAHEDRON, {4, 11, 29, 30, 31}},
                                      {HEXAHEDRON, {5, 12, 17, 92, 93}},
                                      {PRISM, {6, 13, 18, 90, 91}},
                                      {PYRAMID, {7, 14, 19, 118, 119}}};
    return find_cell_shape(kinds, COUNT_OF(kinds), type);
}

/* 0 for a type that is not known. */
static int nodes_in(int64_t type) {
    static const int counts[] = {0, 2,  3,  4,  4, 8,  6,  5,  3,  6,  9, 10, 27, 18, 14, 1,
                                 8, 20, 15, 13, 9, 10, 12, 15, 15, 21, 4, 5,  6,  20, 35, 56};
    return type < (int64_t)COUNT_OF(counts) ? counts[type] : 0;
}

/* The nodes of one element. */
static bool read_element(gmsh *g, int64_t type) {
    scanner *s = &g->scanner;
    cell_shape shape = shape_of(type);
    if (shape != NOT_SOLID && !scan_cell(g->mesh, s, shape, g->tag)) return false;
    if (nodes_in(type)) return skip_values(s, g->tag, nodes_in(type) - (int)shape);
    skip_line(s);
    return s->encoding == AS_TEXT ||
           FAIL(s->error, s->where,
                "it has elements of type %lld; export it as text, or at order 1", (long long)type);
}

static bool read_node(gmsh *g, scanner *tags, int64_t parameters) {
    int64_t tag;
    vec place;
    return scan_count(tags, g->tag, "a node's number", LARGEST_COUNT, &tag) &&
           scan_place(&g->scanner, DOUBLE_VALUE, &place) &&
           add_tagged_node(g->mesh, &g->scanner, tag, place) &&
           skip_values(&g->scanner, DOUBLE_VALUE, parameters);
}

/* ---- Versions 1 and 2: one list of each ---- */

static bool read_list_length(scanner *s, const char *what, int64_t most, int64_t *count) {
    skip_blank(s);
    if (!scan_whole(s, what, 0, most, count)) return false;
    skip_line(s);
    return true;
}

static bool read_node_list(gmsh *g) {
    int64_t count;
    if (!read_list_length(&g->scanner, "the count of nodes", MOST_FILE_NODES, &count)) return false;
    for (int64_t i = 0; i < count; i++)
        if (!next_item(&g->scanner, "nodes", i, count) || !read_node(g, &g->scanner, 0))
            return false;
    return true;
}

/* As text, each element has its own header. In binary, a run of elements shares one. */
static bool read_element_list(gmsh *g) {
    scanner *s = &g->scanner;
    bool is_text = s->encoding == AS_TEXT;
    int64_t count, type, labels = 3;
    if (!read_list_length(s, "the count of elements", MOST_FILE_CELLS, &count)) return false;
    for (int64_t i = 0, run = 1; i < count; i += run) {
        if (!next_item(s, "elements", i, count) || !skip_values(s, g->tag, is_text) ||
            !scan_count(s, g->tag, "an element's type", INT32_MAX, &type) ||
            (!is_text && !scan_count(s, g->tag, "a count of elements", count - i, &run)) ||
            (g->version >= 2 &&
             !scan_count(s, g->tag, "an element's count of tags", 1000, &labels)))
            return false;
        for (int64_t k = 0; k < run; k++)
            if (!skip_values(s, g->tag, labels + !is_text) || !read_element(g, type)) return false;
    }
    return true;
}

/* ---- Version 4: a block for each entity ---- */

typedef struct block {
    int64_t dimension, kind,
        count; /* the kind is a type of element, or whether nodes are parametric */
} block;

static bool read_node_block(gmsh *g, block b) {
    scanner tags = g->scanner;
    bool tags_come_first = g->version > 4.05;
    if (tags_come_first && !skip_values(&g->scanner, g->tag, b.count)) return false;
    for (int64_t i = 0; i < b.count; i++)
        if (!read_node(g, tags_come_first ? &tags : &g->scanner, b.kind ? b.dimension : 0))
            return false;
    return true;
}

static bool read_element_block(gmsh *g, block b) {
    for (int64_t i = 0; i < b.count; i++)
        if (!next_item(&g->scanner, "elements", i, b.count) ||
            !skip_values(&g->scanner, g->tag, 1) || !read_element(g, b.kind))
            return false;
    return true;
}

static bool read_blocks(gmsh *g, const char *section, int64_t most,
                        bool read_block(gmsh *, block)) {
    scanner *s = &g->scanner;
    bool is_4_0 = g->version < 4.05;
    int64_t blocks, total;
    if (!find_line(s, section)) return false;
    skip_line(s);
    if (!scan_count(s, g->size, "the count of blocks", most, &blocks) ||
        !scan_count(s, g->size, "the count of items", most, &total) ||
        !skip_values(s, g->size, is_4_0 ? 0 : 2))
        return false;
    for (block b; blocks > 0; blocks--)
        if (!skip_values(s, INT32_VALUE, is_4_0) ||
            !scan_count(s, INT32_VALUE, "a block's dimension", 3, &b.dimension) ||
            !skip_values(s, INT32_VALUE, !is_4_0) ||
            !scan_count(s, INT32_VALUE, "a block's type", INT32_MAX, &b.kind) ||
            !scan_count(s, g->size, "a block's size", most, &b.count) || !read_block(g, b))
            return false;
    return true;
}

static bool read_format(gmsh *g) {
    scanner *s = &g->scanner;
    int64_t is_binary, size;
    if (!find_line(s, "$MeshFormat"))
        return FAIL(s->error, in_file(s->where.file),
                    "this is not a Gmsh mesh: it has no $MeshFormat");
    skip_blank(s);
    if (!scan_number(s, "the version", &g->version) ||
        !scan_whole(s, "the file type", 0, 1, &is_binary) ||
        !scan_whole(s, "the data size", 4, 8, &size))
        return false;
    if (g->version < 2 || (g->version >= 3 && g->version < 4) || g->version >= 5)
        return FAIL(s->error, s->where, "it is of version %g; export version 2.2 or 4.1",
                    g->version);
    skip_line(s);
    g->size = (value_type){UNSIGNED, (int)size};
    if (g->version > 4.05) g->tag = g->size;
    if (is_binary) set_encoding(s, *s->at == 1 ? AS_LITTLE_ENDIAN : AS_BIG_ENDIAN); /* an int 1 */
    return true;
}

bool read_gmsh(const char *path, tagged_mesh *m, fault *error) {
    gmsh g = {.mesh = m, .version = 1, .tag = INT32_VALUE};
    scanner *s = &g.scanner;
    if (!scan_mixed_file(m->memory, path, s, error)) return false;
    if (skip_blank(s) && take_word(s, "$NOD"))
        return read_node_list(&g) && find_line(s, "$ELM") && read_element_list(&g);
    if (!read_format(&g)) return false;
    if (g.version < 4)
        return find_line(s, "$Nodes") && read_node_list(&g) && find_line(s, "$Elements") &&
               read_element_list(&g);
    return read_blocks(&g, "$Nodes", MOST_FILE_NODES, read_node_block) &&
           read_blocks(&g, "$Elements", MOST_FILE_CELLS, read_element_block);
}
