/* What there is to draw in one frame, as coloured triangles in world space. */
#ifndef RENDER_STAGE_H
#define RENDER_STAGE_H

#include "output/render/camera.h"
#include "output/render/smoothing.h"
#include "output/render/texture.h"

typedef struct stage_vertex {
    vec place, normal;
    vec color; /* linear */
    float uv[2];
    bool is_matt; /* as fabric is */
} stage_vertex;

typedef struct stage_triangle {
    uint32_t corner[3];
    bool is_ink;               /* part of a line: it is not lit, and casts no shadow */
    const kn_shading *shading; /* may be null */
    const texture *texture;    /* its colour map; may be null */
    bool is_opened;            /* by a cross-section, so that its back stands for the cut face */
} stage_triangle;

/* All zero is an empty stage. It keeps its memory from frame to frame. */
typedef struct stage {
    arena memory;
    LIST(stage_vertex) vertices;
    LIST(stage_triangle) triangles;
    texture_cache textures;
    LIST(smooth_mesh) meshes; /* of colliders, each in its own frame */
    table mesh_of_collider;
    double linear[256]; /* of each value of a channel, once a frame has been set */

    vec section_point, section_normal; /* towards the eye */
} stage;

/* Whether the scene has what the options ask to be shown. */
bool check_overlay(const run_plan *plan, fault *error);

void set_stage(stage *s, const run_plan *plan, kn_world *world, const camera *view);

/* From sRGB written as 0xrrggbb. */
vec linear_color(uint32_t rgb);

#endif
