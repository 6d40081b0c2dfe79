/* Sums over a body's nodes, and over each node's region: itself and its ring of neighbours. */
#ifndef KN_BODY_KERNELS_REGIONS_H
#define KN_BODY_KERNELS_REGIONS_H

#include "body/step.h"
#include "simd/access.h"

INLINE kn_span every_slot(const kn_body *body) {
    return (kn_span){0, body->model->slot_count, NULL};
}

/* Adds each node's share by mass of `value` to one of the chunk's sums. */
INLINE void sum_by_mass(const kn_body *body, kn_span span, kn_sum which, cursor at, wide3 value) {
    wide share = load1(body->model->data.nodes.at[at.block].mass_share, at);
    kn_lanes *sum = span.sums->of[which].xyz;
    store3(sum, at, add_scaled(load3(sum, at), value, share));
}

INLINE void sum_second_moments(const kn_body *body, kn_span span, cursor at, wide3 x) {
    sum_by_mass(body, span, KN_SUM_SQUARES, at, (wide3){x.x * x.x, x.y * x.y, x.z * x.z});
    sum_by_mass(body, span, KN_SUM_PRODUCTS, at, (wide3){x.y * x.z, x.z * x.x, x.x * x.y});
}

/* As large a share of some other blocks as a span's is of the slots. */
INLINE kn_span share_of_blocks(const kn_model *model, kn_span span, uint64_t blocks) {
    return (kn_span){(uint32_t)(span.first * blocks / model->slot_count) * KN_BLOCK,
                     (uint32_t)(span.end * blocks / model->slot_count) * KN_BLOCK, span.sums};
}

/* For each slot, sums the quads that its rows link to. */
INLINE wide4 sum_linked(const kn_quad *quads, const kn_link_row *rows, const uint32_t *starts,
                        cursor at) {
    const kn_link_row *first = rows + starts[at.block], *end = rows + starts[at.block + 1];
    kn_quad sums[WIDE];
    for (size_t lane = 0; lane < WIDE; lane += ROWS_AT_ONCE) {
        narrow sum[ROWS_AT_ONCE];
        UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) sum[i] = (narrow){0};
        for (const kn_link_row *row = first; row < end; row++) {
            UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) sum[i] =
                add_quad(sum[i], (const char *)quads + row->link[at.lane + lane + i]);
        }
        UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++)
            memcpy(&sums[lane + i], &sum[i], sizeof *sums);
    }
    return load_strided(sums, 1);
}

/* For each slot, sums the first `quads` quads of the rows of the regions that hold it. */
INLINE void sum_regions(const kn_body *body, cursor at, size_t quads, kn_row sums[WIDE]) {
    const kn_model_data *data = &body->model->data;
    const kn_link_row *first = data->rings.at + data->ring_starts.at[at.block];
    const kn_link_row *end = data->rings.at + data->ring_starts.at[at.block + 1];
    const char *rows = (const char *)body->rows;
    for (size_t lane = 0; lane < WIDE; lane += ROWS_AT_ONCE) {
        wide sum[ROWS_AT_ONCE][MOST_ROW_VECTORS];
        UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) {
            const float *own = (const float *)&body->rows[at.slot + lane + i];
            UNROLLED for (size_t v = 0; v < vectors_in(quads); v++) sum[i][v] =
                load(own + v * WIDE);
        }
        for (const kn_link_row *ring = first; ring < end; ring++) {
            UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) {
                size_t link = ring->link[at.lane + lane + i];
                const float *row = (const float *)(rows + link * QUADS_IN_A_ROW);
                UNROLLED for (size_t v = 0; v < vectors_in(quads); v++) {
                    sum[i][v] = sum[i][v] + load(row + v * WIDE);
                }
            }
        }
        UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) {
            float *out = (float *)&sums[lane + i];
            UNROLLED for (size_t v = 0; v < vectors_in(quads); v++)
                store(out + v * WIDE, sum[i][v]);
        }
    }
}

/* How each region lies in `places`: its weighted centre, and its moment, the sum over its nodes of
 * weight * (place - centre) * (rest offset)^T. The rest offsets sum to zero, so any point serves
 * for the centre in that product; the region's own node keeps the numbers small. */
INLINE affine measure_region(const kn_model_data *data, const kn_vector_block *offsets,
                             const kn_quad *places, cursor at) {
    wide3 own = load_quads(places, at).xyz, sum = zero3();
    matrix moment = {zero3(), zero3(), zero3()};
    size_t end = data->ring_starts.at[at.block + 1];
    for (size_t row = data->ring_starts.at[at.block]; row < end; row++) {
        wide4 node = gather(places, data->rings.at[row].link + at.lane);
        wide3 weighted = scale(sub(node.xyz, own), node.w);
        sum = add(sum, weighted);
        moment = add_outer(moment, weighted, load3(offsets[row].xyz, at));
    }
    wide inverse_weight = load1(data->regions.at[at.block].inverse_weight, at);
    return (affine){moment, add_scaled(own, sum, inverse_weight)};
}

/* The linear map that best takes a region from rest to `places`. */
INLINE matrix region_gradient(const kn_model_data *data, const kn_quad *places, cursor at) {
    return multiply(measure_region(data, data->ring_offsets.at, places, at).linear,
                    expand(load_symmetric(data->regions.at[at.block].inverse_moment, at)));
}

#endif
