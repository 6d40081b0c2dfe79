#include "geometry/thicken.h"

#include "base/table.h"

/* Cosines: two walls make a thin part if they are within 60 degrees. A limb from a file may have
 * only three sides. */
#define FACING 0.5
#define ROUGHLY_FACING 0.3

enum { MOST_BURIED_WALLS = 16 }; /* that a probe passes through */

typedef struct padded {
    solid inner;
    point_index cores;
    double radius;
} padded;

typedef struct prober {
    arena *memory;
    const solid *solid;
    const mesh_index *surface;
    double thickness;
    vec_list cores;
    table probed; /* small cells, so that a dense mesh is probed no more than a sparse one */
} prober;

static double measure(const void *data, vec point) {
    const padded *p = data;
    double reach =
        1.5 * p->radius; /* most points that are asked about are near a ball or far from all */
    bool is_near = nearest_point(&p->cores, point, &reach) != NO_INDEX;
    if (reach < p->radius) return reach - p->radius;
    double inner = solid_distance(&p->inner, point);
    if (!is_near && inner + p->radius > reach) {
        reach = inner + p->radius;
        nearest_point(&p->cores, point, &reach);
    }
    return lesser(inner, reach - p->radius);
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

static bool is_buried(const prober *p, vec on_wall, vec outward) {
    return p->solid->is_rough &&
           solid_distance(p->solid, add_scaled(on_wall, outward, 0.1 * p->thickness)) < 0;
}

static void look_through(prober *p, vec start, vec inward) {
    double travelled = 0;
    for (int wall = 0; wall < MOST_BURIED_WALLS; wall++) {
        travelled += 1e-6 * p->thickness;
        mesh_spot exit =
            cast_at_mesh(p->surface, (ray){add_scaled(start, inward, travelled), inward},
                         p->thickness - travelled);
        if (exit.triangle == NO_INDEX) return;
        /* Where parts overlap, most probes start inside, and need not pass any more walls. */
        if (wall == 0 && is_buried(p, start, scale(inward, -1))) return;
        travelled += exit.distance;
        if (is_buried(p, exit.point, inward)) continue;
        facet far = facet_at(p->surface->mesh, exit.triangle);
        if (dot(normalize(facet_area(&far)), inward) >
            (p->solid->is_rough ? ROUGHLY_FACING : FACING))
            PUSH(p->memory, p->cores, mix(start, exit.point, 0.5));
        return;
    }
}

/* Looks through the solid from points all over a triangle. */
static void probe(prober *p, facet f, vec inward) {
    for (int edge = 0; edge < 3; edge++) {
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
    if (is_first_in_cell(p, facet_center(&f), inward)) look_through(p, facet_center(&f), inward);
}

vec_list find_thin_parts(arena *memory, const solid *s, const mesh_index *surface,
                         double thickness) {
    prober p = {memory, s, surface, .thickness = thickness};
    for (uint32_t i = 0; i < surface->mesh->triangles.count; i++) {
        facet f = facet_at(surface->mesh, i);
        probe(&p, f, scale(normalize(facet_area(&f)), -1));
    }
    return p.cores;
}

solid add_balls(arena *memory, const solid *s, vec_list centers, double diameter) {
    if (centers.count == 0) return *s;
    padded *result = NEW(memory, padded, 1);
    *result = (padded){*s, index_points(memory, centers), diameter / 2};
    return (solid){measure, result, box_grown(s->bounds, diameter / 2), .finest = diameter / 2};
}
