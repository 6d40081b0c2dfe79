#include "output/render/smoothing.h"

#include "base/table.h"
#include "geometry/weld.h"

/* Cosine of 50 degrees. A rounded edge may have as few as two strips, which bend by 45, and the
 * sides of a hexagon bend by 60. */
#define CREASE 0.64
#define ALIKE 0.9 /* the cosine of half that */

static uint32_t corner_after(uint32_t corner, uint32_t steps) {
    return corner - corner % 3 + (corner + steps) % 3;
}

static void join(uint32_t *parent, uint32_t a, uint32_t b) {
    uint32_t root = root_of(parent, a);
    parent[root] = root_of(parent, b);
}

/* For each corner, a forest in which those with no sharp edge between them have one root. */
static uint32_t *join_corners(arena *memory, vec_list places, const vec *areas) {
    const uint32_t *point = weld_points(memory, places, WELDING);
    uint32_t *parent = NEW(memory, uint32_t, places.count);
    table edges = {0}; /* from two points to the corner that leaves the first for the second */
    for (uint32_t i = 0; i < places.count; i++) parent[i] = i;
    for (uint32_t own = 0; own < places.count; own++) {
        uint64_t from = point[own], to = point[corner_after(own, 1)];
        uint32_t twin = table_find(&edges, to << 32 | from);
        *table_slot(memory, &edges, from << 32 | to) = own;
        if (twin == NO_INDEX || dot(normalize(areas[own / 3]), normalize(areas[twin / 3])) < CREASE)
            continue;
        join(parent, own, corner_after(twin, 1));
        join(parent, twin, corner_after(own, 1));
    }
    return parent;
}

/* Thin triangles that lie askew on a curve tilt by turns, which one ring of them does not even out.
 * So each normal is mixed with those of its neighbours, but hardly with any across a bend. */
static void calm_normals(smooth_mesh *m) {
    arena scratch = {0};
    vec *sums = arena_copy(&scratch, m->normals, m->mesh.points.count, sizeof *sums);
    for (uint32_t i = 0; i < 3 * m->mesh.triangles.count; i++) {
        const uint32_t *t = m->mesh.triangles.at[i / 3].corner, own = t[i % 3],
                       next = t[(i + 1) % 3];
        double likeness = (dot(m->normals[own], m->normals[next]) - ALIKE) / (1 - ALIKE);
        sums[own] = add_scaled(sums[own], m->normals[next], greater(likeness, 0));
    }
    for (uint32_t i = 0; i < m->mesh.points.count; i++) m->normals[i] = normalize(sums[i]);
    arena_free(&scratch);
}

smooth_mesh smooth_triangles(arena *memory, const float *corners, uint32_t count) {
    arena scratch = {0};
    vec_list places = {NEW(&scratch, vec, 3 * (size_t)count), 3 * count};
    vec *areas = NEW(&scratch, vec, count), *sums = NEW(&scratch, vec, places.count);
    for (size_t i = 0; i < places.count; i++) places.at[i] = vec_of(corners + 3 * i);
    for (size_t i = 0; i < count; i++)
        areas[i] =
            facet_area(&(facet){places.at[3 * i], places.at[3 * i + 1], places.at[3 * i + 2]});
    uint32_t *parent = join_corners(&scratch, places, areas),
             *index = NEW(&scratch, uint32_t, places.count);
    smooth_mesh made = {0};
    /* By angle, the way in which a face is split counts for little. By area, a broad face stays
     * flat beside a narrow bevel. */
    for (uint32_t i = 0; i < places.count; i++) {
        vec a = sub(places.at[corner_after(i, 1)], places.at[i]),
            b = sub(places.at[corner_after(i, 2)], places.at[i]), *sum = &sums[root_of(parent, i)];
        *sum = add_scaled(*sum, areas[i / 3], atan2(length(cross(a, b)), dot(a, b)));
        if (parent[i] != i) continue;
        index[i] = made.mesh.points.count;
        PUSH(memory, made.mesh.points, places.at[i]);
    }
    made.normals = NEW(memory, vec, made.mesh.points.count);
    for (uint32_t i = 0; i < places.count; i++) {
        uint32_t root = root_of(parent, i);
        if (i % 3 == 0) PUSH(memory, made.mesh.triangles, (triangle){0});
        made.mesh.triangles.at[i / 3].corner[i % 3] = index[root];
        made.normals[index[root]] = normalize(sums[root]);
    }
    arena_free(&scratch);
    calm_normals(&made);
    return made;
}
