/* The explicit path: symplectic Euler, in substeps that are short enough for the quickest
 * vibration. */
#include "body/motion.h"
#include "body/rig.h"
#include "direction/direction.h"
#include "material/elastic/kernels.h"

/* Between flows of clay, each of which costs as much as a few. A wave crosses two tets in these. */
enum { FLOW_SUBSTEPS = 4 };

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

static void flow(kn_stepper *s) {
    const kn_body *body = s->step.body;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    uint32_t left = s->step.substep_count - s->step.substep;
    float creep = body->model->data.clay.at->creep,
          seconds = s->step.seconds * (float)(left < FLOW_SUBSTEPS ? left : FLOW_SUBSTEPS);
    if (s->step.substep % FLOW_SUBSTEPS) return;
    if (!kn_elastic_of(body)->is_prepared) kn_run_pass(s, k->prepare_rests, NULL);
    kn_elastic_of(body)->is_prepared = true;
    s->step.retention = creep > 0 ? (float)kn_decay(creep * seconds) : 0;
    kn_run_pass(s, k->flow, NULL);
    kn_run_pass(s, k->pool_volumes, NULL);
    kn_run_pass(s, k->trade_volumes, k->prepare_rests);
}

void kn_explicit_substep(kn_stepper *s) {
    const kn_body *body = s->step.body;
    kn_elastic *e = kn_elastic_of(body);
    bool has_jumped = body->age == 0 || (body->rig && body->rig->is_cut);
    e->blend = !has_jumped ? (float)(s->step.substep + 1) / (float)s->step.substep_count : 1;
    s->step.matched = body->position;
    if (body->examples.weights) kn_weigh_examples(s);
    if (e->plastic) flow(s);
    else if (!e->old_rests) kn_direct_tets(s);
    kn_find_corner_forces(s);
    float damping = (body->model->data.elastic.at->inertia - 1) / kn_baked_substep(body->model);
    s->step.retention = 1 / (1 + body->damping * damping * s->step.seconds);
    kn_accelerate(s, kn_elastic_kernels_for(body->isa)->accelerate);
}
