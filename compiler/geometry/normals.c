#include "geometry/normals.h"

static bool is_soft(const textured_mesh *textured, const vec *flat, uint32_t a, uint32_t b,
                    double least_cosine) {
    uint32_t group = textured->faces.at[a].group;
    if (group != textured->faces.at[b].group || group == FLAT_GROUP) return false;
    return group != BY_ANGLE || dot(flat[a], flat[b]) >= least_cosine;
}

/* For each corner, a forest in which those that share a normal have one root. */
static uint32_t *join_corners(arena *memory, const textured_mesh *textured, const mesh_analysis *s,
                              const vec *flat, double crease) {
    const uint32_t *points = (const uint32_t *)s->welded.triangles.at;
    uint32_t count = 3 * textured->faces.count, *parent = NEW(memory, uint32_t, count);
    double least_cosine = cos(crease * PI / 180) - 1e-9;
    for (uint32_t i = 0; i < count; i++) parent[i] = i;
    for (uint32_t edge = 0; edge < count; edge++) {
        uint32_t twin = s->twin[edge];
        if (twin > edge || !is_soft(textured, flat, edge / 3, twin / 3, least_cosine)) continue;
        for (uint32_t own = edge / 3 * 3; own < edge / 3 * 3 + 3; own++)
            for (uint32_t other = twin / 3 * 3; other < twin / 3 * 3 + 3; other++) {
                if (points[own] != points[other]) continue;
                uint32_t root = root_of(parent, own);
                parent[root] = root_of(parent, other);
            }
    }
    return parent;
}

static double angle_at(const mesh *m, uint32_t corner) {
    const uint32_t *t = m->triangles.at[corner / 3].corner;
    vec own = m->points.at[t[corner % 3]];
    vec a = sub(m->points.at[t[(corner + 1) % 3]], own),
        b = sub(m->points.at[t[(corner + 2) % 3]], own);
    return atan2(length(cross(a, b)), dot(a, b));
}

void complete_normals(textured_mesh *textured, const mesh_analysis *s, double crease) {
    arena scratch = {0};
    uint32_t count = 3 * textured->faces.count;
    vec *flat = NEW(&scratch, vec, textured->faces.count), *sums = NEW(&scratch, vec, count);
    for (uint32_t i = 0; i < textured->faces.count; i++) {
        facet f = facet_at(&textured->mesh, i);
        flat[i] = scale(normalize(facet_area(&f)), s->is_backward[i] ? -1 : 1);
    }
    uint32_t *parent = join_corners(&scratch, textured, s, flat, crease);
    for (uint32_t i = 0; i < count; i++) {
        vec *sum = &sums[root_of(parent, i)];
        *sum = add_scaled(*sum, flat[i / 3], angle_at(&textured->mesh, i));
    }
    for (uint32_t i = 0; i < textured->faces.count; i++) {
        vertex_attributes *corner = textured->faces.at[i].corner;
        vec given = add(normal_of(corner), add(normal_of(corner + 1), normal_of(corner + 2)));
        for (uint32_t k = 0; k < 3; k++) {
            vec own = normal_of(&corner[k]), made = sums[root_of(parent, 3 * i + k)];
            if (square(own) == 0) set_normal(&corner[k], square(made) > 0 ? made : unit_axis(1));
            else if (dot(given, flat[i]) < 0) set_normal(&corner[k], scale(own, -1));
        }
    }
    arena_free(&scratch);
}
