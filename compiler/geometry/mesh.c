#include "geometry/mesh.h"

box bounds_of(vec_list points) {
    box bounds = empty_box();
    for (uint32_t i = 0; i < points.count; i++) bounds = box_with(bounds, points.at[i]);
    return bounds;
}

double mesh_area(const mesh *m) {
    double area = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        facet f = facet_at(m, i);
        area += length(facet_area(&f));
    }
    return area;
}

/* Of the tet from the mesh's first point to a triangle. */
static double volume_under(const mesh *m, const facet *f) {
    return dot(sub(f->a, m->points.at[0]), facet_area(f)) / 3;
}

double usual_edge(const mesh *m) {
    return sqrt(mesh_area(m) / greater(m->triangles.count, 1) * 4 / sqrt(3));
}

double mesh_volume(const mesh *m) {
    double volume = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        facet f = facet_at(m, i);
        volume += volume_under(m, &f);
    }
    return volume;
}

vec *mesh_normals(arena *memory, const mesh *m) {
    vec *normals = NEW(memory, vec, m->points.count);
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        facet f = facet_at(m, i);
        const uint32_t *corner = m->triangles.at[i].corner;
        for (int k = 0; k < 3; k++) normals[corner[k]] = add(normals[corner[k]], facet_area(&f));
    }
    for (uint32_t i = 0; i < m->points.count; i++) normals[i] = normalize(normals[i]);
    return normals;
}

uint32_t root_of(uint32_t *parent, uint32_t point) {
    while (parent[point] != point) point = parent[point] = parent[parent[point]];
    return point;
}

shells mesh_shells(arena *memory, const mesh *m) {
    shells found = {.of_point = NEW(memory, uint32_t, m->points.count)};
    uint32_t *parent = found.of_point; /* never above its child, so one pass numbers the roots */
    for (uint32_t i = 0; i < m->points.count; i++) parent[i] = i;
    for (uint32_t i = 0; i < m->triangles.count; i++)
        for (int k = 1; k < 3; k++) {
            uint32_t a = root_of(parent, m->triangles.at[i].corner[0]);
            uint32_t b = root_of(parent, m->triangles.at[i].corner[k]);
            parent[a > b ? a : b] = a > b ? b : a;
        }
    for (uint32_t i = 0; i < m->points.count; i++) {
        bool is_root = parent[i] == i;
        found.of_point[i] = is_root ? found.all.count : found.of_point[parent[i]];
        if (is_root) PUSH(memory, found.all, (shell){0, NO_INDEX});
    }
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        shell *own = &found.all.at[found.of_point[m->triangles.at[i].corner[0]]];
        facet f = facet_at(m, i),
              largest = facet_at(m, own->largest == NO_INDEX ? i : own->largest);
        own->volume += volume_under(m, &f);
        if (square(facet_area(&f)) >= square(facet_area(&largest))) own->largest = i;
    }
    return found;
}

void drop_unused_points(vec_list *points, uint32_t *corners, size_t corner_count) {
    arena scratch = {0};
    uint32_t *renumbered = NEW(&scratch, uint32_t, points->count), kept = 0;
    for (size_t i = 0; i < corner_count; i++) renumbered[corners[i]] = 1;
    for (uint32_t i = 0; i < points->count; i++) {
        if (!renumbered[i]) continue;
        points->at[kept] = points->at[i];
        renumbered[i] = kept++;
    }
    points->count = kept;
    for (size_t i = 0; i < corner_count; i++) corners[i] = renumbered[corners[i]];
    arena_free(&scratch);
}

void mesh_compact(mesh *m) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++)
        if (m->triangles.at[i].corner[0] != NO_INDEX) m->triangles.at[kept++] = m->triangles.at[i];
    m->triangles.count = kept;
    drop_unused_points(&m->points, (uint32_t *)m->triangles.at, 3 * (size_t)kept);
}

mesh_index index_mesh(arena *memory, const mesh *m) {
    box *boxes = NEW(memory, box, m->triangles.count);
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        facet f = facet_at(m, i);
        boxes[i] = facet_bounds(&f);
    }
    mesh_index index = {m, bvh_build(memory, boxes, m->triangles.count)};
    arena_release(memory, boxes);
    return index;
}

static double gap_to_triangle(const void *m, uint32_t item, vec point) {
    facet f = facet_at(m, item);
    return square(sub(facet_nearest(&f, point), point));
}

mesh_spot nearest_on_mesh(const mesh_index *index, vec point, double reach) {
    double gap = reach * reach;
    uint32_t found = bvh_nearest(&index->tree, point, gap_to_triangle, index->mesh, &gap);
    if (found == NO_INDEX) return (mesh_spot){found, reach, point};
    facet f = facet_at(index->mesh, found);
    return (mesh_spot){found, sqrt(gap), facet_nearest(&f, point)};
}

static double hit_triangle(const void *m, uint32_t item, const ray *r) {
    facet f = facet_at(m, item);
    return facet_hit(&f, r);
}

mesh_spot cast_at_mesh(const mesh_index *index, ray r, double reach) {
    uint32_t found = bvh_cast(&index->tree, r, hit_triangle, index->mesh, &reach);
    return (mesh_spot){found, reach, add_scaled(r.origin, r.direction, reach)};
}

point_index index_points(arena *memory, vec_list points) {
    box *boxes = NEW(memory, box, points.count);
    for (uint32_t i = 0; i < points.count; i++) boxes[i] = (box){points.at[i], points.at[i]};
    point_index index = {points.at, bvh_build(memory, boxes, points.count)};
    arena_release(memory, boxes);
    return index;
}

static double gap_to_point(const void *points, uint32_t item, vec point) {
    return square(sub(((const vec *)points)[item], point));
}

uint32_t nearest_point(const point_index *index, vec point, double *reach) {
    double gap = *reach * *reach;
    uint32_t found = bvh_nearest(&index->tree, point, gap_to_point, index->points, &gap);
    if (found != NO_INDEX) *reach = sqrt(gap);
    return found;
}
