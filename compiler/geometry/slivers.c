#include "geometry/slivers.h"

#define THIN 16.0  /* a sliver's length over its width */
#define SHORT 0.04 /* of the mesh's size: about a default cage's spacing */

/* The sum of the slivers' squared lengths over the mesh's, which is about how deep their boxes lie.
 * A machined part, which gains nothing from cutting, reaches 300. */
#define CROWDED 400.0

enum { MOST_PIECES = 200000 }; /* more take longer to sort than they save */

/* Turned so that its shortest edge is from b to c. */
static facet from_its_tip(facet f) {
    for (int turn = 0; turn < 2; turn++)
        if (distance(f.b, f.c) > lesser(distance(f.a, f.b), distance(f.a, f.c)))
            f = (facet){f.b, f.c, f.a};
    return f;
}

/* 0 unless it is a sliver that is longer than `piece`. */
static double sliver_length(facet f, double piece) {
    double longest =
        sqrt(greater(square(sub(f.a, f.b)), greater(square(sub(f.b, f.c)), square(sub(f.c, f.a)))));
    return longest > piece && longest * longest > 2 * THIN * length(facet_area(&f)) ? longest : 0;
}

/* Cuts across it, from the tip to the far edge. */
static void add_pieces(arena *memory, mesh *cut, facet f, uint32_t count) {
    uint32_t left = cut->points.count, right = left;
    PUSH(memory, cut->points, f.a);
    for (uint32_t i = 1; i <= count; i++) {
        uint32_t next = cut->points.count;
        PUSH(memory, cut->points, mix(f.a, f.b, (double)i / count));
        PUSH(memory, cut->points, mix(f.a, f.c, (double)i / count));
        PUSH(memory, cut->triangles, (triangle){{left, next, next + 1}});
        if (i > 1) PUSH(memory, cut->triangles, (triangle){{left, next + 1, right}});
        left = next;
        right = next + 1;
    }
}

const mesh *shorten_slivers(arena *memory, const mesh *m) {
    double size = largest_of(box_size(bounds_of(m->points))), total = 0, squares = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        double own = sliver_length(facet_at(m, i), SHORT * size);
        total += own;
        squares += own * own;
    }
    if (!(squares > CROWDED * size * size)) return m;
    double piece = greater(SHORT * size, total / MOST_PIECES);
    mesh *cut = NEW(memory, mesh, 1);
    cut->points = (vec_list){arena_copy(memory, m->points.at, m->points.count, sizeof(vec)),
                             m->points.count, m->points.count};
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        double own = sliver_length(facet_at(m, i), piece);
        if (own > 0)
            add_pieces(memory, cut, from_its_tip(facet_at(m, i)), (uint32_t)ceil(own / piece));
        else PUSH(memory, cut->triangles, m->triangles.at[i]);
    }
    return cut;
}
