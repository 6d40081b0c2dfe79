/* Only cells on the surface are stored. An octree finds each piece, and a flood follows it from
 * cell to cell, so the mesh closes even where the solid's distances are poor. A cell's polygons
 * come from walking its faces, with no table of cases. */
#include "geometry/contour.h"

#include "base/table.h"

#include <string.h>

enum { AXIS_BITS = 21, SAMPLES_FOR_A_POINT = 8 };

/* A grid point, as three coordinates of AXIS_BITS. It also names the cell above it. */
typedef uint64_t site;

typedef struct sample {
    double distance;
    uint32_t point[3]; /* on the edge from here along each axis */
    bool is_flooded;
} sample;

typedef struct grid {
    arena scratch, *memory;
    const solid *solid;
    mesh *mesh;
    vec origin;
    double cell;
    table sample_of_site;
    LIST(sample) samples;
    LIST(site) waiting;
    uint32_t most_points;

} grid;

static site stride(int axis) {
    return (site)1 << AXIS_BITS * axis;
}

static site corner_offset(int corner) {
    return (corner & 1) * stride(0) + (corner >> 1 & 1) * stride(1) + (corner >> 2) * stride(2);
}

static vec place_of(const grid *g, site at) {
    site mask = stride(1) - 1;
    vec steps =
        xyz((double)(at & mask), (double)(at >> AXIS_BITS & mask), (double)(at >> 2 * AXIS_BITS));
    return add_scaled(g->origin, steps, g->cell);
}

static bool is_overfull(const grid *g) {
    return g->mesh->points.count > g->most_points ||
           g->samples.count > (uint64_t)SAMPLES_FOR_A_POINT * g->most_points;
}

static uint32_t sample_at(grid *g, site at) {
    uint32_t *index = table_slot(&g->scratch, &g->sample_of_site, at);
    if (*index == NO_INDEX) {
        *index = g->samples.count;
        vec place = place_of(g, at);
        double measure = solid_distance(g->solid, place);
        if (box_gap(&g->solid->bounds, place) > 0) measure = fabs(measure); /* the flood stays in */
        PUSH(&g->scratch, g->samples, (sample){measure, {NO_INDEX, NO_INDEX, NO_INDEX}, false});
    }
    return *index;
}

/* The crossing of an edge, by false position. It keeps off the ends, so no triangle is empty. */
static vec find_crossing(const grid *g, vec from, int axis, double at_from, double at_to) {
    double low = 0, high = 1, t = at_from / (at_from - at_to);
    for (int round = 0; round < 3; round++) {
        double here = solid_distance(g->solid, add_scaled(from, unit_axis(axis), t * g->cell));
        bool is_close = fabs(here) < 0.03 * fabs(at_from - at_to);
        bool is_like_from = (here < 0) == (at_from < 0);
        *(is_like_from ? &low : &high) = t;
        *(is_like_from ? &at_from : &at_to) = here;
        t = low + (high - low) * at_from / (at_from - at_to);
        if (is_close) break;
    }
    return add_scaled(from, unit_axis(axis), clamp(t, 0.01, 0.99) * g->cell);
}

typedef struct cube {
    site site;
    uint32_t sample[8];
    int inside;   /* a bit for each corner */
    int next[24]; /* by edge, which is 3 * its lower corner + its axis; -1 if not crossed */
} cube;

static int edge_between(int a, int b) {
    return 3 * (a & b) + (a ^ b) / 2;
}

static uint32_t point_on(grid *g, const cube *c, int edge) {
    int corner = edge / 3, axis = edge % 3;
    sample *from = &g->samples.at[c->sample[corner]];
    if (from->point[axis] == NO_INDEX) {
        double at_to = g->samples.at[c->sample[corner | 1 << axis]].distance;
        vec start = place_of(g, c->site + corner_offset(corner));
        from->point[axis] = g->mesh->points.count;
        PUSH(g->memory, g->mesh->points, find_crossing(g, start, axis, from->distance, at_to));
    }
    return from->point[axis];
}

/* Cuts off each run of outside corners, so that where a face is ambiguous the solid stays joined.
 * True if the surface crosses the face. */
