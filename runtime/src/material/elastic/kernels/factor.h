/* Applies R A^-1 R^T, where A is the system at rest and R holds each node's rotation. The forward
 * substitution reads the factor from first byte to last, and the backward one from last to first.
 */
#ifndef KN_ELASTIC_KERNELS_FACTOR_H
#define KN_ELASTIC_KERNELS_FACTOR_H

#include "body/kernels/regions.h"
#include "material/elastic/elastic.h"

typedef struct factor_cursor {
    const uint32_t *rows;
    const kn_column_group *groups;
    const kn_tile *tiles;
} factor_cursor;

enum { LOOKAHEAD = 24 }; /* tiles: a large factor comes from main memory */

INLINE void load_columns(const kn_tile *tile, size_t lane, wide columns[6]) {
    UNROLLED for (size_t i = 0; i < 3; i++)
        load_halves(tile->words[i] + lane, &columns[2 * i], &columns[2 * i + 1]);
}

/* sums += the group's columns times the values of its two nodes. Gives the tiles that follow. */
INLINE const kn_tile *add_columns(const kn_tile *tile, const kn_column_group *group, kn_quad a,
                                  kn_quad b, float *sums, const float *end, bool is_first) {
    const float *s = group->scale;
    const wide x[6] = {splat(a.x * s[0]), splat(a.y * s[1]), splat(a.z * s[2]),
                       splat(b.x * s[3]), splat(b.y * s[4]), splat(b.z * s[5])};
    for (; sums < end; sums += KN_BLOCK, tile++) {
        fetch_ahead(tile, LOOKAHEAD * sizeof *tile, sizeof *tile);
        UNROLLED for (size_t lane = 0; lane < KN_BLOCK; lane += WIDE) {
            wide c[6];
            load_columns(tile, lane, c);
            wide sum = (c[0] * x[0] + c[1] * x[1] + c[2] * x[2]) +
                       (c[3] * x[3] + c[4] * x[4] + c[5] * x[5]);
            if (!is_first) sum = load(sums + lane) + sum;
            store(sums + lane, sum);
        }
    }
    return tile;
}

/* The w of each value gathers nonsense, which nothing reads. */
INLINE void forward_panel(factor_cursor *f, kn_panel panel, kn_quad *values, float *sums) {
    const float *end = sums + (size_t)KN_BLOCK * kn_tile_rows(panel);
    f->tiles = add_columns(f->tiles, f->groups, values[f->rows[0]], values[f->rows[panel.own > 1]],
                           sums, end, true);
    for (uint32_t group = 1, node = 2; node < panel.own; group++, node += 2)
        f->tiles = add_columns(f->tiles, f->groups + group, values[f->rows[node]],
                               values[f->rows[node + (node + 1 < panel.own)]],
                               sums + (size_t)KN_BLOCK * kn_first_tile(group), end, false);
    for (size_t i = 0; i < panel.own; i++) {
        kn_quad *value = &values[f->rows[i]], sum = *value;
        add_to_quad(&sum, sums + 3 * i);
        const float *pivot = f->groups[i / 2].pivot + 3 * (i % 2);
        *value = (kn_quad){sum.x * pivot[0], sum.y * pivot[1], sum.z * pivot[2], 0};
    }
    for (size_t i = panel.own; i < panel.size; i++) add_to_quad(&values[f->rows[i]], sums + 3 * i);
    f->rows += panel.size;
    f->groups += kn_groups_in(panel);
}

/* The products of a group's columns with `known`, from the tile before `last` backwards. */
INLINE void dot_columns(const kn_tile *last, size_t count, const float *end, float products[6]) {
    wide sums[6][VECTORS_IN_A_BLOCK];
    for (size_t part = 0; part < VECTORS_IN_A_BLOCK; part++) {
        wide sum[6] = {splat(0), splat(0), splat(0), splat(0), splat(0), splat(0)}, c[6];
        for (size_t back = 1; back <= count; back++) {
            wide x = load(end - back * KN_BLOCK + part * WIDE);
            if (part == 0) fetch_ahead(last - back, -LOOKAHEAD * sizeof *last, sizeof *last);
            load_columns(last - back, part * WIDE, c);
            UNROLLED for (int i = 0; i < 6; i++) sum[i] = sum[i] + c[i] * x;
        }
        UNROLLED for (int i = 0; i < 6; i++) sums[i][part] = sum[i];
    }
    UNROLLED for (int i = 0; i < 6; i++) products[i] = fold_block(sums[i]);
}

INLINE void backward_panel(factor_cursor *f, kn_panel panel, kn_quad *values, float *known) {
    f->rows -= panel.size;
    for (size_t i = 0; i < panel.size; i++)
        memcpy(known + 3 * i, &values[f->rows[i]], sizeof(kn_quad));
    for (uint32_t group = kn_groups_in(panel); group-- > 0;) {
        size_t count = kn_tile_rows(panel) - kn_first_tile(group);
        float p[6];
        dot_columns(f->tiles, count, known + (size_t)KN_BLOCK * kn_tile_rows(panel), p);
        f->tiles -= count;
        const float *s = (--f->groups)->scale;
        const uint32_t *own = f->rows + (size_t)2 * group;
        add_to_quad(&values[own[0]], &(kn_quad){p[0] * s[0], p[1] * s[1], p[2] * s[2], 0});
        if (2 * group + 1 < panel.own)
            add_to_quad(&values[own[1]], &(kn_quad){p[3] * s[3], p[4] * s[4], p[5] * s[5], 0});
    }
}

INLINE wide3 rotate(wide3 axis, wide w, wide3 v) {
    wide3 lever = cross(add(axis, axis), v);
    return add(add_scaled(v, lever, w), cross(axis, lever));
}

static void substitute(const kn_body *body, kn_vectors vectors, bool is_rotated) {
    const wide4 identity = {zero3(), splat(1)};
    const kn_model_data *data = &body->model->data;
    kn_quad *values = kn_implicit_of(body)->values;
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide4 rotation = is_rotated ? load_rotation(body->rotations, at) : identity;
        store_quads(values, at, rotate(rotation.xyz, 0.0f - rotation.w, load_vectors(vectors, at)),
                    splat(0));
    }
    factor_cursor f = {data->panel_rows.at, data->column_groups.at, data->tiles.at};
    for (uint32_t i = 0; i < data->panels.count; i++)
        forward_panel(&f, data->panels.at[i], values, kn_implicit_of(body)->panel);
    for (uint32_t i = data->panels.count; i-- > 0;)
        backward_panel(&f, data->panels.at[i], values, kn_implicit_of(body)->panel);
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide4 rotation = is_rotated ? load_rotation(body->rotations, at) : identity;
        store_vectors(vectors, at, rotate(rotation.xyz, rotation.w, load_quads(values, at).xyz));
    }
}

#endif
