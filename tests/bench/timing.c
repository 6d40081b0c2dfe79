#include "bench/timing.h"

#include "base/progress.h"
#include "cli/pool.h"

#include <sys/resource.h>

enum { RUNS = 9, LONG_RUNS = 3 };

double best_time(action *act, void *subject) {
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = seconds_now(), calls = 0;
        for (; calls == 0 || seconds_now() - start < 0.08; calls++) act(subject);
        best = lesser(best, (seconds_now() - start) / calls);
    }
    return best;
}

static void *count_bytes(void *total, size_t size, size_t alignment) {
    *(size_t *)total += size;
    (void)alignment;
    return arena_allocate(bench_memory, 1, size);
}

static void keep(void *total, void *memory, size_t size) {
    (void)total, (void)memory, (void)size;
}

size_t state_size(session s) {
    size_t total = 0;
    kn_world_def def = kn_default_world_def(s.blob);
    def.allocator = (kn_allocator){count_bytes, keep, &total};
    kn_world_destroy(kn_world_create(&def, NULL));
    return total;
}

long peak_memory(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024;
}

void step_world(void *world) {
    kn_world_step(world);
}

step_times time_each_step(session s, uint32_t thread_count, int first, int end) {
    double *best = NEW(bench_memory, double, end);
    kn_threads threads = pool_open(thread_count);
    for (int run = 0; run < LONG_RUNS; run++) {
        kn_world *world = reopen(s, KN_ISA_BEST, threads).world;
        for (int step = 0; step < end; step++) {
            double start = seconds_now();
            kn_world_step(world);
            best[step] = lesser(run ? best[step] : INFINITY, 1e3 * (seconds_now() - start));
        }
    }
    pool_close(threads);
    step_times times = {0};
    for (int step = first; step < end; step++) {
        times.mean += best[step] / (end - first);
        times.worst = greater(best[step], times.worst);
    }
    return times;
}
