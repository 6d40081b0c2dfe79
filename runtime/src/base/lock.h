/* A spin lock, for the few words that calls on different bodies or worlds share. */
#ifndef KN_BASE_LOCK_H
#define KN_BASE_LOCK_H

#if defined(__GNUC__) || defined(__clang__)
#define KN_SWAP(word, value) __atomic_exchange_n(word, value, __ATOMIC_ACQ_REL)
#else
#include <intrin.h>
#define KN_SWAP(word, value) _InterlockedExchange(word, value)
#endif

typedef struct kn_lock {
    long is_taken;
} kn_lock;

/* What only reads must lock too, so these take a constant. */
static inline void kn_take_lock(const kn_lock *lock) {
    while (KN_SWAP(&((kn_lock *)lock)->is_taken, 1)) continue;
}

static inline void kn_free_lock(const kn_lock *lock) {
    (void)KN_SWAP(&((kn_lock *)lock)->is_taken, 0);
}

#endif
