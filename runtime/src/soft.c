/* A step of the soft material: damping, shape matching, and then loads from outside. */
#include "cut/cut.h"
#include "sums.h"

void kn_accelerate_soft(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_stored_soft *soft = body->model->data.soft.at;
    const kn_kernels *k = s->kernels;
    bool damps = soft->damping > 0,
         settles = soft->settling > 0 && body->model->info.piece_count == 1;
    if (soft->settling > 0 && !settles) kn_settle_pieces(body);
    kn_run_pass(s, damps ? k->measure_motion : NULL, settles ? k->measure_flight : NULL);
    if (settles) kn_take_flight(body, s->step.flight, s->step.spin);
    kn_run_pass(s, damps ? k->damp : NULL, settles ? k->settle : NULL);
    if (body->keys.pose) kn_run_pass(s, k->pose_regions, NULL);
    s->step.matched = body->position;
    if (body->examples.weights) kn_weigh_examples(s);
    kn_run_pass(s,
                body->examples.weights           ? k->blend_examples
                : body->model->info.muscle_count ? k->flex
                                                 : NULL,
                k->match);
    s->step.matched = body->goal;
    for (uint32_t i = 1; i < soft->iterations; i++) {
        kn_run_pass(s, k->blend, NULL);
        kn_run_pass(s, k->match, NULL);
    }
    kn_run_pass(s, k->pull, k->load);
}
