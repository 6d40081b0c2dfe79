/* The colour of a pixel, from the triangles that its samples see. */
#ifndef RENDER_SHADING_H
#define RENDER_SHADING_H

#include "output/render/backdrop.h"

enum { MOST_ACROSS = 4 };

typedef struct shot {
    const stage *stage;
    lighting lighting;
    int across;  /* samples in each of a pixel's STAGGERED_ROWS */
    vec *places; /* of the stage's vertices, in samples */
} shot;

/* Lays pixel (x, y) of the stage over `behind`. */
void shade_pixel(const shot *s, const raster *band, int x, int y, radiance *behind);

#endif
