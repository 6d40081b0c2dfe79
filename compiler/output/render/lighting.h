/* Light and colour: a pale studio, or deep water. All colours are linear. */
#ifndef RENDER_LIGHTING_H
#define RENDER_LIGHTING_H

#include "output/render/shadow.h"

enum { SKY_LIGHTS = 24 };

typedef struct lighting {
    const camera *view;
    const kn_scene_info *scene;
    bool is_submerged, has_waterline;
    vec key, fill;                                                     /* towards the lights */
    vec top, bottom, floor, sky_light, bounce_light, rim_light, water; /* colours */
    double tile; /* m: the side of a square of the floor */
    shadow from_key, contact;
    shadow from_sky[SKY_LIGHTS]; /* all are cast, or none */
} lighting;

lighting place_lights(const camera *view, const kn_scene_info *scene);

/* Both must be done before anything is shaded. They may be done at once, in two arenas. */
void cast_key_shadow(arena *memory, lighting *l, const stage *s);
void cast_floor_shadow(arena *memory, lighting *l, const stage *s);

/* With these too, folds and hollows are darker. */
void cast_sky_shadow(arena *memory, lighting *l, const stage *s, int index);

/* The share of water in the colour of a point at this height, seen from above the surface. */
double murk_at(const lighting *l, double height);

vec shade_flesh(const lighting *l, const stage_vertex *point);

#endif
