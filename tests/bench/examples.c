/* What sketches add to a bake, and examples to a step. */
#include "bench/timing.h"

#define BALL                                                                                       \
    "shape = kn.sphere { radius = 0.5 }, cage = kn.fit { nodes = 1000 }, position = { 0, 0.5, 0 }"
#define SKETCH "kn.sketch { outline = { { -0.78, -0.26 }, { 0.78, -0.26 }, { 0, 0.66 } } }"

static void bake_body(void *fields) {
    open_body("", fields);
}

static void step_pushed(void *subject) {
    session *s = subject;
    kn_body_apply_node_force(s->world, s->body, 0, (float[]){0, 1e-3f, 0}); /* keeps it awake */
    kn_world_step(s->world);
}

static double time_steps(const char *fields) {
    session s = open_body("gravity = { 0, -9.81, 0 }, colliders = { kn.ground {} }", fields);
    return best_time(step_pushed, &s);
}

void bench_examples(void) {
    printf("\nA ball of 1000 nodes bakes in %.2f s, and with a sketch in %.2f s\n",
           best_time(bake_body, BALL), best_time(bake_body, BALL ", start = " SKETCH));
    double plain = time_steps(BALL),
           led = time_steps(BALL ", examples = kn.examples { " SKETCH
                                 ", kn.twist { angle = 60 }, kn.squash { ratio = 0.5 } }");
    printf("Its step on the ground takes %.1f us, and with three examples %.1f: %+.0f%%\n",
           1e6 * plain, 1e6 * led, 100 * (led / plain - 1));
}
