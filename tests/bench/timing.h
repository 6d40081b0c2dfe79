/* What the benchmarks share. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include "support/workbench.h"

typedef void action(void *subject);

/* Seconds for one call: the best of several runs. */
double best_time(action *act, void *subject);

action step_world;

typedef struct step_times {
    double mean, worst; /* ms */
} step_times;

/* Of the steps first..end-1. Each is timed by its best run. */
step_times time_each_step(session s, uint32_t thread_count, int first, int end);

/* Bytes that a world of the scene allocates. */
size_t state_size(session s);

/* Megabytes that this process has held at once, so far. */
long peak_memory(void);

void bench_elastic(void);
void bench_puppets(void);
void bench_pictures(void);
void bench_cloth(void);
void bench_examples(void);
void bench_table(void);
void bench_crowds(void);
void bench_characters(void);
void bench_landing(void);
void bench_distant(void);
void bench_pile(void);
void bench_large_landings(void);
void bench_sleepers(void);
void bench_memory_use(void);
void bench_drape(void);
void bench_levels(void);
void bench_soak(void);
void bench_against_bullet(void);
void bench_against_bullet_large(void);

#endif
