/* The explicit path: symplectic Euler, in substeps that are short enough for the quickest
 * vibration. */
#include "body/motion.h"
#include "body/rig.h"
#include "direction/direction.h"
#include "material/elastic/kernels.h"

/* Muscles and keyframes are worked out once, and blended in over the step. Examples answer to the
 * body's own shape, and a step late they would slow it as syrup does. */
void kn_begin_explicit_step(kn_stepper *s) {
    const kn_body *body = s->step.body;
    kn_elastic *e = kn_elastic_of(body);
    e->info = (kn_solve_info){s->step.substep_count, .converged = true};
    kn_settle(s, body->model->stepping.settling);
    s->step.matched = body->position;
    if (body->model->data.grip.count || kn_model_is_flexed(body->model))
        kn_run_pass(s, kn_elastic_kernels_for(body->isa)->orient, NULL);
    if (!e->old_rests) return;

    if (!e->is_prepared) kn_run_pass(s, kn_elastic_kernels_for(body->isa)->prepare_rests, NULL);
    kn_rest_block *spare = e->old_rests;
    e->old_rests = e->rests;
    e->rests = spare;
    kn_pose_body(s, kn_body_time(body, 1));
    s->step.substep = s->step.substep_count;
    kn_direct_tets(s);
    s->step.substep = 0;
}

void kn_explicit_substep(kn_stepper *s) {
    const kn_body *body = s->step.body;
    kn_elastic *e = kn_elastic_of(body);
    bool has_jumped = body->age == 0 || (body->rig && body->rig->is_cut);
    e->blend = !has_jumped ? (float)(s->step.substep + 1) / (float)s->step.substep_count : 1;
    s->step.matched = body->position;
    if (body->examples.weights) kn_weigh_examples(s);
    if (e->plastic) kn_shape_clay(s);
    else if (!e->old_rests) kn_direct_tets(s);
    kn_find_corner_forces(s);
    float damping = (body->model->data.elastic.at->inertia - 1) / kn_baked_substep(body->model);
    s->step.retention = 1 / (1 + body->damping * damping * s->step.seconds);
    kn_accelerate(s, kn_elastic_kernels_for(body->isa)->accelerate);
}
