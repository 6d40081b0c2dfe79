/* A landing and a pile, with their worst steps. */
#include "base/progress.h"
#include "bench/timing.h"
#include "cli/pool.h"
#include "support/crowds.h"

#include <stdio.h>

enum { MOST_STEPS = 240 };

/* A four-legged toy, 1 m long. */
#define TOY                                                                                        \
    "kn.union { smooth = 0.05, scale = %g, kn.ellipsoid { radii = { 0.2, 0.2, 0.36 } },"           \
    "kn.sphere { radius = 0.17, position = { 0, 0.22, 0.42 } }, (function() local legs = {} "      \
    "for i = 0, 3 do legs[i + 1] = kn.capsule { radius = 0.08, length = 0.45,"                     \
    "position = { i %% 2 * 0.24 - 0.12, -0.22, i // 2 * 0.44 - 0.22 } } end "                      \
    "return kn.union(legs) end)() }"

static session open_falling_toy(double young, int nodes) {
    return open_crowd(ON_GROUND ", sleep = false",
                      TEXT("kn.body { shape = " TOY
                           ", cage = kn.fit { nodes = %d }, position = { 0, 0.95, 0 },"
                           "material = kn.elastic { young = %g, poisson = 0.45 } }",
                           1.0, nodes, young));
}

void bench_landing(void) {
    printf("\nA toy of 1 m and 1,000 nodes falls 0.5 m: one thread\n%10s %9s %9s %9s\n", "Pa",
           "substeps", "mean ms", "worst ms");
    const double moduli[] = {1e5, 1e6, 1e8};
    for (size_t i = 0; i < COUNT_OF(moduli); i++) {
        session s = open_falling_toy(moduli[i], 1000);
        step_times times = time_each_step(s, 1, 0, MOST_STEPS);
        printf("%10.0e %9u %9.2f %9.2f\n", moduli[i], s.info->substeps, times.mean, times.worst);
    }
}

void bench_large_landings(void) {
    printf(
        "\nThe same toy at 1e6 Pa in finer cages: two threads, steps 10 to 50\n%8s %9s %9s %9s\n",
        "nodes", "substeps", "mean ms", "worst ms");
    const int budgets[] = {10000, 50000};
    for (size_t i = 0; i < COUNT_OF(budgets); i++) {
        session s = open_falling_toy(1e6, budgets[i]);
        step_times times = time_each_step(s, 2, 10, 50);
        printf("%8u %9u %9.1f %9.1f\n", s.info->node_count, s.info->substeps, times.mean,
               times.worst);
    }
}

/* Steps 20 to 80, in which it lands and rolls. */
static double time_distant(session s, bool is_rigid) {
    session fresh = reopen(s, KN_ISA_BEST, (kn_threads){0});
    kn_body_settings settings = {sizeof settings};
    kn_body_read_settings(fresh.world, fresh.body, &settings);
    settings.is_rigid = is_rigid;
    kn_body_set_settings(fresh.world, fresh.body, &settings);
    advance(fresh, 20);
    double start = seconds_now();
    advance(fresh, 60);
    return 1e3 * (seconds_now() - start) / 60;
}

void bench_distant(void) {
    printf("\nThe same toy lands whole, and as a rigid body\n%10s %9s %9s\n", "Pa", "whole ms",
           "rigid ms");
    const double moduli[] = {1e5, 1e6};
    for (size_t i = 0; i < COUNT_OF(moduli); i++) {
        session s = open_falling_toy(moduli[i], 1000);
        printf("%10.0e %9.2f %9.2f\n", moduli[i], time_distant(s, false), time_distant(s, true));
    }
}

static const char PILE[] =
    "local kn = require 'knead' local shape, bodies, walls = " TOY ", {}, { kn.ground {} }"
    "local materials = { %s }"
    "for i = 0, %d - 1 do bodies[i + 1] = kn.body { shape = shape, vertices = 1000,"
    "  material = materials[i %% #materials + 1], rotation = { 37 * i, 71 * i, 13 * i },"
    "  position = { 0.66 * (i %% 2) - 0.33, 0.4 + 0.66 * (i // 4), 0.66 * (i // 2 %% 2) - 0.33 } } "
    "end "
    "for _, w in ipairs { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } } do"
    "  walls[#walls + 1] = kn.plane { position = { 0.7 * w[1], 0, 0.7 * w[2] },"
    "    rotation = { -90 * w[2], 0, 90 * w[1] } } end "
    "return kn.scene { sleep = false, bodies = bodies, colliders = walls }";

static void advance_worlds(void *worlds, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++) advance(((session *)worlds)[i], 60);
}

/* What a second thread gains on two worlds that share nothing, which is the most that it can. */
static double find_ceiling(session s) {
    session worlds[3];
    for (int i = 0; i < 3; i++) worlds[i] = reopen(s, KN_ISA_BEST, (kn_threads){0});
    kn_threads threads = pool_open(2);
    double start = seconds_now();
    advance(worlds[2], 60);
    double middle = seconds_now();
    threads.parallel_for(threads.user, advance_worlds, worlds, 2);
    double gain = 2 * (middle - start) / (seconds_now() - middle);
    pool_close(threads);
    return gain;
}

void bench_pile(void) {
    static const struct {
        const char *name, *materials;
        int count;
    } rows[] = {{"elastic", "kn.elastic { young = 3e5 }", 24},
                {"mixed", "kn.elastic { young = 3e5 }, kn.soft {}, kn.elastic { young = 1e8 }", 24},
                {"defaults", "kn.soft {}, kn.elastic {}", 40}};
    printf("\nToys of 0.5 m and 500 nodes fall into a box: steps 60 to 150\n%-8s %5s %9s %9s %12s "
           "%12s\n",
           "", "toys", "mean ms", "worst ms", "two threads", "two worlds");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        session s = open_scene(
            write_text("pile.lua", TEXT(PILE, 0.5, rows[i].materials, rows[i].count)), NULL);
        step_times one = time_each_step(s, 1, 60, 150), two = time_each_step(s, 2, 60, 150);
        printf("%-8s %5d %9.1f %9.1f %11.2fx %11.2fx\n", rows[i].name, rows[i].count, one.mean,
               one.worst, one.mean / two.mean, find_ceiling(s));
    }
}
