/* A host may have floating-point traps on. Kernels work on spare lanes and throw the results away,
 * and searches let infinities and NaN fail their comparisons. So a call that does either masks the
 * traps of its thread, and then leaves them and their flags as they were. */
#ifndef KN_BASE_TRAPS_H
#define KN_BASE_TRAPS_H

#include "knead.h"

typedef struct kn_traps {
    uint64_t control; /* the processor's word, or 0 if no trap was on */
} kn_traps;

kn_traps kn_mask_traps(void);

/* Gives `status`, for a caller to return. */
kn_status kn_unmask_traps(kn_traps traps, kn_status status);

/* The host's parallel_for, with the traps of each thread masked. */
void kn_run_in_parallel(const kn_threads *threads, kn_task *task, void *context, uint32_t count);

#endif
