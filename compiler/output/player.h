/* Steps a world from frame to frame. Runs repeat exactly, so a writer may play one many times. */
#ifndef OUTPUT_PLAYER_H
#define OUTPUT_PLAYER_H

#include "output/output.h"

/* Which steps are frames: `count` of them, evenly spread from `first` to `last`. */
typedef struct schedule {
    uint64_t first, last, count;
} schedule;

/* Frame 0, then every `every` steps. */
schedule schedule_every(uint64_t steps, uint64_t every);
uint64_t step_of_frame(schedule frames, uint64_t frame);

/* The nearest whole number, and at least 1. */
uint64_t steps_in(const run_plan *plan, double seconds);

typedef struct player {
    kn_world *world;
    schedule frames;
    uint64_t frame; /* the one that the world is at, after player_next */
    uint64_t played;
    const run_plan *plan;
    const char *work; /* for the progress line */
} player;

bool player_open(player *p, const run_plan *plan, schedule frames, const char *work, fault *error);

/* Goes to the next frame. False after the last. */
bool player_next(player *p);
void player_close(player *p);

/* For a format whose points are the same in every frame. */
bool check_uncut(const run_plan *plan, const char *path, fault *error);

/* Warns if any body has been put back, or any solve has not converged. */
void player_report(const player *p);

#endif
