#include "geometry/weld.h"

#include "base/table.h"

enum { CELL = 8 }; /* in reaches: most points need look in only their own */

typedef struct welder {
    vec_list points;
    vec origin;
    double reach;
    table newest; /* in each cell */
    uint32_t *older;
} welder;

static vec cell_of(const welder *w, vec point) {
    vec steps = scale(sub(point, w->origin), 1 / (CELL * w->reach));
    return xyz(floor(steps.x + 0.37), floor(steps.y + 0.37), floor(steps.z + 0.37));
}

static uint64_t key_of(vec cell) {
    return scramble(scramble((uint64_t)cell.x) + (uint64_t)cell.y) + (uint64_t)cell.z;
}

static uint32_t find_near(const welder *w, vec point) {
    box cells = {cell_of(w, sub(point, all(w->reach))), cell_of(w, add(point, all(w->reach)))};
    int spanned = (cells.low.x < cells.high.x) | (cells.low.y < cells.high.y) << 1 |
                  (cells.low.z < cells.high.z) << 2;
    for (int corner = 0; corner < 8; corner++) {
        if (corner & ~spanned) continue;
        for (uint32_t i = table_find(&w->newest, key_of(box_corner(cells, corner))); i != NO_INDEX;
             i = w->older[i])
            if (distance(w->points.at[i], point) <= w->reach) return i;
    }
    return NO_INDEX;
}

uint32_t *weld_points(arena *memory, vec_list points, double share) {
    arena scratch = {0};
    box bounds = bounds_of(points);
    welder w = {points, bounds.low, greater(share * length(box_size(bounds)), 1e-100),
                .older = NEW(&scratch, uint32_t, points.count)};
    uint32_t *first = NEW(memory, uint32_t, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        first[i] = find_near(&w, points.at[i]);
        if (first[i] != NO_INDEX) continue;
        uint32_t *newest = table_slot(&scratch, &w.newest, key_of(cell_of(&w, points.at[i])));
        w.older[i] = *newest;
        first[i] = *newest = i;
    }
    arena_free(&scratch);
    return first;
}
