/* What the stage looks like from a distant light. */
#ifndef RENDER_SHADOW_H
#define RENDER_SHADOW_H

#include "output/render/raster.h"
#include "output/render/stage.h"

typedef struct shadow {
    vec origin, axes[3]; /* across, down, and towards the light; each is 1 / texel long */
    double texel;        /* m */
    raster map;          /* nearness is in texels */
    float *cover; /* from 0 to 1, for what lies behind the whole stage; of half the map's sides */
} shadow;

/* A texel is `texel` metres wide, or a multiple if the stage is vast. It has no cover. */
shadow cast_shadow(arena *memory, const stage *s, vec to_light, double texel);

/* Gives it a cover, with soft edges. */
void spread_cover(arena *memory, shadow *s);

/* Seen from below, where only what is within `reach` of the height `floor` covers. */
shadow cast_contact_shadow(arena *memory, const stage *s, double texel, double floor, double reach);

/* The share of the light that reaches a point of the stage. */
float light_at(const shadow *s, vec point, vec normal);

/* The cover at `count` points, which go from `start` by `step`. */
void read_cover(const shadow *s, vec start, vec step, int count, float *covers);

#endif
