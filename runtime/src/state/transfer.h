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
static inline void kn_pass(kn_transfer *t, void *items, uint64_t count, size_t size) {
    uint64_t length = items ? count * size : 0;
    t->is_malformed |= t->in && length > t->size - t->at;
    if (t->is_malformed || length == 0) return;
    if (t->in) memcpy(items, t->in + t->at, (size_t)length);
    if (t->out) memcpy(t->out + t->at, items, (size_t)length);
    t->at += length;
}

#define KN_PASS(t, value) kn_pass(t, &(value), 1, sizeof(value))
#define KN_PASS_ALL(t, items, count) kn_pass(t, items, count, sizeof *(items))

/* Gives whether all is well so far. */
static inline bool kn_expect(kn_transfer *t, bool condition) {
    t->is_malformed |= t->in && !condition;
    return !t->is_malformed;
}

static inline void kn_pass_flag(kn_transfer *t, bool *flag) {
    uint8_t byte = *flag;
    KN_PASS(t, byte);
    if (t->in) *flag = byte != 0;
}

static inline void kn_pass_count(kn_transfer *t, uint32_t *count, uint64_t most) {
    uint32_t passed = *count;
    KN_PASS(t, passed);
    if (kn_expect(t, passed <= most) && t->in) *count = passed;
}

/* The world's seats and colliders have been passed. */
void kn_pass_body(kn_transfer *t, const kn_world *world, kn_body *body);

#endif
