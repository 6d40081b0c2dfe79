#include "geometry/facet.h"

double facet_quality(const facet *f) {
    double edges = square(sub(f->a, f->b)) + square(sub(f->b, f->c)) + square(sub(f->c, f->a));
    return 4 * sqrt(3) * length(facet_area(f)) / greater(edges, 1e-300);
}

vec facet_nearest(const facet *f, vec point) {
    const vec corner[4] = {f->a, f->b, f->c, f->a};
    vec normal = facet_area(f), best = point;
    double least_gap = INFINITY;
    for (int i = 0; i < 3; i++) {
        vec from = corner[i], to = corner[i + 1];
        if (dot(cross(sub(to, from), sub(point, from)), normal) > 0) continue;
        vec on_edge = mix(from, to, share_along(from, to, point));
        double gap = square(sub(on_edge, point));
        if (gap >= least_gap) continue;
        least_gap = gap;
        best = on_edge;
    }
    if (least_gap < INFINITY) return best;
    return add_scaled(point, normal, dot(sub(f->a, point), normal) / square(normal));
}

vec facet_weights(const facet *f, vec point) {
    vec a = sub(f->a, point), b = sub(f->b, point), c = sub(f->c, point);
    vec areas =
        add(xyz(length(cross(b, c)), length(cross(c, a)), length(cross(a, b))), all(1e-300));
    return scale(areas, 1 / (areas.x + areas.y + areas.z));
}

double facet_hit(const facet *f, const ray *r) {
    vec a = sub(f->a, r->origin), b = sub(f->b, r->origin), c = sub(f->c, r->origin);
    vec sides = xyz(dot(cross(a, b), r->direction), dot(cross(b, c), r->direction),
                    dot(cross(c, a), r->direction));
    double sum = sides.x + sides.y + sides.z;
    if ((smallest_of(sides) < 0 && largest_of(sides) > 0) || sum == 0) return INFINITY;
    double reach = dot(cross(a, b), c) / sum;
    return reach > 0 ? reach : INFINITY;
}

bool facet_is_pierced(const facet *f, vec from, vec to) {
    vec area = facet_area(f);
    double heights = dot(sub(from, f->a), area) * dot(sub(to, f->a), area);
    /* Neighbours in one flat face differ from its plane by rounding alone. */
    if (heights > -1e-18 * square(area) * square(sub(to, from))) return false;
    return facet_hit(f, &(ray){from, sub(to, from)}) < INFINITY;
}
