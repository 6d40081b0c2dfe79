/* Hulls and height fields are solid: they know a point that is inside from one that is not, however
 * far it is from a face. */
#include "contact/level/geometry.h"

/* Of a height field's width. Its rim is this much farther out, so that rounding leaves no crack
 * between two tiles. */
#define SEAM 1e-6f

static void turn_over(kn_clearance *clear) {
    clear->normal = kn_scale(clear->normal, -1);
    clear->distance = -clear->distance;
}

bool kn_clear_of_hull(kn_isa isa, const kn_geometry *g, kn_point_query query, kn_clearance *clear) {
    /* A point is no deeper in the hull than in its box. */
    kn_vec above = kn_sub(query.point, g->bounds.low), below = kn_sub(g->bounds.high, query.point);
    float deepest = kn_min(kn_min(kn_min(above.x, below.x), kn_min(above.y, below.y)),
                           kn_min(above.z, below.z));
    query.reach += kn_max(deepest, 0);
    if (!kn_clear_of_mesh(isa, &g->bvh, &query, clear)) return false;

    /* Even off the sharpest tip, the way out leads away from every point within. */
    kn_vec nearest = kn_add_scaled(query.point, clear->normal, -clear->distance);
    if (kn_dot(clear->normal, kn_sub(nearest, g->inside)) < 0) turn_over(clear);
    return true;
}

/* Along one axis: gives the cell, and how far across it a place is. KN_NONE if it is off the rim.
 */
static uint32_t cell_under(float place, uint32_t samples, float spacing, float *share) {
    double cells = samples - 1, at = (double)place / spacing + cells / 2;
    if (!(at >= -SEAM * cells && at <= (1 + SEAM) * cells)) return KN_NONE;
    uint32_t cell = at < 0 ? 0 : at < cells ? (uint32_t)at : samples - 2;
    *share = (float)(at - cell);
    return cell;
}

/* Metres straight up from a point to the surface. False if it is off the rim. */
static bool find_depth(const kn_geometry *g, kn_vec point, float *depth) {
    float u = 0, v = 0;
    uint32_t column = cell_under(point.x, g->grid.columns, g->grid.spacing[0], &u),
             row = cell_under(point.z, g->grid.rows, g->grid.spacing[1], &v);
    if (column == KN_NONE || row == KN_NONE) return false;
    const kn_quad *near = g->bvh.points + (size_t)row * g->grid.columns + column,
                  *far = near + g->grid.columns;
    float height =
        u + v < 1 ? near[0].y + u * (near[1].y - near[0].y) + v * (far[0].y - near[0].y)
                  : far[1].y + (1 - u) * (far[0].y - far[1].y) + (1 - v) * (near[1].y - far[1].y);
    *depth = height - point.y;
    return true;
}

bool kn_clear_of_height_field(kn_isa isa, const kn_geometry *g, kn_point_query query,
                              kn_clearance *clear) {
    float depth;
    /* Off the rim lies the next tile, and a point that slides over the seam must feel no edge. */
    if (!find_depth(g, query.point, &depth)) return false;
    if (kn_clear_of_mesh(isa, &g->bvh, &query, clear)) {
        if (clear->normal.y < 0) turn_over(clear); /* nothing overhangs */
        return true;
    }
    *clear = (kn_clearance){kn_axis(1), -depth};
    return depth > 0 && query.point.y >= g->bounds.low.y;
}
