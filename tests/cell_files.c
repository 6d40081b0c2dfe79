/* Cages from .vtu files, and from cells other than tets. */
#include "geometry/read/volume.h"
#include "support/shell.h"
#include "support/testing.h"

#include <lz4.h>
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>

enum { SIDE = 3, POINTS = (SIDE + 1) * (SIDE + 1) * (SIDE + 1), CUBES = SIDE * SIDE * SIDE };
enum { VTK_VOXEL = 11, VTK_HEXAHEDRON, VTK_WEDGE, VTK_PYRAMID };

typedef struct cell {
    int type, count, node[8];
} cell;

typedef struct grid {
    vec_list points;
    LIST(cell) cells;
} grid;

/* Out of order, so that the lowest node falls on every corner of some cell. 37 is prime to 64. */
static int point_at(int x, int y, int z) {
    return ((z * (SIDE + 1) + y) * (SIDE + 1) + x) * 37 % POINTS;
}

static void add_cube(grid *g, int x, int y, int z) {
    static const int faces[6][4] = {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1},
                                    {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}};
    int n[8];
    for (int k = 0; k < 8; k++) n[k] = point_at(x + (k + 1) / 2 % 2, y + k / 2 % 2, z + k / 4);
    if (x == 1 && y == 1) { /* a whole column, since prisms end in triangles */
        PUSH(bench_memory, g->cells, (cell){VTK_WEDGE, 6, {n[0], n[2], n[1], n[4], n[6], n[5]}});
        PUSH(bench_memory, g->cells, (cell){VTK_WEDGE, 6, {n[0], n[3], n[2], n[4], n[7], n[6]}});
    } else if ((x + y + z) % 3 == 0) {
        for (int i = 0; i < 6; i++)
            PUSH(bench_memory, g->cells,
                 (cell){VTK_PYRAMID,
                        5,
                        {n[faces[i][0]], n[faces[i][1]], n[faces[i][2]], n[faces[i][3]],
                         (int)g->points.count}});
        PUSH(bench_memory, g->points, xyz(x + 0.5, y + 0.5, z + 0.5));
    } else {
        PUSH(bench_memory, g->cells,
             (cell){VTK_HEXAHEDRON, 8, {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]}});
    }
}

/* A cube of hexahedra, prisms and pyramids, whose inner points are out of line. */
static grid mixed_cube(void) {
    grid g = {{NEW(bench_memory, vec, POINTS), POINTS, POINTS}};
    for (int i = 0; i < POINTS; i++) {
        int x = i % (SIDE + 1), y = i / (SIDE + 1) % (SIDE + 1), z = i / (SIDE + 1) / (SIDE + 1);
        bool is_inner = x % SIDE && y % SIDE && z % SIDE;
        g.points.at[point_at(x, y, z)] =
            add_scaled(xyz(x, y, z), xyz(i % 3 - 1, i % 5 - 2, i % 2), is_inner / 16.0);
    }
    for (int i = 0; i < CUBES; i++) add_cube(&g, i % SIDE, i / SIDE % SIDE, i / SIDE / SIDE);
    return g;
}

static tet_mesh cage_in(const char *path) {
    tet_mesh m;
    fault error;
    if (!read_tets(bench_memory, path, &m, &error)) fail_msg("%s", error.message);
    return m;
}

/* A face that its two cells cut in different ways would count as boundary. */
static void assert_solid(tet_mesh m, double volume, double area) {
    node_lists tets_at = tets_at_nodes(bench_memory, &m);
    mesh boundary = tets_boundary(bench_memory, &m, &tets_at);
    assert_near(tets_volume(&m), volume, 1e-9);
    assert_near(mesh_area(&boundary), area, 1e-9);
}

static void assert_cube(const char *path, const grid *g) {
    tet_mesh m = cage_in(path);
    assert_solid(m, CUBES, 6 * SIDE * SIDE);
    assert_int_equal(m.nodes.count, g->points.count);
    assert_near(farthest_apart(m.nodes, g->points), 0, 0);
}

