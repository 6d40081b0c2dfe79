#include "geometry/read/vtk_cells.h"

enum { VOXEL = 11, CONVEX_POINT_SET = 41, POLYHEDRON = 42 };

/* The numbers are those of vtkCellType.h: linear, quadratic, Lagrange and Bezier. */
static cell_shape shape_of(int64_t type) {
    static const cell_kind kinds[] = {
        {TETRAHEDRON, {10, 24, 71, 78}},   {HEXAHEDRON, {VOXEL, 12, 25, 29, 33, 72, 79}},
        {PRISM, {13, 26, 31, 32, 73, 80}}, {PYRAMID, {14, 27, 37, 74, 81}},
        {PENTAGONAL_PRISM, {15}},          {HEXAGONAL_PRISM, {16}}};
    return find_cell_shape(kinds, COUNT_OF(kinds), type);
}

bool add_vtk_cell(tagged_mesh *m, scanner *s, int64_t type, const uint32_t *nodes, int64_t count) {
    static const int round_a_voxel[HEXAHEDRON] = {0, 1, 3, 2,
                                                  4, 5, 7, 6}; /* it lists them by rows */
    cell_shape shape = shape_of(type);
    m->polyhedra += type == CONVEX_POINT_SET || type == POLYHEDRON;
    if (shape == NOT_SOLID) return true;
    if (count < shape)
        return FAIL(s->error, s->where,
                    "a cell of type %lld has %lld nodes, but needs %d; export it again",
                    (long long)type, (long long)count, (int)shape);
    int64_t tags[MOST_CORNERS];
    for (int k = 0; k < (int)shape; k++) tags[k] = nodes[type == VOXEL ? round_a_voxel[k] : k];
    return add_tagged_cell(m, (location){s->where.file, 0}, shape, tags, s->error);
}

bool scan_indices(scanner *s, arena *memory, value_type type, const char *what, int64_t count,
                  int64_t most, index_list *list) {
    for (int64_t index; count > 0; count--) {
        if (!scan_count(s, type, what, most, &index)) return false;
        PUSH(memory, *list, (uint32_t)index);
    }
    return true;
}
