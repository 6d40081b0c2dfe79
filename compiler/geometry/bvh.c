#include "geometry/bvh.h"

enum { LEAF_SIZE = 4, DEEPEST_SPATIAL_SPLIT = 64 };

/* Puts the items below the middle of their longest side first, and counts them. */
static uint32_t partition(uint32_t *items, uint32_t count, const box *boxes) {
    box centers = empty_box();
    for (uint32_t i = 0; i < count; i++) centers = box_with(centers, box_center(boxes[items[i]]));
    vec size = box_size(centers);
    int axis = size.x == largest_of(size) ? 0 : size.y == largest_of(size) ? 1 : 2;
    double middle = centers.low.at[axis] + centers.high.at[axis];
    uint32_t below = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t item = items[i];
        if (boxes[item].low.at[axis] + boxes[item].high.at[axis] >= middle) continue;
        items[i] = items[below];
        items[below++] = item;
    }
    return below;
}

static void split(bvh *tree, uint32_t index, const box *boxes, int depth) {
    bvh_node *node = &tree->nodes[index];
    uint32_t first = node->first, count = node->count, *items = tree->items + first;
    if (count <= LEAF_SIZE) {
        node->bounds = empty_box();
        for (uint32_t i = 0; i < count; i++) {
            node->bounds = box_union(node->bounds, boxes[items[i]]);
            tree->leaf_of[items[i]] = index;
        }
        return;
    }
    uint32_t below = depth < DEEPEST_SPATIAL_SPLIT ? partition(items, count, boxes) : 0;
    if (below == 0 || below == count) below = count / 2;
    node->first = tree->node_count;
    node->count = 0;
    tree->node_count += 2;
    bvh_node *child = &tree->nodes[node->first];
    child[0] = (bvh_node){.first = first, .count = below, .parent = index};
    child[1] = (bvh_node){.first = first + below, .count = count - below, .parent = index};
    split(tree, node->first, boxes, depth + 1);
    split(tree, node->first + 1, boxes, depth + 1);
    node->bounds = box_union(child[0].bounds, child[1].bounds);
}

bvh bvh_build(arena *memory, const box *boxes, uint32_t count) {
    bvh tree = {NEW(memory, bvh_node, 2 * (size_t)count + 1), 1, count,
                NEW(memory, uint32_t, count), NEW(memory, uint32_t, count)};
    for (uint32_t i = 0; i < count; i++) tree.items[i] = i;
    tree.nodes[0] = (bvh_node){.count = count, .parent = NO_INDEX};
    split(&tree, 0, boxes, 0);
    return tree;
}

void bvh_grow(bvh *tree, uint32_t item, box bounds) {
    for (uint32_t at = tree->leaf_of[item]; at != NO_INDEX; at = tree->nodes[at].parent) {
        box *own = &tree->nodes[at].bounds;
        if (box_gap(own, bounds.low) == 0 && box_gap(own, bounds.high) == 0) return;
        *own = box_union(*own, bounds);
    }
}

static void collect(const bvh *tree, const bvh_node *node, const box *bounds, arena *memory,
                    index_list *found) {
    for (uint32_t i = 0; i < node->count; i++) PUSH(memory, *found, tree->items[node->first + i]);
    for (uint32_t i = 0; i < 2 && node->count == 0; i++)
        if (boxes_overlap(&tree->nodes[node->first + i].bounds, bounds))
            collect(tree, &tree->nodes[node->first + i], bounds, memory, found);
}

void bvh_collect(const bvh *tree, const box *bounds, arena *memory, index_list *found) {
    if (tree->item_count) collect(tree, tree->nodes, bounds, memory, found);
}

/* For the nearest item if it has `gap`, and otherwise for the first hit. */
typedef struct search {
    const bvh *tree;
    const void *context;
    squared_gap *gap;
    distance_to_hit *hit;
    ray ray;
    vec slowness; /* 1 / direction */
    double limit;
    uint32_t best;
} search;

static inline double measure_box(const search *s, const box *bounds) {
    if (s->gap) return box_gap(bounds, s->ray.origin);
    vec a = times(sub(bounds->low, s->ray.origin), s->slowness);
    vec b = times(sub(bounds->high, s->ray.origin), s->slowness);
    double entry = greater(largest_of(least(a, b)), 0);
    return entry <= smallest_of(most(a, b)) * (1 + 1e-12) ? entry : INFINITY;
}

static void descend(search *s, const bvh_node *node) {
    for (uint32_t i = 0; i < node->count; i++) {
        uint32_t item = s->tree->items[node->first + i];
        double measure =
            s->gap ? s->gap(s->context, item, s->ray.origin) : s->hit(s->context, item, &s->ray);
        if (measure >= s->limit) continue;
        s->limit = measure;
        s->best = item;
    }
    if (node->count) return;
    const bvh_node *child = &s->tree->nodes[node->first];
    const double measure[2] = {measure_box(s, &child[0].bounds), measure_box(s, &child[1].bounds)};
    int near = measure[1] < measure[0];
    if (measure[near] < s->limit) descend(s, &child[near]);
    if (measure[!near] < s->limit) descend(s, &child[!near]);
}

static uint32_t run(search *s, double *limit) {
    s->limit = *limit;
    s->best = NO_INDEX;
    if (s->tree->item_count) descend(s, s->tree->nodes);
    *limit = s->limit;
    return s->best;
}

uint32_t bvh_nearest(const bvh *tree, vec point, squared_gap *gap, const void *context,
                     double *limit) {
    return run(&(search){tree, context, .gap = gap, .ray.origin = point}, limit);
}

uint32_t bvh_cast(const bvh *tree, ray r, distance_to_hit *hit, const void *context,
                  double *limit) {
    search s = {tree, context, .hit = hit, .ray = r};
    for (int i = 0; i < 3; i++)
        s.slowness.at[i] = 1 / (r.direction.at[i] != 0 ? r.direction.at[i] : 1e-100);
    return run(&s, limit);
}