static const char *points_text(const grid *g, bool is_numbered, const char *end) {
    const char *text = "";
    for (uint32_t i = 0; i < g->points.count; i++)
        text = TEXT("%s%s%g %g %g%s\n", text, is_numbered ? TEXT("%u ", i + 1) : "",
                    g->points.at[i].x, g->points.at[i].y, g->points.at[i].z, end);
    return text;
}

static const char *nodes_text(cell c, int first) {
    const char *text = "";
    for (int k = 0; k < c.count; k++) text = TEXT("%s %d", text, c.node[k] + first);
    return text;
}

TEST(mixed_cells_are_split_to_fit_each_other_in_every_format) {
    grid g = mixed_cube();
    const char *vtk = "", *types = "", *gmsh = "", *medit = "";
    int size = 0;
    for (uint32_t i = 0; i < g.cells.count; i++) {
        cell c = g.cells.at[i];
        int kind = c.type - VTK_HEXAHEDRON;
        gmsh = TEXT("%s%u %d 0%s\n", gmsh, i + 1, 5 + kind, nodes_text(c, 1));
        medit = TEXT("%s%s 1\n%s 0\n", medit,
                     (const char *[]){"Hexahedra", "Prisms", "Pyramids"}[kind], nodes_text(c, 1));
        const int *n = g.cells.at[i].node;
        if (kind == 0 && i % 2)
            c = (cell){VTK_VOXEL, 8, {n[0], n[1], n[3], n[2], n[4], n[5], n[7], n[6]}};
        vtk = TEXT("%s%d%s\n", vtk, c.count, nodes_text(c, 0));
        types = TEXT("%s%d\n", types, c.type);
        size += c.count + 1;
    }
    assert_cube(write_text("a.vtk", TEXT("# vtk DataFile Version 2.0\n\nASCII\nDATASET "
                                         "UNSTRUCTURED_GRID\nPOINTS %u float\n%sCELLS %u %d\n%s"
                                         "CELL_TYPES %u\n%s",
                                         g.points.count, points_text(&g, false, ""), g.cells.count,
                                         size, vtk, g.cells.count, types)),
                &g);
    assert_cube(
        write_text("a.msh", TEXT("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%u\n%s"
                                 "$EndNodes\n$Elements\n%u\n%s$EndElements\n",
                                 g.points.count, points_text(&g, true, ""), g.cells.count, gmsh)),
        &g);
    assert_cube(
        write_text("a.mesh", TEXT("MeshVersionFormatted 1\nDimension 3\nVertices %u\n%s%sEnd",
                                  g.points.count, points_text(&g, false, " 0"), medit)),
        &g);
}

/* ---- A writer of .vtu, after VTK's description of the format ---- */

typedef struct style {
    enum { ASCII, INLINE, APPENDED_BASE64, APPENDED_RAW } form;
    enum { PLAIN, ZLIB, LZ4, LZMA } packing;
    int header_size;
    bool is_big_endian;
} style;

typedef LIST(char) buffer;

static void append(buffer *b, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) PUSH(bench_memory, *b, ((const char *)data)[i]);
}

static void append_text(buffer *b, const char *text) {
    append(b, text, strlen(text));
}

static void append_word(buffer *b, style s, uint64_t word, int size) {
    for (int i = 0; i < size; i++)
        PUSH(bench_memory, *b, (char)(word >> 8 * (s.is_big_endian ? size - 1 - i : i)));
}

