/* Boruvka's spanning tree: in each round, every group of pieces joins its nearest other. */
#include "geometry/bridge.h"

typedef struct joiner {
    const vec *points;
    shells pieces;
    uint32_t *parent; /* by piece */
    uint32_t asking;  /* the group that looks for another */
} joiner;

typedef struct span {
    uint32_t from, to; /* points; `to` is NO_INDEX if nothing is in reach */
    double gap;        /* squared */
} span;

static uint32_t group_of(const joiner *j, uint32_t point) {
    uint32_t piece = j->pieces.of_point[point];
    return j->pieces.all.at[piece].volume > 0 ? root_of(j->parent, piece) : NO_INDEX;
}

static double gap_to_other(const void *context, uint32_t point, vec from) {
    const joiner *j = context;
    uint32_t group = group_of(j, point);
    return group == j->asking || group == NO_INDEX ? INFINITY : square(sub(j->points[point], from));
}

static void find_spans(joiner *j, const bvh *tree, double reach, span *spans) {
    for (uint32_t i = 0; i < j->pieces.all.count; i++)
        spans[i] = (span){0, NO_INDEX, reach * reach};
    uint32_t largest = 0; /* the others find it */
    for (uint32_t i = 0; i < j->pieces.all.count; i++)
        if (j->pieces.all.at[i].volume > j->pieces.all.at[largest].volume) largest = i;
    for (uint32_t point = 0; point < tree->item_count; point++) {
        j->asking = group_of(j, point);
        if (j->asking == NO_INDEX || j->asking == root_of(j->parent, largest)) continue;
        span *best = &spans[j->asking];
        uint32_t other = bvh_nearest(tree, j->points[point], gap_to_other, j, &best->gap);
        if (other != NO_INDEX) *best = (span){point, other, best->gap};
    }
}

void add_bridges(arena *memory, const mesh *surface, double reach, double spacing,
                 vec_list *points) {
    arena scratch = {0};
    joiner j = {surface->points.at, .pieces = mesh_shells(&scratch, surface)};
    uint32_t count = j.pieces.all.count, left = 0;
    j.parent = NEW(&scratch, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        j.parent[i] = i;
        left += j.pieces.all.at[i].volume > 0;
    }
    bvh tree = index_points(&scratch, left > 1 ? surface->points : (vec_list){0}).tree;
    span *spans = NEW(&scratch, span, count);
    for (uint32_t before = NO_INDEX; left > 1 && left < before;) {
        before = left;
        find_spans(&j, &tree, reach, spans);
        for (const span *s = spans; s < spans + count; s++) {
            if (s->to == NO_INDEX || group_of(&j, s->from) == group_of(&j, s->to)) continue;
            uint32_t group = group_of(&j, s->from), steps = 1 + (uint32_t)(sqrt(s->gap) / spacing);
            j.parent[group] = group_of(&j, s->to);
            left--;
            for (uint32_t i = 0; i <= steps; i++)
                PUSH(memory, *points, mix(j.points[s->from], j.points[s->to], (double)i / steps));
        }
    }
    arena_free(&scratch);
}
