/* Runs a creature through a course, and scores how it goes. */
#ifndef TRAIN_TRIAL_H
#define TRAIN_TRIAL_H

#include "bake/gait/gait.h"

/* A stretch of a course. */
typedef struct leg {
    double strides; /* of the usual period for its size; 0 ends the course */
    double heading; /* radians to the left of the way that it started */
    double climb;   /* radians, which only a swimmer heeds */
} leg;

enum { MOST_LEGS = 4 };

typedef struct trial {
    rhythm rhythm;
    leg course[MOST_LEGS];
    double phase;  /* of its stride at the start */
    uint64_t luck; /* decides how it is upset; 0 for not at all */

    double score; /* 1 is the speed that is wanted, with no tilt, effort or jolt */
    double speed; /* m/s along the course */
    bool has_fallen;
    vec attitude; /* radians at its end: heading to the left, left side up, and nose up */
} trial;

typedef struct track track;

/* Room for `most` trials at once. Null on failure. */
track *open_track(arena *memory, const lesson *l, bytes blob, uint32_t most, kn_threads threads,
                  fault *error);
void close_track(track *t);

void run_trials(track *t, trial *trials, uint32_t count);

/* The work of a stride of the usual period, as in kn_model_info. */
double stride_cost(const track *t);

#endif
