#include "geometry/thicken.h"

#include "base/table.h"

#define FACING (-0.5) /* cosine: two walls make a thin part if they are within 60 degrees */

typedef struct padded {
    solid inner;
    point_index cores;
    double radius;
} padded;

typedef struct prober {
    arena *memory;
    const mesh_index *surface;
    double thickness;
    vec_list cores;
    table probed; /* small cells, so that a dense mesh is probed no more than a sparse one */
} prober;

static double measure(const void *data, vec point) {
    const padded *p = data;
    double inner = solid_distance(&p->inner, point), reach = inner + p->radius;
    if (reach <= 0 || nearest_point(&p->cores, point, &reach) == NO_INDEX) return inner;
    return reach - p->radius;
}

static bool is_first_in_cell(prober *p, vec point, vec inward) {
    uint64_t key = inward.x + inward.y + inward.z > 0; /* the two sides of a wall are apart */
    for (int i = 0; i < 3; i++)
        key = scramble(key) + (uint64_t)(int64_t)floor(point.at[i] * 3 / p->thickness);
    uint32_t *mark = table_slot(p->memory, &p->probed, key);
    bool is_first = *mark == NO_INDEX;
    *mark = 0;
    return is_first;
}

/* Looks through the solid from points all over a triangle. */
static void probe(prober *p, facet f, vec inward) {
    for (int turn = 0; turn < 3; turn++) {
        double side = square(sub(f.a, f.b));
        if (side > 0.5 * p->thickness * p->thickness &&
            side >= greater(square(sub(f.b, f.c)), square(sub(f.c, f.a)))) {
            vec middle = mix(f.a, f.b, 0.5);
            probe(p, (facet){f.a, middle, f.c}, inward);
            probe(p, (facet){middle, f.b, f.c}, inward);
            return;
        }
        f = (facet){f.b, f.c, f.a};
    }
    ray r = {add_scaled(facet_center(&f), inward, 1e-6 * p->thickness), inward};
    if (!is_first_in_cell(p, r.origin, inward)) return;
    mesh_spot exit = cast_at_mesh(p->surface, r, p->thickness);
    if (exit.triangle == NO_INDEX) return;
    facet far = facet_at(p->surface->mesh, exit.triangle);
    if (-dot(normalize(facet_area(&far)), inward) < FACING)
        PUSH(p->memory, p->cores, mix(r.origin, exit.point, 0.5));
}

solid thicken(arena *memory, const solid *s, const mesh_index *surface, double thickness,
              bool *is_padded) {
    prober p = {.memory = memory, .surface = surface, .thickness = thickness};
    for (uint32_t i = 0; i < surface->mesh->triangles.count; i++) {
        facet f = facet_at(surface->mesh, i);
        probe(&p, f, scale(normalize(facet_area(&f)), -1));
    }
    *is_padded = p.cores.count > 0;
    if (!*is_padded) return *s;
    padded *result = NEW(memory, padded, 1);
    *result = (padded){*s, index_points(memory, p.cores), thickness / 2};
    return (solid){measure, result, box_grown(s->bounds, thickness / 2), .finest = thickness / 2};
}
