#include "base/traps.h"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>

enum { MASKS = 0x1f80 }; /* of MXCSR */

static uint64_t read_control(void) {
    return _mm_getcsr();
}

static void write_control(uint64_t control) {
    _mm_setcsr((unsigned)control);
}

static uint64_t masked(uint64_t control) {
    return control | MASKS;
}
#elif defined(__aarch64__)
enum { ENABLES = 0x9f00 }; /* of FPCR */

static uint64_t read_control(void) {
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control;
}

static void write_control(uint64_t control) {
    __asm__ volatile("msr fpcr, %0" : : "r"(control) : "memory");
}

static uint64_t masked(uint64_t control) {
    return control & ~(uint64_t)ENABLES;
}
#else /* WebAssembly has no traps, and others are left as they are */
#define read_control() 0
#define write_control(control) (void)(control)
#define masked(control) (control)
#endif

#define WAS_CHANGED ((uint64_t)1 << 63) /* neither word uses this bit */

kn_traps kn_mask_traps(void) {
    uint64_t control = read_control();
    if (masked(control) == control) return (kn_traps){0};
    write_control(masked(control));
    return (kn_traps){control | WAS_CHANGED};
}

kn_status kn_unmask_traps(kn_traps traps, kn_status status) {
    if (traps.control) write_control(traps.control & ~WAS_CHANGED);
    return status;
}

typedef struct shared_task {
    kn_task *task;
    void *context;
} shared_task;

static void run_masked(void *context, uint32_t first, uint32_t end) {
    const shared_task *shared = context;
    kn_traps traps = kn_mask_traps();
    shared->task(shared->context, first, end);
    kn_unmask_traps(traps, KN_OK);
}

void kn_run_in_parallel(const kn_threads *threads, kn_task *task, void *context, uint32_t count) {
    threads->parallel_for(threads->user, run_masked, &(shared_task){task, context}, count);
}
