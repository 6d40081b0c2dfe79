/* What the runtime would otherwise take from a C library: memory, messages and a little math. */
#ifndef KN_SUPPORT_H
#define KN_SUPPORT_H

#include "knead.h"

#include <string.h>

enum { KN_CACHE_LINE = 64 };

#define KN_MAX_DISTANCE 1e12 /* m: doubles are still good to 0.1 mm there */

/* Zeroed and aligned to a cache line; null on failure. */
void *kn_allocate(const kn_allocator *allocator, uint64_t size);
void kn_release(const kn_allocator *allocator, void *memory, uint64_t size);
bool kn_allocator_is_whole(const kn_allocator *allocator);

/* Hands out cache-aligned pieces of one allocation. Without `memory` it only measures. */
typedef struct kn_carver {
    char *memory;
    uint64_t used;
} kn_carver;

static inline void *kn_carve(kn_carver *from, uint64_t count, size_t size) {
    void *piece = from->memory ? from->memory + from->used : NULL;
    from->used += (count * size + KN_CACHE_LINE - 1) / KN_CACHE_LINE * KN_CACHE_LINE;
    return piece;
}

/* Gives whichever of the two arrays ends up in rising order. */
uint64_t *kn_sort(uint64_t *keys, uint64_t *spare, uint32_t count);

/* Fills `error` and returns false. The format knows %s, and %u for a uint64_t. */
bool kn_fail(kn_error *error, kn_status status, const char *format, ...);

/* Copies a caller's struct, which starts with its size, over this version's defaults. False if it
 * is null or smaller than `first_size`, its size in the first release that had it. */
bool kn_read_sized(void *ours, size_t our_size, const void *theirs, size_t first_size);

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

#if defined(__GNUC__)
#define kn_sqrt __builtin_sqrt
#define kn_sqrtf __builtin_sqrtf
#else
double sqrt(double);
float sqrtf(float);
#define kn_sqrt sqrt
#define kn_sqrtf sqrtf
#endif

/* Whether this thread rounds to nearest, and keeps denormals. */
bool kn_floats_are_regular(void);

/* What is left above the next whole number down, in [0, 1]. `value` must fit an int64_t. */
double kn_fraction(double value);

/* e^-x, for x from 0 up. */
double kn_decay(double x);

typedef struct kn_circle {
    double cos, sin;
} kn_circle;

kn_circle kn_cos_sin(double angle);

/* Turns a frame about one of its own axes. */
void kn_turn_about_axis(float frame[4], int axis, double angle);

/* False, and no change, if `rotation` has no direction or is not finite. */
bool kn_normalize_rotation(float rotation[4]);
void kn_rotate(const float rotation[4], const double vector[3], double result[3]);

/* Turns by `first`, and then by `second`. */
void kn_compose(const float second[4], const float first[4], float result[4]);

#endif
