/* Woven cloth beside a memcpy, and modes beside SciPy's. */
#include "base/progress.h"
#include "bench/timing.h"
#include "support/crowds.h"
#include "support/layers.h"
#include "support/shell.h"

#include <string.h>

typedef struct frame {
    session session;
    kn_output output;
    size_t size;
    void *copy;
} frame;

static void step(void *subject) {
    kn_world_step(((frame *)subject)->session.world);
}

static void step_control_points(void *subject) {
    frame *f = subject;
    step(f);
    kn_body_read_control_points(f->session.world, f->session.body, &f->output);
}

static void tessellate(void *subject) {
    frame *f = subject;
    kn_body_read_vertices(f->session.world, f->session.body, &f->output);
}

static void copy(void *subject) {
    frame *f = subject;
    memcpy(f->copy, f->output.positions, f->size);
}

static void jump(void *subject) {
    frame *f = subject;
    kn_body_jump(f->session.world, f->session.body, (double)++f->size * 100);
}

static void bench_banner(void) {
    frame f = {open_scene("scenes/banner.lua", NULL)};
    printf("The banner steps in %.0f us. With positions and normals:\n%8s %10s %14s %10s %8s\n",
           1e6 * best_time(step, &f), "detail", "vertices", "tessellate ms", "memcpy ms", "ratio");
    for (uint32_t detail = 1, count; detail <= KN_MAX_DETAIL; detail *= 2) {
        kn_model_tessellate(f.session.model, detail, &count, NULL, NULL, NULL);
        f.size = 24 * (size_t)count;
        f.copy = NEW(bench_memory, char, f.size);
        f.output = kn_default_output(NEW(bench_memory, char, f.size));
        f.output.normals = (char *)f.output.positions + f.size / 2;
        f.output.detail = detail;
        double ours = best_time(tessellate, &f), plain = best_time(copy, &f);
        printf("%8u %10u %14.2f %10.2f %8.1f\n", detail, count, 1e3 * ours, 1e3 * plain,
               ours / plain);
    }
}

static void bench_modes(void) {
    tet_mesh beam = make_beam(40, 16, 16, xyz(4, 1, 1));
    const char *cage = cage_field(&beam);
    double start = seconds_now();
    session s = open_body("", TEXT("%s, pins = { function(x) return x == 0 end }, material = "
                                   "kn.modal { young = 1e7, modes = 50 }",
                                   cage));
    printf("50 modes of %u nodes\nKnead's whole bake %6.2f s, the last at %.8f Hz\n",
           beam.nodes.count, seconds_now() - start, s.info->frequencies[49]);
    outcome peer = run_shell("/usr/bin/python3 \"$ROOT/tests/bench/modes.py\"");
    printf("%s%s", peer.out, peer.err);
}

void bench_cloth(void) {
    frame f = {open_scene("scenes/cloth.lua", NULL)};
    f.output =
        kn_default_output(NEW(bench_memory, vec, f.session.info->weave->control_point_count));
    printf("\nThe paper's cloth: %.1f us a step, and %.1f with its %u control points",
           1e6 * best_time(step, &f), 1e6 * best_time(step_control_points, &f),
           f.session.info->weave->control_point_count);
    printf("; %.1f us a jump\n", 1e6 * best_time(jump, &f));
    bench_banner();
    bench_modes();
}

void bench_drape(void) {
    enum { STEPS = 180 };
    session s =
        open_crowd("colliders = { kn.collider { shape = kn.sphere { radius = 0.2 } } }",
                   "kn.body { shape = kn.sheet { size = { 1, 1 }, rotation = { -90, 0, 0 } }, "
                   "position = { 0, 0.25, 0 },"
                   "vertices = 500, cage = kn.fit { nodes = 4096 }, material = kn.cloth {} }");
    step_times one = time_each_step(s, 1, 0, STEPS), two = time_each_step(s, 2, 0, STEPS);
    uint32_t crossings = 0;
    for (int step = 0; step < STEPS; step += 20) {
        advance(s, 20);
        crossings += count_crossings(boundary_of(s));
    }
    printf("\nA cloth of 1 m and %u nodes drapes over a ball for 3 s: %u crossings\n%8s %9s "
           "%9s\n%8d %9.1f %9.1f\n%8d %9.1f %9.1f\n",
           s.info->node_count, crossings, "threads", "mean ms", "worst ms", 1, one.mean, one.worst,
           2, two.mean, two.worst);
}
