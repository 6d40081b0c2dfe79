/* Outlines from what is covered in a grid of pixels. */
#ifndef OUTLINE_MASK_H
#define OUTLINE_MASK_H

#include "outline/outline.h"

#include <stddef.h>

enum { SILHOUETTE_PIXELS = 256 }; /* a page is laid out from a silhouette of this size */

/* Rows run upwards, and the border is clear. */
typedef struct mask {
    int width, height;
    vec corner; /* of the first pixel */
    double pixel;
    bool *is_set;
} mask;

/* With `size` pixels along its longer side, and `border` more all round. */
mask new_mask(arena *memory, box bounds, int size, int border);

/* False outside it. */
bool is_set_at(const mask *m, vec point);

/* Of triangles, with three indices each. The points' z is passed over. */
mask cover_triangles(arena *memory, const vec *points, const uint32_t *corners,
                     size_t triangle_count, int size);

/* These two must lie inside the mask's border. An outline covers all that it winds round. */
void cover_outline(const mask *m, outline o);
void cover_line(const mask *m, vec from, vec to, double width);

/* Round the largest piece, anticlockwise. It is empty if nothing is set. */
outline trace_mask(arena *memory, const mask *m);

#endif
