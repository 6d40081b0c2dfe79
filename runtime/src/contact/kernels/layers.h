/* Finds the nodes of a sheet that lie against others. */
#ifndef CONTACT_KERNELS_LAYERS_H
#define CONTACT_KERNELS_LAYERS_H

#include "body/kernels/loads.h"
#include "contact/kernels/bvh.h"

/* The square of a share of their distance at rest. Two nodes of a sheet that are not so near are
 * only neighbours, even when it is sheared by half a right angle. */
#define FOLDED 0.3f

static void fit_patches(const kn_party *p) {
    uint32_t count = p->body->model->info.node_count;
    for (uint32_t first = 0; first < count; first += KN_BLOCK)
        kn_set_box(p->patches.boxes, first / KN_BLOCK,
                   kn_box_of_points(p->places + first,
                                    count - first < KN_BLOCK ? count - first : KN_BLOCK));
    fit_branches(&p->patches, 0, p->patches.count);
}

enum { LAYER_BATCH = 16 }; /* patches */

/* Those of some patches that lie in a box. */
INLINE uint32_t list_nodes_in(const kn_party *p, const kn_box *box, const uint32_t *patches,
                              uint32_t count, uint32_t *slots) {
    wide_box wanted = {splat_vec(box->low), splat_vec(box->high)};
    uint32_t found = 0, nodes = p->body->model->info.node_count;
    for (const uint32_t *patch = patches; patch < patches + count; patch++)
        FOR_EACH_VECTOR(at, ((kn_span){*patch * KN_BLOCK, (*patch + 1) * KN_BLOCK, NULL}))
            for (uint32_t bits =
                     bits_of(less(square_gap(wanted, load_quads(p->places, at).xyz), splat(TINY)));
                 bits; bits &= bits - 1) {
                slots[found] = (uint32_t)at.slot + kn_lowest_bit(bits);
                found += slots[found] < nodes;
            }
    return found;
}

/* `squares` has the distances of those that are the nearest so far. */
INLINE bool try_layers(const kn_layer_query *q, cursor at, const uint32_t *slots, uint32_t count,
                       kn_lanes nearest[2], kn_lanes squares[2]) {
    const kn_body *body = q->from->body;
    const kn_node_block *nodes = &body->model->data.nodes.at[at.block];
    wide3 place = add(load_quads(q->from->places, at).xyz, splat_vec(q->shift)),
          later = add_scaled(place, load_quads(q->from->velocities, at).xyz, splat(q->horizon)),
          rest = load3(nodes->rest, at), normal = zero3();
    wide reach =
        pick(less(splat(0), load1(nodes->inverse_mass, at)), splat(q->reach * q->reach), splat(0));
    bool has_any = false;
    for (const uint32_t *slot = slots; slot < slots + count; slot++) {
        kn_quad other = q->to->places[*slot];
        wide3 way = sub(splat_vec(kn_xyz(other)), place),
              then =
                  sub(splat_vec(kn_xyz(kn_add_quad(other, &q->to->velocities[*slot], q->horizon))),
                      later),
              apart = sub(splat_vec(kn_model_rest(q->to->body->model, *slot)), rest);
        wide square = lower(dot(way, way), dot(then, then));
        wide_mask is_near =
            less(square, q->from == q->to ? lower(FOLDED * dot(apart, apart), reach) : reach);
        if (!any(is_near)) continue;
        if (!has_any) normal = area_vector(body, at, load_quads(body->position, at).xyz);
        has_any = true;
        wide_mask is_in_front = less(splat(0), dot(way, normal));
        for (int side = 0; side < 2; side++) {
            wide_mask wins = both(side ? both(is_near, is_in_front) : but_not(is_near, is_in_front),
                                  less(square, load1(squares[side], at)));
            store(squares[side] + at.lane, pick(wins, square, load1(squares[side], at)));
            store(nearest[side] + at.lane,
                  pick(wins, splat((float)*slot), load1(nearest[side], at)));
        }
    }
    return has_any;
}

static bool find_layers(const kn_layer_query *q, uint32_t block, kn_lanes nearest[2]) {
    kn_box box =
        kn_box_moved(kn_get_box(q->from->patches.boxes, block), q->shift, q->reach + q->sweep);
    uint32_t patches[LAYER_BATCH], slots[LAYER_BATCH * KN_BLOCK + 1];
    kn_lanes squares[2];
    bool has_any = false;
    for (int i = 0; i < 2 * KN_BLOCK; i++) {
        nearest[i / KN_BLOCK][i % KN_BLOCK] = -1;
        squares[i / KN_BLOCK][i % KN_BLOCK] = 1e37f;
    }
    for (uint32_t next = 0, count = LAYER_BATCH; count == LAYER_BATCH;) {
        count = find_leaves_from(&q->to->patches, &box, next, patches, LAYER_BATCH);
        if (!count) break;
        next = patches[count - 1] + 1;
        uint32_t found = list_nodes_in(q->to, &box, patches, count, slots);
        FOR_EACH_VECTOR(at, ((kn_span){block * KN_BLOCK, (block + 1) * KN_BLOCK, NULL}))
            has_any |= try_layers(q, at, slots, found, nearest, squares);
    }
    return has_any;
}

#endif