static void append_encoded(buffer *b, style s, buffer data) {
    static const char letters[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    if (s.form == APPENDED_RAW) append(b, data.at, data.count);
    for (uint32_t i = 0; i < data.count && s.form != APPENDED_RAW; i += 3) {
        uint32_t bits = 0;
        for (uint32_t k = 0; k < 3; k++)
            bits = bits << 8 | (i + k < data.count ? (uint8_t)data.at[i + k] : 0);
        for (uint32_t k = 0; k < 4; k++)
            PUSH(bench_memory, *b, i + k <= data.count ? letters[bits >> (18 - 6 * k) & 63] : '=');
    }
}

enum { BLOCK = 256, ROOM = 2 * BLOCK };

static size_t pack_block(style s, const char *from, size_t size, uint8_t to[ROOM]) {
    if (s.packing == LZ4) return (size_t)LZ4_compress_default(from, (char *)to, (int)size, ROOM);
    size_t written = 0;
    uLongf room = ROOM;
    if (s.packing == ZLIB) assert_int_equal(compress(to, &room, (const Bytef *)from, size), Z_OK);
    else
        assert_int_equal(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, (const uint8_t *)from,
                                                 size, to, &written, ROOM),
                         LZMA_OK);
    return s.packing == ZLIB ? room : written;
}

static void append_binary(buffer *b, style s, buffer data) {
    buffer header = {0}, packed = {0};
    if (s.packing == PLAIN) {
        append_word(&header, s, data.count, s.header_size);
        append(&header, data.at, data.count);
    } else {
        append_word(&header, s, (data.count + BLOCK - 1) / BLOCK, s.header_size);
        append_word(&header, s, BLOCK, s.header_size);
        append_word(&header, s, data.count % BLOCK, s.header_size);
    }
    for (uint32_t at = 0; at < data.count && s.packing != PLAIN; at += BLOCK) {
        uint8_t block[ROOM];
        size_t size = pack_block(s, data.at + at, (size_t)lesser(BLOCK, data.count - at), block);
        append_word(&header, s, size, s.header_size);
        append(&packed, block, size);
    }
    append_encoded(b, s, header);
    append_encoded(b, s, packed);
}

typedef struct vtu_writer {
    style style;
    buffer xml, appended;
} vtu_writer;

typedef LIST(double) numbers;

static void add_array(vtu_writer *w, const char *name, const char *type, numbers values) {
    style s = w->style;
    buffer data = {0};
    append_text(&w->xml, TEXT("<DataArray type='%s' Name='%s' NumberOfComponents='%d' format='%s' "
                              "offset='%u'>\n",
                              type, name, *type == 'F' ? 3 : 1,
                              s.form == ASCII    ? "ascii"
                              : s.form == INLINE ? "binary"
                                                 : "appended",
                              w->appended.count));
    for (uint32_t i = 0; i < values.count; i++) {
        union {
            float real;
            uint32_t bits;
        } single = {(float)values.at[i]};
        if (s.form == ASCII) append_text(&w->xml, TEXT("%g ", values.at[i]));
        append_word(&data, s, *type == 'F' ? single.bits : (uint64_t)values.at[i],
                    (int)strtol(strpbrk(type, "368"), NULL, 10) / 8);
    }
    if (s.form != ASCII) append_binary(s.form == INLINE ? &w->xml : &w->appended, s, data);
    append_text(&w->xml,
                "\n<InformationKey name='L2_NORM_RANGE'><Value>7</Value></InformationKey>\n"
                "</DataArray>\n");
}

/* It has its own copy of every point. */
static void add_piece(vtu_writer *w, const grid *g, uint32_t first, uint32_t end) {
    numbers points = {0}, corners = {0}, offsets = {0}, types = {0};
    for (uint32_t i = 0; i < 3 * g->points.count; i++)
        PUSH(bench_memory, points, g->points.at[i / 3].at[i % 3]);
    for (uint32_t i = first; i < end; i++) {
        for (int k = 0; k < g->cells.at[i].count; k++)
            PUSH(bench_memory, corners, g->cells.at[i].node[k]);
        PUSH(bench_memory, offsets, corners.count);
        PUSH(bench_memory, types, g->cells.at[i].type);
    }
    append_text(&w->xml, TEXT("<Piece NumberOfPoints='%u' NumberOfCells='%u'>\n<Points>\n",
                              g->points.count, end - first));
    add_array(w, "Points", "Float32", points);
    append_text(&w->xml, "</Points>\n<Cells>\n");
    add_array(w, "connectivity", "Int64", corners);
    add_array(w, "offsets", "Int32", offsets);
    add_array(w, "types", "UInt8", types);
    append_text(&w->xml, "</Cells>\n</Piece>\n");
}

