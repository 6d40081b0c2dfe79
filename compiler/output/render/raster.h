/* Finds the nearest triangle at each sample of a grid. */
#ifndef RENDER_RASTER_H
#define RENDER_RASTER_H

#include "base/arena.h"
#include "base/vec.h"

enum { STAGGERED_ROWS = 4 };

/* Rows first..first + height - 1 of a picture. */
typedef struct raster {
    int width, height, first;
    float *nearness;    /* greater is nearer; 0 where there is nothing */
    uint32_t *triangle; /* may be null */
    bool is_staggered;
} raster;

/* How far across its cell a sample lies. Staggered rows make a turned grid, which tells as many
 * places of an upright edge apart as of a level one. */
static inline double stagger_of(const raster *r, int row) {
    static const double shifts[STAGGERED_ROWS] = {0.375, 0.875, 0.125, 0.625};
    return r->is_staggered ? shifts[(unsigned)row % STAGGERED_ROWS] : 0.5;
}

/* The corners index `places`, which are in samples, with a nearness above 0 as z. */
void fill_triangle(raster *r, uint32_t index, const uint32_t corner[3], const vec *places);

/* Of the corners of a triangle, at a place in the picture. They sum to twice its signed area. */
static inline vec weights_at(vec a, vec b, vec c, double x, double y) {
    return xyz((b.x - x) * (c.y - y) - (b.y - y) * (c.x - x),
               (c.x - x) * (a.y - y) - (c.y - y) * (a.x - x),
               (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x));
}

#endif
