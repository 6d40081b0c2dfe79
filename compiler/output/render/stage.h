/* What there is to draw in one frame, as coloured triangles in world space. */
#ifndef RENDER_STAGE_H
#define RENDER_STAGE_H

#include "base/image.h"
#include "output/render/camera.h"

typedef struct stage_vertex {
    vec place, normal;
    vec color; /* linear */
} stage_vertex;

typedef struct stage_triangle {
    uint32_t corner[3];
    bool is_ink; /* part of a line: it is not lit, and casts no shadow */
} stage_triangle;

/* All zero is an empty stage. It keeps its memory from frame to frame. */
typedef struct stage {
    arena memory;
    LIST(stage_vertex) vertices;
    LIST(stage_triangle) triangles;
} stage;

/* Whether the scene has what the options ask to be shown. */
bool check_overlay(const run_plan *plan, fault *error);

void set_stage(stage *s, const run_plan *plan, kn_world *world, const camera *view);

/* From sRGB written as 0xrrggbb. */
vec linear_color(uint32_t rgb);

#endif
