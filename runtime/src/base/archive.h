/* One walk over a world's state both saves and restores it, so the two cannot disagree. Numbers are
 * little-endian and packed, in the order of the walk. */
#ifndef KN_BASE_ARCHIVE_H
#define KN_BASE_ARCHIVE_H

#include "knead.h"

/* With neither `in` nor `out`, it only measures. */
typedef struct kn_archive {
    const char *in;
    char *out;
    uint64_t at, size;
    uint32_t version;  /* of the state's format */
    bool is_malformed; /* nothing more is read once it is */
} kn_archive;

/* For what has no padding, and is safe whatever it holds. */
void kn_serialize(kn_archive *t, void *items, uint64_t count, size_t size);

#define KN_SERIALIZE(t, value) kn_serialize(t, &(value), 1, sizeof(value))
#define KN_SERIALIZE_ALL(t, items, count) kn_serialize(t, items, count, sizeof *(items))

/* Gives whether all is well so far. */
bool kn_expect(kn_archive *t, bool condition);

/* Passes over what an older format has and this one does not need. */
void kn_skip(kn_archive *t, uint64_t size);

/* Before format 3, a count of steps was whole. */
void kn_serialize_steps(kn_archive *t, double *steps);

void kn_serialize_flag(kn_archive *t, bool *flag);

void kn_serialize_count(kn_archive *t, uint32_t *count, uint64_t most);

#endif
