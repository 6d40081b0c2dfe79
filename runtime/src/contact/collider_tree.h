/* A binary tree of boxes in the world, with a leaf for each collider.
 *
 * It is a radix tree. A leaf's key is its class of size, then its centre along Morton's curve, and
 * then its index. So a change touches one path, nothing needs balancing, and the tree's shape does
 * not depend on the order in which it was filled: a restored world has the same one. */
#ifndef KN_CONTACT_COLLIDER_TREE_H
#define KN_CONTACT_COLLIDER_TREE_H

#include "base/memory.h"

#define KN_ENDLESS 1e17f /* m: past any place, and its square is still a float */

/* What a party or a collider may reach in this step. */
typedef struct kn_extent {
    double low[3], high[3];
    uint32_t who, groups, meets;
} kn_extent;

typedef struct kn_tree_node {
    double low[3], high[3];
    uint32_t children[2]; /* of a branch; a free one has the next in the first */
    uint32_t split;       /* of a branch: the highest bit at which its leaves' keys differ */
    bool is_linked;       /* of a leaf */
} kn_tree_node;

/* Node 0 is none. Collider i has node i + 1, and the branches follow the leaves. */
typedef struct kn_collider_tree {
    kn_tree_node *nodes;
    uint32_t leaf_count, branch_count; /* that there is room for, and that have ever been used */
    uint32_t root, first_free;
} kn_collider_tree;

static inline bool kn_is_leaf(const kn_collider_tree *tree, uint32_t node) {
    return node <= tree->leaf_count;
}

/* The memory must be zeroed. */
void kn_lay_out_collider_tree(kn_arena *from, uint32_t count, kn_collider_tree *tree);

/* Adds or moves a collider's leaf. A null extent takes it out. */
void kn_place_leaf(kn_collider_tree *tree, uint32_t index, const kn_extent *extent);

/* Gives the count of colliders whose boxes meet an extent, and writes their indices. */
uint32_t kn_search_collider_tree(const kn_collider_tree *tree, const kn_extent *extent,
                                 uint32_t *found);

#endif
