#include "output/render/raster.h"

#include <string.h>

raster new_raster(arena *memory, int width, int height) {
    size_t count = (size_t)width * height;
    return (raster){width, height, 0, NEW(memory, float, count), NEW(memory, uint32_t, count)};
}

static void fill_triangle(raster *r, uint32_t index, vec a, vec b, vec c) {
    vec low = least(a, least(b, c)), high = most(a, most(b, c));
    /* Written so that a NaN is turned away too. */
    if (!(high.y >= r->first && low.y <= r->first + r->height && low.z > 0 && high.x >= 0)) return;
    int left = (int)ceil(clamp(low.x - 0.5, 0, r->width)),
        right = (int)clamp(high.x + 0.5, 0, r->width);
    int top = (int)ceil(greater(low.y - 0.5, r->first));
    int bottom = (int)lesser(high.y + 0.5, r->first + r->height);
    if (left >= right || top >= bottom) return;
    vec start = weights_at(a, b, c, left + 0.5, top + 0.5), depths = xyz(a.z, b.z, c.z);
    vec across = sub(weights_at(a, b, c, left + 1.5, top + 0.5), start);
    vec down = sub(weights_at(a, b, c, left + 0.5, top + 1.5), start);
    for (int y = top; y < bottom; y++, start = add(start, down)) {
        vec w = start;
        size_t row = (size_t)(y - r->first) * r->width;
        for (int x = left; x < right; x++, w = add(w, across)) {
            if (!(smallest_of(w) >= -1e-9) || !(dot(w, depths) > r->nearness[row + x])) continue;
            r->nearness[row + x] = (float)dot(w, depths);
            r->triangle[row + x] = index;
        }
    }
}

void rasterize(raster *r, const stage *s, const vec *places, bool with_ink) {
    memset(r->nearness, 0, (size_t)r->width * r->height * sizeof *r->nearness);
    for (uint32_t i = 0; i < s->triangles.count; i++) {
        const uint32_t *corner = s->triangles.at[i].corner;
        if (with_ink || !s->triangles.at[i].is_ink)
            fill_triangle(r, i, places[corner[0]], places[corner[1]], places[corner[2]]);
    }
}
