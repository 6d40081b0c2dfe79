/* Fits trees of boxes, and finds the leaves and the nodes that are in a box. */
#ifndef KN_CONTACT_KERNELS_BVH_H
#define KN_CONTACT_KERNELS_BVH_H

#include "body/kernels/regions.h"
#include "contact/kernels.h"

enum { MOST_LEVELS = 8 };

INLINE wide square_gap(wide_box b, wide3 p) {
    wide3 below = sub(b.low, p), above = sub(p, b.high);
    wide3 gap = {higher(higher(below.x, above.x), splat(0)),
                 higher(higher(below.y, above.y), splat(0)),
                 higher(higher(below.z, above.z), splat(0))};
    return dot(gap, gap);
}

INLINE wide_box load_boxes(const kn_box_block *block, cursor at) {
    return (wide_box){load3(block->low, at), load3(block->high, at)};
}

INLINE void store_boxes(kn_box_block *block, cursor at, wide_box b) {
    store3(block->low, at, b.low);
    store3(block->high, at, b.high);
}

static uint32_t find_nodes(const kn_party *p, const kn_box *box, kn_quad plane, uint32_t *slots) {
    wide_box wanted = {splat_vec(box->low), splat_vec(box->high)};
    uint32_t count = 0;
    FOR_EACH_VECTOR(at, every_slot(p->body)) {
        wide4 node = load_quads(p->places, at);
        wide_mask live =
            less(splat(0), load1(p->body->model->data.nodes.at[at.block].inverse_mass, at));
        wide_mask is_near = both(less(square_gap(wanted, node.xyz), splat(TINY)),
                                 less(dot(node.xyz, splat_vec(kn_xyz(plane))), splat(plane.w)));
        for (uint32_t bits = bits_of(both(is_near, live)); bits; bits &= bits - 1)
            slots[count++] = (uint32_t)at.slot + kn_lowest_bit(bits);
    }
    return count;
}

/* Spare lanes are given the last box, so that they change no bound. */
static kn_box box_of_block(kn_box_block *level, uint32_t block, uint32_t count) {
    for (uint32_t index = count; index < (block + 1) * KN_BLOCK; index++)
        kn_set_box(level, index, kn_get_box(level, count - 1));
    wide_box all = empty_box();
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        wide_box own = load_boxes(level + block, at);
        all = box_with(box_with(all, own.low), own.high);
    }
    return box_of_lanes(&all);
}

static void fit_branches(const kn_box_tree *tree, uint32_t first, uint32_t end) {
    kn_box_block *level = tree->boxes;
    for (uint32_t count = tree->count; count > KN_BLOCK; count = kn_blocks_for(count)) {
        first /= KN_BLOCK;
        end = kn_blocks_for(end);
        for (uint32_t block = first; block < end; block++)
            kn_set_box(level + kn_blocks_for(count), block, box_of_block(level, block, count));
        level += kn_blocks_for(count);
    }
}

static void fit_bvh(const kn_bvh *bvh) {
    FOR_EACH_VECTOR(at, ((kn_span){0, kn_blocks_for(bvh->tree.count) * KN_BLOCK, NULL})) {
        wide_box box = empty_box();
        wide skin = splat(0);
        UNROLLED for (int k = 0; k < 3; k++) {
            wide4 corner = gather(bvh->points, bvh->faces[at.block].corners[k].link + at.lane);
            box = box_with(box, corner.xyz);
            skin = higher(corner.w, skin);
        }
        wide3 margin = {skin, skin, skin};
        store_boxes(&bvh->tree.boxes[at.block], at,
                    (wide_box){sub(box.low, margin), add(box.high, margin)});
    }
    fit_branches(&bvh->tree, 0, bvh->tree.count);
}

typedef struct tree_levels {
    const kn_box_block *boxes[MOST_LEVELS];
    uint32_t counts[MOST_LEVELS], top;
} tree_levels;

INLINE void find_levels(const kn_box_tree *tree, tree_levels *l) {
    l->boxes[0] = tree->boxes;
    l->counts[0] = tree->count;
    for (l->top = 0; l->counts[l->top] > KN_BLOCK; l->top++) {
        l->counts[l->top + 1] = kn_blocks_for(l->counts[l->top]);
        l->boxes[l->top + 1] = l->boxes[l->top] + l->counts[l->top + 1];
    }
}

INLINE uint32_t used_lanes(const tree_levels *l, uint32_t level, uint32_t block) {
    uint32_t left = l->counts[level] - block * KN_BLOCK;
    return left < KN_BLOCK ? (1u << left) - 1 : 0xffff;
}

INLINE uint32_t overlapping(const kn_box_block *block, wide_box wanted) {
    uint32_t bits = 0;
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        wide_box own = load_boxes(block, at);
        wide3 below = sub(own.low, wanted.high), above = sub(wanted.low, own.high);
        wide gap = higher(higher(higher(below.x, above.x), higher(below.y, above.y)),
                          higher(below.z, above.z));
        bits |= bits_of(less(gap, splat(TINY))) << at.lane;
    }
    return bits;
}

static uint32_t find_leaves_from(const kn_box_tree *tree, const kn_box *box, uint32_t first,
                                 uint32_t *leaves, uint32_t capacity) {
    wide_box wanted = {splat_vec(box->low), splat_vec(box->high)};
    tree_levels l;
    find_levels(tree, &l);
    uint32_t bits[MOST_LEVELS], blocks[MOST_LEVELS], count = 0, level = l.top;
    blocks[level] = 0;
    bits[level] = overlapping(l.boxes[level], wanted) & used_lanes(&l, level, 0);
    while (level <= l.top && count < capacity) {
        if (!bits[level]) {
            level++;
            continue;
        }
        uint32_t index = blocks[level] * KN_BLOCK + kn_lowest_bit(bits[level]);
        bits[level] &= bits[level] - 1;
        if (index < first >> 4 * level) continue;
        if (level == 0) {
            leaves[count++] = index;
            continue;
        }
        blocks[--level] = index;
        bits[level] = overlapping(l.boxes[level] + index, wanted) & used_lanes(&l, level, index);
    }
    return count;
}

static uint32_t find_leaves(const kn_box_tree *tree, const kn_box *box, uint32_t *leaves,
                            uint32_t capacity) {
    return find_leaves_from(tree, box, 0, leaves, capacity);
}

#endif
