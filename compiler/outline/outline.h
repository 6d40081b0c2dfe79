/* Closed curves in a plane. A point's z is 0. */
#ifndef OUTLINE_OUTLINE_H
#define OUTLINE_OUTLINE_H

#include "base/arena.h"
#include "base/fault.h"
#include "base/vec.h"

typedef LIST(vec) outline;

/* Above 0 if it runs anticlockwise. */
double outline_area(outline o);
box outline_bounds(outline o);

/* With `count` points at equal distances along it. */
outline resample(arena *memory, outline o, uint32_t count);

/* The area inside both over the area inside either. */
double overlap_of(outline a, outline b);

/* Closes a stroke, turns it anticlockwise, and drops the small loops of a shaky hand. A large one
 * is refused. */
bool clean_stroke(arena *memory, outline *stroke, location where, fault *error);

/* A square sheet of paper to draw on, or the largest square in the middle of one. */
typedef struct page {
    vec center;
    double side;
} page;

/* Centred on a silhouette, and twice its size. */
page page_for(outline silhouette);

#endif
