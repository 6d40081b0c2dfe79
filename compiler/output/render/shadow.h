/* What the stage looks like from a distant light. */
#ifndef RENDER_SHADOW_H
#define RENDER_SHADOW_H

#include "output/render/raster.h"

typedef struct shadow {
    vec origin, axes[3]; /* across, down, and towards the light */
    double texel;        /* m */
    raster map;          /* nearness is in texels */
    float *cover;        /* from 0 to 1, blurred, for what lies behind the whole stage */
} shadow;

/* `size` and `blur` are in texels. */
shadow cast_shadow(arena *memory, const stage *s, vec to_light, int size, int blur);

/* Seen from below, where only what is within about `reach` of the height `floor` covers. */
shadow cast_contact_shadow(arena *memory, const stage *s, double floor, double reach);

/* The share of the light that reaches a point of the stage. */
double light_at(const shadow *s, vec point, vec normal);

double cover_at(const shadow *s, vec point);

#endif
