/* One walk over a world's state both saves and restores it, so the two cannot disagree. Numbers are
 * little-endian and packed, in the order of the walk. */
#ifndef KN_TRANSFER_H
#define KN_TRANSFER_H

#include "../world.h"

/* With neither `in` nor `out`, it only measures. */
typedef struct kn_transfer {
    const char *in;
    char *out;
    uint64_t at, size;
    bool is_malformed; /* nothing more is read once it is */
} kn_transfer;

/* For what has no padding, and is safe whatever it holds. */
void kn_pass(kn_transfer *t, void *items, uint64_t count, size_t size);

#define KN_PASS(t, value) kn_pass(t, &(value), 1, sizeof(value))
#define KN_PASS_ALL(t, items, count) kn_pass(t, items, count, sizeof *(items))

/* Gives whether all is well so far. */
bool kn_expect(kn_transfer *t, bool condition);

void kn_pass_flag(kn_transfer *t, bool *flag);

void kn_pass_count(kn_transfer *t, uint32_t *count, uint64_t most);

/* The world's seats and colliders have been passed. */
void kn_pass_body(kn_transfer *t, const kn_world *world, kn_body *body);

#endif