static bool walk_face(cube *c, int axis, int side) {
    int u = 1 << (axis + 2 - side) % 3, v = 1 << (axis + 1 + side) % 3, base = side << axis;
    const int corner[4] = {base, base | u, base | u | v, base | v}; /* anticlockwise outside */
    bool is_in[4], is_crossed = false;
    for (int i = 0; i < 4; i++) is_in[i] = c->inside >> corner[i] & 1;
    for (int i = 0; i < 4; i++) {
        if (!is_in[i] || is_in[(i + 1) % 4]) continue;
        int back = i + 2;
        while (!is_in[back % 4]) back++;
        c->next[edge_between(corner[(back - 1) % 4], corner[back % 4])] =
            edge_between(corner[i], corner[(i + 1) % 4]);
        is_crossed = true;
    }
    return is_crossed;
}

static void add_polygon(grid *g, cube *c, int edge) {
    uint32_t loop[13], count = 0;
    vec sum = all(0);
    while (c->next[edge] >= 0) {
        loop[count] = point_on(g, c, edge);
        sum = add(sum, g->mesh->points.at[loop[count++]]);
        int next = c->next[edge];
        c->next[edge] = -1;
        edge = next;
    }
    if (count == 0) return;
    /* A diagonal of a long loop may lie in a face, where the next cell could use it too. */
    bool needs_center = count >= 6;
    uint32_t hub = needs_center ? g->mesh->points.count : loop[0];
    if (needs_center) PUSH(g->memory, g->mesh->points, scale(sum, 1.0 / count));
    for (uint32_t i = !needs_center; i < count - !needs_center; i++)
        PUSH(g->memory, g->mesh->triangles, (triangle){{hub, loop[i], loop[(i + 1) % count]}});
}

static void march(grid *g, site at) {
    cube c = {at, {sample_at(g, at)}, 0, {0}};
    if (g->samples.at[c.sample[0]].is_flooded) return;
    g->samples.at[c.sample[0]].is_flooded = true;
    for (int i = 0; i < 8; i++) {
        c.sample[i] = sample_at(g, at + corner_offset(i));
        c.inside |= (g->samples.at[c.sample[i]].distance < 0) << i;
    }
    if (c.inside == 0 || c.inside == 0xff) return;
    memset(c.next, -1, sizeof c.next);
    for (int axis = 0; axis < 3; axis++)
        for (int side = 0; side < 2; side++)
            if (walk_face(&c, axis, side))
                PUSH(&g->scratch, g->waiting, side ? at + stride(axis) : at - stride(axis));
    for (int edge = 0; edge < 24; edge++) add_polygon(g, &c, edge);
}

static double distance_at(grid *g, site at) {
    uint32_t index = sample_at(g, at);
    return g->samples.at[index].distance;
}

/* Starts a flood if the surface crosses a cell's diagonal. */
static void seed(grid *g, site at) {
    if ((distance_at(g, at) < 0) == (distance_at(g, at + corner_offset(7)) < 0)) return;
    PUSH(&g->scratch, g->waiting, at);
    while (g->waiting.count && !is_overfull(g)) march(g, g->waiting.at[--g->waiting.count]);
}

static void search(grid *g, site at, uint32_t cells) {
    site middle = at + corner_offset(7) * (cells / 2);
    box block = {place_of(g, at), place_of(g, at + corner_offset(7) * cells)};
    if (is_overfull(g) || !boxes_overlap(&block, &g->solid->bounds)) return;
    if (fabs(distance_at(g, middle)) > cells * g->cell) return;
    if (cells > 2) {
        for (int i = 0; i < 8; i++) search(g, at + corner_offset(i) * (cells / 2), cells / 2);
        return;
    }
    /* What is over two cells thick holds a corner or the middle of some block. */
    seed(g, at);
    seed(g, middle);
}

bool contour(arena *memory, const solid *s, double cell, uint32_t most_points, mesh *surface) {
    *surface = (mesh){0};
    double span = largest_of(box_size(s->bounds)) / cell + 8;
    if (!(span < (double)stride(1) / 2)) return false;
    uint32_t cells = 4;
    while (cells < span) cells *= 2;
    /* The odd offsets keep flat faces from lying in the grid's own planes. */
    vec origin = add_scaled(s->bounds.low, xyz(2.437, 2.561, 2.493), -cell);
    grid g = {.memory = memory,
              .solid = s,
              .mesh = surface,
              .origin = origin,
              .cell = cell,
              .most_points = most_points};
    search(&g, 0, cells);
    arena_free(&g.scratch);
    return !is_overfull(&g);
}
