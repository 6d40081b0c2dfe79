#include "contact/collider_tree.h"

#include "base/arguments.h"

#define CELL (1.0 / 1024) /* m: centres that are nearer than this are ordered by their indices */
#define FARTHEST 0x1p41   /* m: past KN_MAX_DISTANCE, and 52 bits of cells hold both signs of it */

/* Each class is this many times the size of the last. Classes make subtrees of their own, so that a
 * plane or a landscape swells no pebble's branches. */
#define CLASS_RATIO 16.0

/* Where each part of a key starts, from its lowest bit. */
enum { PLACE_BIT = 32, CLASS_BIT = PLACE_BIT + 3 * 64 };

typedef struct tree_key {
    uint64_t size_class, cells[3], node;
} tree_key;

static double clamped(double value, double limit) {
    return kn_within(value, limit) ? value : value > 0 ? limit : -limit;
}

static tree_key key_of(const kn_collider_tree *tree, uint32_t leaf) {
    const kn_tree_node *n = &tree->nodes[leaf];
    tree_key key = {.node = leaf};
    double largest = 4; /* m: the first class has all that a person could carry */
    for (int i = 0; i < 3; i++) {
        double center = clamped((n->low[i] + n->high[i]) / 2, FARTHEST);
        key.cells[i] = (uint64_t)((center + FARTHEST) / CELL);
        for (; n->high[i] - n->low[i] > largest; key.size_class++) largest *= CLASS_RATIO;
    }
    return key;
}

static uint32_t bit_of(const tree_key *key, uint32_t bit) {
    return (bit >= CLASS_BIT   ? key->size_class >> (bit - CLASS_BIT)
            : bit >= PLACE_BIT ? key->cells[(bit - PLACE_BIT) % 3] >> (bit - PLACE_BIT) / 3
                               : key->node >> bit) &
           1;
}

static uint32_t highest_bit(uint64_t word) {
    uint32_t bit = 0;
    for (uint32_t stride = 32; stride; stride /= 2)
        if (word >> (bit + stride)) bit += stride;
    return bit;
}

static uint32_t split_between(const tree_key *a, const tree_key *b) {
    if (a->size_class != b->size_class)
        return CLASS_BIT + highest_bit(a->size_class ^ b->size_class);
    uint32_t split = highest_bit(a->node ^ b->node);
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t own = PLACE_BIT + 3 * highest_bit(a->cells[i] ^ b->cells[i]) + i;
        if (a->cells[i] != b->cells[i] && own > split) split = own;
    }
    return split;
}

static void fit_branch(const kn_collider_tree *tree, kn_tree_node *n) {
    const kn_tree_node *a = &tree->nodes[n->children[0]], *b = &tree->nodes[n->children[1]];
    for (int i = 0; i < 3; i++) {
        n->low[i] = a->low[i] < b->low[i] ? a->low[i] : b->low[i];
        n->high[i] = a->high[i] > b->high[i] ? a->high[i] : b->high[i];
    }
}

static uint32_t take_branch(kn_collider_tree *tree) {
    uint32_t node = tree->first_free;
    if (!node) return tree->leaf_count + ++tree->branch_count;
    tree->first_free = tree->nodes[node].children[0];
    return node;
}

/* This and the next give what now stands in the place of `node`. They go no deeper than a key has
 * bits. */
static uint32_t with_leaf(kn_collider_tree *tree, uint32_t node, const tree_key *key,
                          uint32_t split) {
    kn_tree_node *n = &tree->nodes[node];
    if (!kn_is_leaf(tree, node) && n->split > split) {
        uint32_t *child = &n->children[bit_of(key, n->split)];
        *child = with_leaf(tree, *child, key, split);
    } else {
        uint32_t sibling = node, side = bit_of(key, split);
        node = take_branch(tree);
        n = &tree->nodes[node];
        n->split = split;
        n->children[side] = (uint32_t)key->node;
        n->children[!side] = sibling;
    }
    fit_branch(tree, n);
    return node;
}

static uint32_t without_leaf(kn_collider_tree *tree, uint32_t node, const tree_key *key) {
    if (kn_is_leaf(tree, node)) return 0;
    kn_tree_node *n = &tree->nodes[node];
    uint32_t side = bit_of(key, n->split), sibling = n->children[!side];
    n->children[side] = without_leaf(tree, n->children[side], key);
    if (n->children[side]) {
        fit_branch(tree, n);
        return node;
    }
    n->children[0] = tree->first_free;
    tree->first_free = node;
    return sibling;
}

static void link_leaf(kn_collider_tree *tree, uint32_t leaf) {
    tree_key key = key_of(tree, leaf);
    uint32_t nearest = tree->root;
    while (!kn_is_leaf(tree, nearest))
        nearest = tree->nodes[nearest].children[bit_of(&key, tree->nodes[nearest].split)];
    tree_key other = key_of(tree, nearest);
    tree->root = nearest ? with_leaf(tree, tree->root, &key, split_between(&key, &other)) : leaf;
}

void kn_lay_out_collider_tree(kn_arena *from, uint32_t count, kn_collider_tree *tree) {
    *tree = (kn_collider_tree){kn_arena_take(from, 2 * count + 1, sizeof *tree->nodes), count};
}

void kn_place_leaf(kn_collider_tree *tree, uint32_t index, const kn_extent *extent) {
    kn_tree_node *leaf = &tree->nodes[index + 1], placed = {.is_linked = extent != NULL};
    bool is_same = leaf->is_linked == placed.is_linked;
    for (int i = 0; i < 3 && extent; i++) {
        placed.low[i] = clamped(extent->low[i], KN_ENDLESS);
        placed.high[i] = clamped(extent->high[i], KN_ENDLESS);
        is_same &= placed.low[i] == leaf->low[i] && placed.high[i] == leaf->high[i];
    }
    if (is_same) return;
    tree_key old = key_of(tree, index + 1);
    if (leaf->is_linked) tree->root = without_leaf(tree, tree->root, &old);
    *leaf = placed;
    if (extent) link_leaf(tree, index + 1);
}

static uint32_t *search(const kn_collider_tree *tree, uint32_t node, const kn_extent *e,
                        uint32_t *found) {
    const kn_tree_node *n = &tree->nodes[node];
    for (int i = 0; i < 3; i++)
        if (!(n->low[i] <= e->high[i] && e->low[i] <= n->high[i])) return found;
    if (!kn_is_leaf(tree, node))
        return search(tree, n->children[1], e, search(tree, n->children[0], e, found));
    *found = node - 1;
    return found + 1;
}

uint32_t kn_search_collider_tree(const kn_collider_tree *tree, const kn_extent *extent,
                                 uint32_t *found) {
    return tree->root ? (uint32_t)(search(tree, tree->root, extent, found) - found) : 0;
}
