/* Row by row. Two triangles work out the edge that they share alike, so no sample falls between. */
#include "output/render/raster.h"

/* The first whole number above `place`, from `low` to `high`. */
static inline int next_above(double place, int low, int high) {
    return (int)clamp(place + 1, low, high);
}

static inline void put_higher_first(const vec **a, const vec **b) {
    const vec *higher = (*b)->y < (*a)->y ? *b : *a;
    *b = higher == *a ? *b : *a;
    *a = higher;
}

static inline void fill_span(raster *r, uint32_t index, int y, const int ends[2], float nearness,
                             float slope) {
    size_t row = (size_t)(y - r->first) * r->width;
    float *seen = r->nearness + row;
    if (!r->triangle) {
        for (int x = ends[0]; x < ends[1]; x++, nearness += slope)
            seen[x] = nearness > seen[x] ? nearness : seen[x];
        return;
    }
    for (int x = ends[0]; x < ends[1]; x++, nearness += slope) {
        if (!(nearness > seen[x])) continue;
        seen[x] = nearness;
        r->triangle[row + x] = index;
    }
}

void fill_triangle(raster *r, uint32_t index, const uint32_t corner[3], const vec *places) {
    const vec *a = places + corner[0], *b = places + corner[1], *c = places + corner[2];
    int last = r->first + r->height;
    int top = next_above(lesser(a->y, lesser(b->y, c->y)) - 0.5, r->first, last),
        bottom = next_above(greater(a->y, greater(b->y, c->y)) - 0.5, r->first, last);
    if (top >= bottom) return;
    put_higher_first(&a, &b);
    put_higher_first(&b, &c);
    put_higher_first(&a, &b);
    vec ab = sub(*b, *a), ac = sub(*c, *a);
    double area = ab.x * ac.y - ab.y * ac.x;
    /* Written so that a NaN is turned away too. */
    if (!(fabs(area) > 0 && a->z > 0 && b->z > 0 && c->z > 0)) return;
    double across = (ab.z * ac.y - ac.z * ab.y) / area, down = (ac.z * ab.x - ab.z * ac.x) / area;
    double whole = ac.x / ac.y, upper = ab.x / ab.y, lower = (c->x - b->x) / (c->y - b->y);
    for (int y = top; y < bottom; y++) {
        double level = y + 0.5, shift = stagger_of(r, y), fall = level - a->y;
        double one = a->x + whole * fall,
               other = level <= b->y ? a->x + upper * fall : b->x + lower * (level - b->y);
        const int ends[2] = {next_above(lesser(one, other) - shift, 0, r->width),
                             next_above(greater(one, other) - shift, 0, r->width)};
        fill_span(r, index, y, ends,
                  (float)(a->z + down * fall + across * (ends[0] + shift - a->x)), (float)across);
    }
}
