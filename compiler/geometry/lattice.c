#include "geometry/lattice.h"

/* Corners are numbered as by box_corner. Neighbouring cells are mirrored, so that their faces
 * match. */
static void add_cell(arena *memory, tet_mesh *m, uint32_t first, const uint32_t stride[3],
                     bool is_mirrored) {
    static const int corners[5][4] = {
        {0, 1, 2, 4}, {3, 2, 1, 7}, {5, 1, 4, 7}, {6, 4, 2, 7}, {1, 2, 4, 7}};
    for (int i = 0; i < 5; i++) {
        tet t;
        for (int k = 0; k < 4; k++) {
            int corner = corners[i][is_mirrored && k < 2 ? 1 - k : k] ^ is_mirrored;
            t.node[k] = first + (corner & 1) * stride[0] + (corner >> 1 & 1) * stride[1] +
                        (corner >> 2) * stride[2];
        }
        PUSH(memory, m->tets, t);
    }
}

tet_mesh make_lattice(arena *memory, box bounds, const uint32_t cells[3]) {
    tet_mesh m = {0};
    const uint32_t stride[3] = {1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)};
    for (uint32_t i = 0; i < stride[2] * (cells[2] + 1); i++) {
        vec place;
        uint32_t parity = 0;
        bool starts_cell = true;
        for (int k = 0; k < 3; k++) {
            uint32_t at = i / stride[k] % (cells[k] + 1);
            place.at[k] = mix(bounds.low, bounds.high, (double)at / cells[k]).at[k];
            starts_cell &= at < cells[k];
            parity += at;
        }
        PUSH(memory, m.nodes, place);
        if (starts_cell) add_cell(memory, &m, i, stride, parity % 2);
    }
    return m;
}
