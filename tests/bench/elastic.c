/* The elastic material: beside Bullet, by size, and as an artist rebakes it. */
#include "base/progress.h"
#include "bench/bullet.h"
#include "bench/timing.h"
#include "support/elastic_reference.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define YOUNG 1e6   /* Pa */
#define DAMPING 5.0 /* 1/s */

/* The share by which Bullet's sag may be wrong. */
#define ALLOWED_ERROR 0.005

enum { STEPS = 240 };

static double tip_drop(const tet_mesh *beam, vec_list places) {
    double sum = 0, count = 0;
    for (uint32_t i = 0; i < places.count; i++) {
        if (beam->nodes.at[i].x < 4) continue;
        sum += beam->nodes.at[i].y - places.at[i].y;
        count++;
    }
    return sum / count;
}

static session open_cantilever(const char *cage, double young) {
    return open_body("gravity = { 0, -9.81, 0 }",
                     TEXT("%s, pins = { function(x) return x == 0 end },"
                          "material = kn.elastic { young = %g, damping = { mass = %g } }",
                          cage, young, DAMPING));
}

/* Seconds a step, from the start. */
static double time_steps(session s, int steps) {
    double start = seconds_now();
    advance(s, steps);
    return (seconds_now() - start) / steps;
}

static double processor_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

/* Bullet's tolerance starts too loose, and is halved until its sag is right. */
static void compare_on(tet_mesh beam) {
    const char *cage = cage_field(&beam);
    double start = processor_seconds();
    session s = open_cantilever(cage, YOUNG);
    double baked = processor_seconds();
    advance(s, STEPS);
    double ours = (processor_seconds() - baked) / STEPS;

    elastic_reference exact = open_elastic_reference(bench_memory, &beam, YOUNG, 0.3);
    exact.places = nodes_of(s);
    step_elastic_reference(&exact, 1e6);
    double sag = tip_drop(&beam, exact.places), bullet = 0, error = INFINITY;
    printf("\nA clamped 4 x 1 x 1 m beam of %g Pa and %u nodes sags %.4f m in %d steps\n"
           "Processor time, without setting up; errors are from a static solve\n"
           "%-8s %10s %10s %10s\n%-8s %10s %10.3f %+9.2f%%\n",
           YOUNG, beam.nodes.count, sag, STEPS, "", "tolerance", "ms a step", "error", "Knead", "",
           1e3 * ours, 100 * (tip_drop(&beam, nodes_of(s)) / sag - 1));
    for (int power = 1; power >= -23 && !(fabs(error) <= ALLOWED_ERROR); power--) {
        vec_list theirs = beam.nodes;
        theirs.at = arena_copy(bench_memory, theirs.at, theirs.count, sizeof(vec));
        bullet = run_bullet(&(bullet_job){theirs.at->at, beam.tets.at->node, beam.nodes.count,
                                          beam.tets.count, YOUNG, DAMPING, pow(2, power), STEPS});
        error = tip_drop(&beam, theirs) / sag - 1;
        printf("%-8s %10g %10.3f %+9.2f%%\n", "Bullet", pow(2, power), 1e3 * bullet, 100 * error);
    }
    printf("Knead steps %.0f times as fast as the last, or %.0f times with its bake of %.3f s\n",
           bullet / ours, bullet / (ours + (baked - start) / STEPS), baked - start);
}

void bench_against_bullet(void) {
    compare_on(make_beam(17, 8, 8, xyz(4, 1, 1)));
}

void bench_against_bullet_large(void) {
    compare_on(make_beam(41, 16, 16, xyz(4, 1, 1)));
}

static void run_command(void *arguments) {
    if (knead(arguments).status != 0) abort();
}

static void bench_elastic_sizes(void) {
    printf("\nThe same beam at 1e7 Pa, for its first 60 steps\n%8s %8s %10s %10s %8s %8s %14s\n",
           "nodes", "bake s", "ms a step", "ns a node", "blob MB", "state MB", "peak so far MB");
    const int sides[][2] = {{17, 8}, {41, 16}, {112, 30}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        tet_mesh beam = make_beam(sides[i][0], sides[i][1], sides[i][1], xyz(4, 1, 1));
        const char *cage = cage_field(&beam);
        double start = seconds_now();
        session s = open_cantilever(cage, 1e7);
        double bake = seconds_now() - start, step = time_steps(s, 60);
        printf("%8u %8.2f %10.3f %10.0f %8.1f %8.1f %14ld\n", beam.nodes.count, bake, 1e3 * step,
               1e9 * step / beam.nodes.count, (double)s.file.size / MEGABYTE,
               (double)state_size(s) / MEGABYTE, peak_memory());
    }
}

void bench_elastic(void) {
    printf("\n`knead bake scenes/doll.lua`, in seconds\n");
    printf("from nothing             %.2f\n",
           best_time(run_command, "bake \"$ROOT/scenes/doll.lua\" -o a.knb --no-cache"));
    printf("after a change of keys   %.2f\n",
           best_time(run_command, "bake \"$ROOT/scenes/doll.lua\" -o a.knb"));
    bench_elastic_sizes();
}
