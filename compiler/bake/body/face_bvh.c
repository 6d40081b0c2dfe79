#include "bake/body/face_bvh.h"

#include <stdlib.h>

typedef struct ranked {
    double rank;
    uint32_t index;
} ranked;

static int compare_ranks(const void *first, const void *second) {
    const ranked *a = first, *b = second;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank)
                              : (a->index > b->index) - (a->index < b->index);
}

/* Halves them across their longest side, where a branch of the runtime's BVH ends. */
static void arrange(const vec *centers, ranked *faces, uint32_t count) {
    if (count <= KN_BLOCK) return;
    box bounds = empty_box();
    for (uint32_t i = 0; i < count; i++) bounds = box_with(bounds, centers[faces[i].index]);
    vec size = box_size(bounds);
    int axis = size.x == largest_of(size) ? 0 : size.y >= size.z ? 1 : 2;
    for (uint32_t i = 0; i < count; i++) faces[i].rank = centers[faces[i].index].at[axis];
    qsort(faces, count, sizeof *faces, compare_ranks);
    uint32_t branch = KN_BLOCK;
    while (branch * KN_BLOCK < count) branch *= KN_BLOCK;
    uint32_t half = (count + branch - 1) / branch / 2 * branch;
    arrange(centers, faces, half);
    arrange(centers, faces + half, count - half);
}

uint32_t *order_by_place(arena *memory, const vec *places, uint32_t count) {
    uint32_t *order = NEW(memory, uint32_t, count);
    ranked *items = NEW(memory, ranked, count);
    for (uint32_t i = 0; i < count; i++) items[i].index = i;
    arrange(places, items, count);
    for (uint32_t i = 0; i < count; i++) order[i] = items[i].index;
    arena_release(memory, items);
    return order;
}

void store_face_bvh(const mesh *surface, const uint32_t *slot_of, kn_face_block *blocks) {
    arena scratch = {0};
    uint32_t count = surface->triangles.count;
    vec *centers = NEW(&scratch, vec, count);

    for (uint32_t i = 0; i < count; i++) {
        facet f = facet_at(surface, i);
        centers[i] = facet_center(&f);
    }
    const uint32_t *order = order_by_place(&scratch, centers, count);
    for (uint32_t i = 0; i < kn_blocks_for(count) * KN_BLOCK; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t point = surface->triangles.at[order[i < count ? i : count - 1]].corner[k];
            blocks[i / KN_BLOCK].corners[k].link[i % KN_BLOCK] =
                (slot_of ? slot_of[point] : point) * (uint32_t)sizeof(kn_quad);
        }
    arena_free(&scratch);
}
