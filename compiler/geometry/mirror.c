#include "geometry/mirror.h"

#define NEARLY 0.004 /* of its size: the mean miss of a symmetric shape with a curl in its tail */

enum { SAMPLES = 1000 };

static vec reflect(mirror plane, vec point) {
    point.at[plane.axis] = 2 * plane.place - point.at[plane.axis];
    return point;
}

double mirror_miss(const mesh *surface, mirror plane) {
    arena scratch = {0};
    mesh_index index = index_mesh(&scratch, surface);
    double miss = 0;
    for (uint64_t i = 0; i < SAMPLES; i++) {
        vec point = surface->points.at[i * surface->points.count / SAMPLES];
        miss += nearest_on_mesh(&index, reflect(plane, point), INFINITY).distance / SAMPLES;
    }
    arena_free(&scratch);
    return miss / largest_of(box_size(bounds_of(surface->points)));
}

/* Of two that serve, the one across the thinner way parts a creature's left from its right. */
mirror find_mirror(const mesh *surface) {
    box bounds = bounds_of(surface->points);
    vec size = box_size(bounds);
    mirror best = {NO_MIRROR};
    for (int axis = 0; axis < 3; axis++) {
        mirror plane = {axis, box_center(bounds).at[axis]};
        if ((best.axis == NO_MIRROR || size.at[axis] < size.at[best.axis]) &&
            mirror_miss(surface, plane) < NEARLY)
            best = plane;
    }
    return best;
}

typedef struct half_solid {
    solid whole;
    mirror plane;
    double overhang;
} half_solid;

static double measure_half(const void *data, vec point) {
    const half_solid *h = data;
    return greater(lesser(solid_distance(&h->whole, point),
                          solid_distance(&h->whole, reflect(h->plane, point))),
                   h->plane.place - h->overhang - point.at[h->plane.axis]);
}

solid halve_solid(arena *memory, const solid *whole, mirror plane, double overhang) {
    solid half = *whole;
    half.measure = measure_half;
    half.data = arena_copy(memory, &(half_solid){*whole, plane, overhang}, 1, sizeof(half_solid));
    half.bounds = box_with(half.bounds, reflect(plane, half.bounds.low));
    half.bounds.low.at[plane.axis] = plane.place - overhang;
    half.is_smooth = false;
    return half;
}

double press_onto_mirror(mesh *surface, mirror plane) {
    vec *points = surface->points.at;
    for (uint32_t i = 0; i < surface->points.count; i++)
        points[i].at[plane.axis] = greater(points[i].at[plane.axis], plane.place);
    double area = 0;
    for (uint32_t i = 0; i < surface->triangles.count; i++) {
        const uint32_t *c = surface->triangles.at[i].corner;
        if (points[c[0]].at[plane.axis] + points[c[1]].at[plane.axis] +
                points[c[2]].at[plane.axis] ==
            plane.place + plane.place + plane.place)
            area +=
                length(cross(sub(points[c[1]], points[c[0]]), sub(points[c[2]], points[c[0]]))) / 2;
    }
    return area;
}

void reflect_tets(arena *memory, tet_mesh *half, mirror plane, double reach) {
    node_lists tets_at = tets_at_nodes(memory, half);
    mesh boundary = tets_boundary(memory, half, &tets_at);
    uint32_t nodes = half->nodes.count, tets = half->tets.count,
             *twins = NEW(memory, uint32_t, nodes);
    bool *is_shared = NEW(memory, bool, nodes);
    for (uint32_t i = 0; i < 3 * boundary.triangles.count; i++) {
        uint32_t node = boundary.triangles.at[i / 3].corner[i % 3];
        is_shared[node] = half->nodes.at[node].at[plane.axis] < plane.place + reach;
    }
    for (uint32_t i = 0; i < nodes; i++) {
        vec image = reflect(plane, half->nodes.at[i]);
        twins[i] = is_shared[i] ? i : half->nodes.count;
        if (is_shared[i]) half->nodes.at[i].at[plane.axis] = plane.place;
        else PUSH(memory, half->nodes, image);
    }
    for (uint32_t i = 0; i < tets; i++) {
        tet t = half->tets.at[i];
        if (is_shared[t.node[0]] && is_shared[t.node[1]] && is_shared[t.node[2]] &&
            is_shared[t.node[3]])
            half->tets.at[i].node[0] = NO_INDEX;
        else
            PUSH(memory, half->tets,
                 (tet){{twins[t.node[1]], twins[t.node[0]], twins[t.node[2]], twins[t.node[3]]}});
    }
    tets_compact(half);
}
