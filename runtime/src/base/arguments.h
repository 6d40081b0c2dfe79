/* Reads and checks what a host hands over. */
#ifndef KN_BASE_ARGUMENTS_H
#define KN_BASE_ARGUMENTS_H

#include "base/traps.h"

#define KN_MAX_DISTANCE 1e12 /* m: doubles are still good to 0.1 mm there */

/* Copies a caller's struct, which starts with its size, over this version's defaults. False if it
 * is null or smaller than `first_size`, its size in the first release that had it. */
bool kn_read_sized(void *ours, size_t our_size, const void *theirs, size_t first_size);

/* The other way. The caller's keeps its size. */
bool kn_write_sized(void *theirs, const void *ours, size_t our_size, size_t first_size);

#define KN_SIZE_THROUGH(type, member) (offsetof(type, member) + sizeof(((type *)0)->member))

/* Turns a host's stride of 0 into `item_size`. False if items would overlap. */
static inline bool kn_settle_stride(size_t *stride, size_t item_size) {
    if (*stride == 0) *stride = item_size;
    return *stride >= item_size;
}

bool kn_same_text(const char *a, const char *b);

/* False for NaN. */
static inline bool kn_within(double value, double limit) {
    return value >= -limit && value <= limit;
}

bool kn_floats_within(const float *values, size_t count, double limit);
bool kn_doubles_within(const double *values, size_t count, double limit);

/* In m/s or rad/s. Null passes. */
static inline bool kn_is_motion(const float vector[3]) {
    return !vector || kn_floats_within(vector, 3, 1e9);
}

static inline bool kn_is_friction(float friction) {
    return friction >= 0 && friction <= 1e3f;
}

static inline bool kn_is_place(const double place[3]) {
    return place && kn_doubles_within(place, 3, KN_MAX_DISTANCE);
}

#endif
