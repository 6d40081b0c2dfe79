/* A tree of boxes, for finding items by place. */
#ifndef GEOMETRY_BVH_H
#define GEOMETRY_BVH_H

#include "base/arena.h"
#include "base/vec.h"

typedef struct bvh_node {
    box bounds;
    uint32_t first; /* its first item, or if it has none, the first of its two children */
    uint32_t count, parent;
} bvh_node;

typedef struct bvh {
    bvh_node *nodes; /* the root comes first, and a parent before its children */
    uint32_t node_count, item_count;
    uint32_t *items, *leaf_of;
} bvh;

typedef struct ray {
    vec origin, direction;
} ray;

bvh bvh_build(arena *memory, const box *boxes, uint32_t count);

/* For an item that has moved. */
void bvh_grow(bvh *tree, uint32_t item, box bounds);

/* Appends the items whose leaves overlap `bounds`. */
void bvh_collect(const bvh *tree, const box *bounds, arena *memory, index_list *found);

/* Both searches give the item that measures least and below `*limit`, and lower `*limit` to that.
 * They give NO_INDEX if there is none. */

typedef double squared_gap(const void *context, uint32_t item, vec point);
uint32_t bvh_nearest(const bvh *tree, vec point, squared_gap *gap, const void *context,
                     double *limit);

typedef double distance_to_hit(const void *context, uint32_t item, const ray *r);
uint32_t bvh_cast(const bvh *tree, ray r, distance_to_hit *hit, const void *context, double *limit);

#endif