static buffer make_vtu(const grid *g, style s, uint32_t pieces) {
    const char *packing = (const char *[]){NULL, "ZLib", "LZ4", "LZMA"}[s.packing];
    vtu_writer w = {s};
    append_text(&w.xml, TEXT("<VTKFile type='UnstructuredGrid' byte_order='%sEndian' "
                             "header_type='UInt%d' %s>\n<UnstructuredGrid>\n",
                             s.is_big_endian ? "Big" : "Little", 8 * s.header_size,
                             packing ? TEXT("compressor='vtk%sDataCompressor'", packing) : ""));
    for (uint32_t i = 0; i < pieces; i++)
        add_piece(&w, g, g->cells.count * i / pieces, g->cells.count * (i + 1) / pieces);
    append_text(&w.xml, "</UnstructuredGrid>\n");
    if (w.appended.count) {
        append_text(&w.xml, TEXT("<AppendedData encoding='%s'>\n _",
                                 s.form == APPENDED_RAW ? "raw" : "base64"));
        append(&w.xml, w.appended.at, w.appended.count);
        append_text(&w.xml, "\n</AppendedData>\n");
    }
    append_text(&w.xml, "</VTKFile>\n");
    return w.xml;
}

TEST(a_vtu_is_the_same_however_it_is_stored) {
    grid g = mixed_cube();
    for (int i = 0; i < 64; i++) {
        buffer file =
            make_vtu(&g, (style){i % 4, i / 4 % 4, i / 16 % 2 ? 8 : 4, i / 32}, 1 + i % 3);
        assert_cube(write_bytes("a.vtu", file.at, file.count), &g);
    }
}

static const char *refusal_of(const char *path) {
    fault error;
    return read_tets(bench_memory, path, &(tet_mesh){0}, &error) ? "" : TEXT("%s", error.message);
}

TEST(a_vtu_that_is_cut_short_or_damaged_is_refused) {
    grid g = mixed_cube();
    for (int packing = PLAIN; packing <= LZMA; packing++) {
        buffer file = make_vtu(&g, (style){APPENDED_RAW, packing, 4}, 1);
        for (uint32_t size = 0; size < file.count - 30; size += 23)
            assert_says(refusal_of(write_bytes("a.vtu", file.at, size)), "a.vtu");
        file.at[file.count - 35] ^= 0x55;
        if (packing == ZLIB || packing == LZMA)
            assert_says(refusal_of(write_bytes("a.vtu", file.at, file.count)),
                        "the array 'types' has a compressed block that is damaged");
    }
}

/* As SOFA writes it: no declaration, no name for the points, and big-endian though it is text. */
static const char *one_cell(int count, const char *points, const char *corners, int end, int type) {
    return write_text(
        "a.vtu",
        TEXT("<VTKFile type='UnstructuredGrid' version='0.1' byte_order='BigEndian'>\n"
             "<UnstructuredGrid><Piece NumberOfPoints='%d' NumberOfCells='1'>\n<Points>"
             "<DataArray type='Float32' NumberOfComponents='3' "
             "format='ascii'>%s</DataArray></Points>\n"
             "<Cells><DataArray type='Int32' Name='connectivity' format='ascii'>%s</DataArray>\n"
             "<DataArray type='Int32' Name='offsets' format='ascii'>%d</DataArray>"
             "<DataArray type='UInt8' Name='types' format='ascii'>%d</DataArray>"
             "</Cells></Piece></UnstructuredGrid></VTKFile>",
             count, points, corners, end, type));
}

