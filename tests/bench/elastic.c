/* The elastic material: beside Bullet, by size, and as an artist rebakes it. */
#include "base/progress.h"
#include "bench/bullet.h"
#include "bench/timing.h"
#include "support/elastic_reference.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>

#define YOUNG 1e6   /* Pa */
#define DAMPING 5.0 /* 1/s */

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

static void compare_on(tet_mesh beam) {
    session s = open_cantilever(cage_field(&beam), YOUNG);
    double ours = time_steps(s, STEPS);
    elastic_reference exact = open_elastic_reference(bench_memory, &beam, YOUNG, 0.3);
    vec_list theirs = exact.places;
    double start = seconds_now();
    run_bullet(&(bullet_job){theirs.at->at, beam.tets.at->node, beam.nodes.count, beam.tets.count,
                             YOUNG, DAMPING, STEPS});
    double bullet = (seconds_now() - start) / STEPS;
    exact.places = nodes_of(s);
    step_elastic_reference(&exact, 1e6);
    double sag = tip_drop(&beam, exact.places),
           sags[2] = {tip_drop(&beam, nodes_of(s)), tip_drop(&beam, theirs)};
    for (int i = 0; i < 2; i++)
        printf("%8u %-8s %10.3f %8.4f %+9.2f%% %8.0fx\n", beam.nodes.count, i ? "Bullet" : "Knead",
               1e3 * (i ? bullet : ours), sags[i], 100 * (sags[i] / sag - 1),
               i ? 1 : bullet / ours);
}

void bench_against_bullet(void) {
    printf("\nA clamped 4 x 1 x 1 m beam of %g Pa sags for %d steps; errors are from a static "
           "solve\n%8s %-8s %10s %8s %10s %9s\n",
           YOUNG, STEPS, "nodes", "", "ms a step", "sag m", "error", "speed");
    compare_on(make_beam(17, 8, 8, xyz(4, 1, 1)));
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
