#ifndef KN_BODY_MEASURE_H
#define KN_BODY_MEASURE_H

#include "base/vector.h"
#include "blob/format.h"

/* Adding 0 leaves no -0. */
static inline uint64_t kn_hash_number(uint64_t hash, double value) {
    uint64_t bits;
    memcpy(&bits, &(double){value + 0}, sizeof bits);
    return kn_hash_word(hash, bits);
}

static inline uint64_t kn_hash_vec(uint64_t hash, kn_vec v) {
    return kn_hash_number(kn_hash_number(kn_hash_number(hash, v.x), v.y), v.z);
}

#endif
