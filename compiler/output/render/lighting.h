/* Light and colour: a pale studio, or deep water. All colours are linear. */
#ifndef RENDER_LIGHTING_H
#define RENDER_LIGHTING_H

#include "output/render/shadow.h"

typedef struct lighting {
    const camera *view;
    const kn_scene_info *scene;
    bool is_submerged, has_waterline;
    vec key, fill;                                                     /* towards the lights */
    vec top, bottom, floor, sky_light, bounce_light, rim_light, water; /* colours */
    double tile; /* m: the side of a square of the floor */
    shadow on_bodies, on_floor, contact;
} lighting;

lighting light_stage(arena *memory, const stage *s, const camera *view, const kn_scene_info *scene);

vec shade_flesh(const lighting *l, const stage_vertex *point);

/* What lies behind the stage at a place in the picture. */
vec shade_backdrop(const lighting *l, double x, double y);

#endif
