/* Finds the nearest triangle at each sample of a grid. */
#ifndef RENDER_RASTER_H
#define RENDER_RASTER_H

#include "output/render/stage.h"

/* Rows first..first + height - 1 of a picture. */
typedef struct raster {
    int width, height, first;
    float *nearness; /* greater is nearer; 0 where there is nothing */
    uint32_t *triangle;
} raster;

raster new_raster(arena *memory, int width, int height);

/* `places` are the stage's vertices in samples, with a nearness above 0 as z. */
void rasterize(raster *r, const stage *s, const vec *places, bool with_ink);

/* Of the corners of a triangle, at a place in the picture. They sum to 1. */
static inline vec weights_at(vec a, vec b, vec c, double x, double y) {
    vec w = xyz((b.x - x) * (c.y - y) - (b.y - y) * (c.x - x),
                (c.x - x) * (a.y - y) - (c.y - y) * (a.x - x),
                (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x));
    return scale(w, 1 / (w.x + w.y + w.z));
}

#endif
