/* The muscle paper's Table 1, larger crowds, and a long run of random scenes. */
#include "support/crowds.h"
#include "base/progress.h"
#include "bench/timing.h"
#include "cli/pool.h"

#include <stdio.h>

/* The mean over the whole scene, since contacts come and go. The best of some runs. */
static double mean_step(session s, uint32_t thread_count, int runs, double *contacts) {
    const kn_scene_info *scene = kn_blob_scene(s.blob);
    int steps = (int)(scene->duration / scene->step);
    kn_threads threads = pool_open(thread_count);
    double best = INFINITY;
    for (int run = 0; run < runs; run++) {
        session fresh = reopen(s, KN_ISA_BEST, threads);
        double total = 0;
        *contacts = 0;
        for (int step = 0; step < steps; step++) {
            double start = seconds_now();
            kn_world_step(fresh.world);
            total += seconds_now() - start;
            if (step % 20 == 0)
                *contacts += 20.0 * kn_world_read_contacts(fresh.world, NULL, 0, 0) / steps;
        }
        best = lesser(best, total / steps);
    }
    pool_close(threads);
    return best;
}

void bench_table(void) {
    static const struct {
        const char *name;
        double paper;
    } rows[] = {{"jellyfish", 4.37}, {"worm", 5.04},   {"swarm", 31.64},
                {"worms", 34.01},    {"heart", 14.79}, {"intestine", 17.49}};
    printf("\nIjiri and others' Table 1: one thread, collisions on. Theirs is on a Core 2 Duo\n"
           "%-10s %6s %6s %9s %9s %9s\n",
           "", "nodes", "bodies", "contacts", "paper ms", "ms a step");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        session s = open_scene(TEXT("scenes/%s.lua", rows[i].name), NULL);
        double contacts, ms = 1e3 * mean_step(s, 1, 3, &contacts);
        printf("%-10s %6u %6u %9.0f %9.2f %9.3f\n", rows[i].name, s.info->node_count,
               kn_blob_scene(s.blob)->body_count, contacts, rows[i].paper, ms);
    }
}

void bench_crowds(void) {
    printf("\nThe swarm, on two threads\n%8s %9s %10s %10s\n", "bodies", "contacts", "ms a step",
           "us a body");
    const int counts[] = {100, 300, 1000, 2000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        double contacts,
            seconds = mean_step(open_scene("scenes/swarm.lua", TEXT("count=%d", counts[i])), 2, 1,
                                &contacts);
        printf("%8d %9.0f %10.2f %10.1f\n", counts[i], contacts, 1e3 * seconds,
               1e6 * seconds / counts[i]);
    }
}

#define SMALL_BALL                                                                                 \
    "kn.body { shape = kn.sphere { radius = 0.1 }, vertices = 100, position = { 0, 0.1, 0 }, "     \
    "cage = kn.fit { nodes = %d } }"

/* In rows of a hundred, beside the scene's own. */
static void spawn_rows(session s, int count) {
    kn_body_def def = kn_default_body_def(s.model);
    for (int i = 1; i < count; i++) {
        def.position[0] = 0.3 * (i % 100);
        def.position[1] = 0.1;
        def.position[2] = 0.3 * (int)(i / 100);
        kn_body_id id = kn_body_spawn(s.world, &def, NULL);
        kn_body_sleep(s.world, id);
    }
}

void bench_sleepers(void) {
    printf("\nSleeping balls on the ground: one thread\n%8s %10s\n", "bodies", "ms a step");
    for (int count = 500; count <= 50000; count *= 10) {
        session s = open_crowd(ON_GROUND, TEXT(SMALL_BALL, 30));
        spawn_rows(s, count);
        kn_body_sleep(s.world, s.body);
        printf("%8d %10.3f\n", count, 1e3 * best_time(step_world, s.world));
    }
}

/* Far enough apart not to touch, and each at its own place in the clip. */
void bench_characters(void) {
    enum { COUNT = 100 };
    session s = open_scene("tests/gltf/trot.lua", NULL);
    printf("\n%d trotting piglets of %u nodes, %u bones and %u vertices\n%8s %10s %24s\n", COUNT,
           s.info->node_count, kn_model_rig(s.model)->bone_count, s.info->vertex_count, "threads",
           "ms a step", "ms to read every mesh");
    kn_output output = kn_default_output(NEW(bench_memory, vec, s.info->vertex_count));
    output.normals = NEW(bench_memory, vec, s.info->vertex_count);
    for (uint32_t thread_count = 1; thread_count <= 2; thread_count++) {
        kn_threads threads = pool_open(thread_count);
        session herd = reopen(s, KN_ISA_BEST, threads);
        kn_body_id bodies[COUNT] = {herd.body};
        kn_body_def def = kn_default_body_def(s.model);
        for (int i = 1; i < COUNT; i++) {
            def.position[0] = i;
            def.time_offset = -0.01 * i;
            bodies[i] = kn_body_spawn(herd.world, &def, NULL);
        }
        double step = best_time(step_world, herd.world), start = seconds_now();
        for (int i = 0; i < COUNT; i++) kn_body_read_vertices(herd.world, bodies[i], &output);
        printf("%8u %10.2f %24.2f\n", thread_count, 1e3 * step, 1e3 * (seconds_now() - start));
        pool_close(threads);
    }
}

void bench_soak(void) {
    enum { SEEDS = 20, STEPS = 10000 };
    int sound = 0;
    for (uint32_t seed = 1; seed <= SEEDS; seed++) {
        const char *wrong = run_random_scene(seed, STEPS);
        if (wrong) puts(wrong);
        sound += !wrong;
        clear_workbench();
    }
    printf("\n%d of %d random scenes stayed sound for %d steps\n", sound, SEEDS, STEPS);
}
