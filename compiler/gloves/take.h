/* A recording of a hand. */
#ifndef GLOVES_TAKE_H
#define GLOVES_TAKE_H

#include "gloves/layout.h"

typedef struct take_sample {
    double time, value;
} take_sample;

typedef LIST(take_sample) channel;

/* Angles are in radians and rise as the hand closes. Points are in the file's own units, or in
 * metres if it has a picture's. */
typedef struct take {
    uint32_t channel_count;          /* as in a layout */
    channel channels[MOST_CHANNELS]; /* without their dropped samples; one that is empty is 0 */
    double seconds;
} take;

/* `glove` is a kn.glove whose source is a kn.take. */
bool read_take(arena *memory, const char *path, const value *glove, take *t, fault *error);

/* In straight lines between samples. The ends are held. */
void sample_take(const take *t, double time, float *values);

#endif