#define CUBE "0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1"

TEST(collapsed_concave_and_quadratic_cells_keep_their_volume) {
    unsigned warnings = warning_count();
    assert_solid(cage_in(one_cell(8, CUBE, "0 1 2 2 4 5 6 6", 8, 12)), 0.5, 3 + sqrt(2));
    assert_solid(cage_in(one_cell(8, CUBE, "0 1 2 3 4 4 4 4", 8, 12)), 1.0 / 3, 2 + sqrt(2));
    assert_solid(cage_in(one_cell(8, CUBE, "4 5 6 7 0 1 2 3 0 0 0 0 0 0 0 0 0 0 0 0", 20, 25)), 1,
                 6);
    /* The top is twisted by nearly a quarter turn, so the lowest node does not see every face. Tets
     * that overlapped would have more volume than their boundary holds. */
    tet_mesh twisted =
        cage_in(one_cell(8, "0 0 0 1 0 0 1 1 0 0 1 0 0.9 -0.1 1 1.1 0.9 1 0.1 1.1 1 -0.1 0.1 1",
                         "0 1 2 3 4 5 6 7", 8, 12));
    node_lists tets_at = tets_at_nodes(bench_memory, &twisted);
    mesh boundary = tets_boundary(bench_memory, &twisted, &tets_at);
    assert_int_equal(twisted.nodes.count, 9);
    assert_int_equal(boundary.triangles.count, 12);
    assert_near(tets_volume(&twisted), mesh_volume(&boundary), 1e-12);
    assert_int_equal(warning_count(), warnings);
    cage_in(one_cell(8, CUBE, "0 1 3 2 4 5 7 6", 8, 12));
    assert_above(warning_count(), warnings + 1);
}

TEST(a_wrong_vtu_is_refused_with_its_place_and_cause) {
    assert_says(refusal_of(one_cell(8, CUBE, "0 1 2 8", 4, 10)),
                "a.vtu:4: a value of 'connectivity' is 8, but must be a whole number from 0 to 7");
    assert_says(refusal_of(one_cell(9, CUBE, "0 1 2 4", 4, 10)), "a.vtu:3: <Points> ends after 8");
    assert_says(refusal_of(one_cell(8, CUBE, "0 1 2 4", 4, 12)), "has 4 nodes, but needs 8");
    assert_says(refusal_of(one_cell(8, CUBE, "0 1 2 4", 4, 42)), "general polyhedra");
    assert_says(refusal_of(one_cell(8, CUBE, "0 1 2", 3, 5)), "export a volume mesh");
    assert_says(refusal_of(write_text("a.vtu", "<VTKFile type='PolyData'/>")), "holds 'PolyData'");
    assert_says(
        refusal_of(write_text("a.vtu", "<VTKFile compressor='Zip'><UnstructuredGrid/></VTKFile>")),
        "its compressor is 'Zip'");
}

TEST(our_own_vtu_comes_back) {
    tet_mesh beam = make_beam(4, 3, 3, xyz(2, 1, 1));
    write_text("scene.lua", one_body("duration = 0", cage_field(&beam)));
    assert_int_equal(knead("run scene.lua -o out.vtu").status, 0);
    tet_mesh read = cage_in(temporary("out.vtu"));
    assert_int_equal(read.tets.count, beam.tets.count);
    assert_below(farthest_apart(read.nodes, beam.nodes), 1e-6);
}

RUN_TESTS(CASE(mixed_cells_are_split_to_fit_each_other_in_every_format),
          CASE(a_vtu_is_the_same_however_it_is_stored),
          CASE(a_vtu_that_is_cut_short_or_damaged_is_refused),
          CASE(collapsed_concave_and_quadratic_cells_keep_their_volume),
          CASE(a_wrong_vtu_is_refused_with_its_place_and_cause), CASE(our_own_vtu_comes_back))
