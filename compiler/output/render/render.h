/* Draws frames of a run, in software. */
#ifndef RENDER_RENDER_H
#define RENDER_RENDER_H

#include "base/image.h"
#include "output/render/stage.h"

enum { GAMMA_STEPS = 4096 };

typedef struct renderer {
    const run_plan *plan;
    reel run;
    const camera *cameras; /* by frame */
    stage stage;
    bool is_fine; /* the caller's to set, for a picture that is looked at long */
    uint8_t encoded[GAMMA_STEPS + 1]; /* linear to sRGB */
} renderer;

/* Other work, for a thread to do while a frame is drawn. */
typedef struct errand {
    void (*run)(void *context);
    void *context;
} errand;

/* The plan's picture has its size. Plays the run, to frame it. */
bool renderer_open(renderer *r, arena *memory, const run_plan *plan, schedule frames, fault *error);
void renderer_close(renderer *r);

/* `stride` is the pixels from one row to the next. `meanwhile` may be null. */
void render_frame(renderer *r, uint64_t index, pixel *pixels, size_t stride,
                  const errand *meanwhile);

#endif
