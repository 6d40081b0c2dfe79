/* Moves a puppet's vertices by the sum of its handles' basis functions. */
#ifndef KN_PUPPET_KERNELS_BENDING_H
#define KN_PUPPET_KERNELS_BENDING_H

#include "material/puppet/puppet.h"
#include "simd/access.h"

enum { HANDLE_BATCH = 64 };

typedef struct near_handle {
    kn_vec start, coefficient;
    float inverse_radius;
} near_handle;

/* A chunk's displacement, as it is summed. */
typedef struct bending {
    _Alignas(KN_CACHE_LINE) kn_vector_block moves[KN_CHUNK / KN_BLOCK];
    near_handle batch[HANDLE_BATCH];
    size_t count;
    bool is_begun;
} bending;

INLINE wide basis_at(kn_basis basis, wide r) {
    wide s = higher(1.0f - r, splat(0));
    s = s * s;
    if (basis == KN_BASIS_C0) return s;
    if (basis == KN_BASIS_C2) return s * s * (4.0f * r + 1.0f);
    return s * s * s * (((35.0f / 3) * r + 6.0f) * r + 1.0f);
}

INLINE void add_batch_of(const kn_puppet *p, kn_basis basis, kn_span span, bending *b) {
    FOR_EACH_VECTOR(at, span) {
        cursor own = cursor_at(at.slot - span.first);
        wide3 place = load_vectors(p->base, at),
              move = b->is_begun ? load_vectors(b->moves, own) : zero3();
        for (const near_handle *h = b->batch; h < b->batch + b->count; h++) {
            wide3 offset = sub(place, splat_vec(h->start));
            move = add_scaled(move, splat_vec(h->coefficient),
                              basis_at(basis, root(dot(offset, offset)) * h->inverse_radius));
        }
        store_vectors(b->moves, own, move);
    }
}

static void add_batch(const kn_body *body, kn_span span, bending *b) {
    switch (body->model->data.puppet.at->basis) {
    case KN_BASIS_C0: add_batch_of(kn_puppet_of(body), KN_BASIS_C0, span, b); break;
    case KN_BASIS_C2: add_batch_of(kn_puppet_of(body), KN_BASIS_C2, span, b); break;
    default: add_batch_of(kn_puppet_of(body), KN_BASIS_C4, span, b);
    }
    b->is_begun = true;
    b->count = 0;
}

static void add_handles_in_reach(const kn_body *body, kn_span span, bending *b) {
    const kn_model_data *data = &body->model->data;
    const kn_puppet *p = kn_puppet_of(body);
    const kn_box *chunk = &p->chunk_boxes[span.first / KN_CHUNK];
    for (uint32_t first = 0; first < data->handles.count; first += KN_HANDLE_GROUP) {
        if (!kn_boxes_meet(&p->group_boxes[first / KN_HANDLE_GROUP], chunk)) continue;
        for (uint32_t i = first; i < kn_group_end(first, data->handles.count); i++) {
            const kn_handle *h = &p->handles[data->handle_order.at[i]];
            kn_box reach = kn_reach_of(h);
            if (kn_boxes_meet(&reach, chunk))
                b->batch[b->count++] = (near_handle){h->start, h->coefficient, 1 / h->radius};
            if (b->count == HANDLE_BATCH) add_batch(body, span, b);
        }
    }
}

INLINE wide3 displace(const kn_body *body, cursor at, wide3 move) {
    const kn_vec *linear = kn_puppet_of(body)->linear;
    wide3 place = load_vectors(kn_puppet_of(body)->base, at);
    if (body->model->data.puppet.at->is_affine)
        move = add(move, add(apply((matrix){splat_vec(linear[0]), splat_vec(linear[1]),
                                            splat_vec(linear[2])},
                                   place),
                             splat_vec(linear[3])));
    store_vectors(kn_puppet_of(body)->places, at, place = add(place, move));
    return place;
}

static void bend_space(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_puppet *p = kn_puppet_of(body);
    bending b;
    b.count = 0;
    b.is_begun = false;
    add_handles_in_reach(body, span, &b);
    if (p->base == p->places && !b.is_begun && b.count == 0 &&
        !body->model->data.puppet.at->is_affine)
        return;
    add_batch(body, span, &b);
    wide_box box = empty_box();
    FOR_EACH_VECTOR(at, span)
        box = box_with(box,
                       displace(body, at, load_vectors(b.moves, cursor_at(at.slot - span.first))));
    if (p->base == p->places) p->chunk_boxes[span.first / KN_CHUNK] = box_of_lanes(&box);
}

static void bend_by_weights(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    FOR_EACH_VECTOR(at, span) {
        wide3 move = zero3();
        for (size_t row = data->weight_starts.at[at.block];
             row < data->weight_starts.at[at.block + 1]; row++)
            move = add_scaled(
                move,
                splat_vec(kn_puppet_of(body)->handles[data->weight_handles.at[row]].coefficient),
                load1(data->weights.at[row].weight, at));
        displace(body, at, move);
    }
}

#endif
