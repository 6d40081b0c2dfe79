/* Draws frames of a run, in software. */
#ifndef RENDER_RENDER_H
#define RENDER_RENDER_H

#include "base/image.h"
#include "output/render/stage.h"

typedef struct renderer {
    const run_plan *plan;
    const camera *cameras; /* by frame */
    stage stage;
} renderer;

/* The plan's picture has its size. Plays the run once, to frame it. */
bool renderer_open(renderer *r, arena *memory, const run_plan *plan, schedule frames, fault *error);
void renderer_close(renderer *r);

/* `stride` is the pixels from one row to the next. */
void render_frame(renderer *r, const player *p, pixel *pixels, size_t stride);

#endif
