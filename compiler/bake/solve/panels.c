#include "bake/solve/panels.h"

#include <cblas.h>
#include <lapacke.h>

#define LARGEST_WORD 2147418112.0 /* 32767 << 16 */

/* One of CHOLMOD's supernodes, column by column: a triangle G on top of a block B. */
typedef struct supernode {
    double *values;
    int width, height;
} supernode;

static double *column_of(const supernode *n, int column) {
    return n->values + (size_t)column * n->height;
}

/* Makes [G; B] into [diag(G) G^-1 - I; -B G^-1], and notes the pivots. */
static void invert(const supernode *n, kn_column_group *groups) {
    LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'L', 'N', n->width, n->values, n->height);
    cblas_dtrmm(CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit,
                n->height - n->width, n->width, -1, n->values, n->height, n->values + n->width,
                n->height);
    for (int j = 0; j < n->width; j++)
        for (int i = j + 1; i < n->width; i++) column_of(n, j)[i] /= column_of(n, i)[i];
    for (int j = 0; j < n->width; j++)
        groups[j / 6].pivot[j % 6] = (float)pow(column_of(n, j)[j], 2);
}

static double entry(const supernode *n, int row, int column) {
    return column < n->width && row > column && row < n->height ? column_of(n, column)[row] : 0;
}

/* The lower half is chosen first, and the upper half makes up for what that adds to the word. */
static int32_t pack(double whole, double shifted) {
    double low = rint(shifted / 65536), high = rint((whole - low) / 65536);
    return (int32_t)(65536 * high + low);
}

static kn_tile *store_group(const supernode *n, int first_column, uint32_t tile_rows,
                            kn_column_group *group, kn_tile *tile) {
    double units[6];
    for (int k = 0; k < 6; k++) {
        double largest = 1e-12;
        for (int row = first_column; row < n->height; row++)
            largest = greater(fabs(entry(n, row, first_column + k)), largest);
        group->scale[k] = (float)(largest / (LARGEST_WORD - 65536));
        units[k] = 1.0 / group->scale[k];
    }
    for (uint32_t t = kn_first_tile((uint32_t)first_column / 6); t < tile_rows; t++, tile++)
        for (int k = 0; k < 6; k += 2)
            for (int lane = 0; lane < KN_BLOCK; lane++) {
                int row = (int)t * KN_BLOCK + lane;
                tile->words[k / 2][lane] = pack(entry(n, row, first_column + k) * units[k],
                                                entry(n, row, first_column + k + 1) * units[k + 1]);
            }
    return tile;
}

void store_panels(arena *memory, sparse_system *s, const uint32_t *slot_of, kn_model_data *data) {
    const cholmod_factor *f = s->factor;
    const SuiteSparse_long *columns = f->super, *row_starts = f->pi, *value_starts = f->px,
                           *rows = f->s, *order = f->Perm;
    kn_panel *panels = ADD_SECTION(memory, data->panels, kn_panel, (uint32_t)f->nsuper);
    uint32_t group_count = 0, tile_count = 0;
    for (size_t i = 0; i < f->nsuper; i++) {
        panels[i] = (kn_panel){(uint32_t)(columns[i + 1] - columns[i]) / 3,
                               (uint32_t)(row_starts[i + 1] - row_starts[i]) / 3};
        for (uint32_t g = 0; g < kn_groups_in(panels[i]); g++, group_count++)
            tile_count += kn_tile_rows(panels[i]) - kn_first_tile(g);
    }
    uint32_t *slots =
        ADD_SECTION(memory, data->panel_rows, uint32_t, (uint32_t)(row_starts[f->nsuper] / 3));
    for (size_t i = 0; i < data->panel_rows.count; i++)
        slots[i] = slot_of[s->nodes.at[order[rows[3 * i]] / 3]];
    kn_column_group *groups =
        ADD_SECTION(memory, data->column_groups, kn_column_group, group_count);
    kn_tile *tiles = ADD_SECTION(memory, data->tiles, kn_tile, tile_count);
    for (size_t i = 0; i < f->nsuper; i++) {
        supernode n = {(double *)f->x + value_starts[i], 3 * (int)panels[i].own,
                       3 * (int)panels[i].size};
        invert(&n, groups);
        for (int column = 0; column < n.width; column += 6)
            tiles = store_group(&n, column, kn_tile_rows(panels[i]), groups++, tiles);
    }
}
