/* The soft material: shape matching on overlapping regions, after Ijiri, Takayama, Yokota and
 * Igarashi, "A Method for Rig-less Character Animation".
 *
 * A step damps once. Each substep then matches, and takes the loads from outside.
 *
 * Iterations stiffen a body but not its contacts, each of which would meet one light node. So while
 * it may touch something, its iterations are traded for substeps of one iteration each.
 *
 * Nodes are quads in `position` and `velocity`. Each has a region, whose rotation and stretch are
 * kept in blocks, and whose best fit passes from one kernel to the next in `rows`. */
#include "blob/check.h"
#include "body/motion.h"
#include "direction/direction.h"
#include "direction/kernels.h"
#include "material/soft/kernels.h"

#define TRADED_PULL 1.5 /* of the way to its goal, in such a substep: stable with viscosity too */

static void begin_step(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_stored_soft *soft = body->model->data.soft.at;
    const kn_soft_kernels *k = kn_soft_kernels_for(body->isa);
    bool is_iterated = soft->iterations > 1 && !s->step.may_touch;
    s->step.is_viscous &= !is_iterated;
    /* Rounding in each fit leaves a torque, which grows with the square of the substeps. */
    s->step.keeps_spin = s->step.is_viscous || (!is_iterated && s->step.substep_count > 1);
    if (soft->damping > 0) {
        kn_run_pass(s, k->measure_motion, NULL);
        kn_run_pass(s, k->damp, NULL);
    }
    kn_settle(s, soft->settling);
}

static void match_first(kn_stepper *s, const kn_soft_kernels *k) {
    const kn_body *body = s->step.body;
    const kn_direction_kernels *direction = kn_direction_kernels_for(body->isa);
    if (body->keys.pose) kn_run_pass(s, k->pose_regions, NULL);
    s->step.matched = body->position;
    if (body->examples.weights) kn_weigh_examples(s);
    kn_run_pass(s,
                body->examples.weights            ? direction->blend_examples
                : kn_model_is_flexed(body->model) ? direction->flex
                                                  : NULL,
                k->match);
}

static void substep(kn_stepper *s) {
    const kn_soft_kernels *k = kn_soft_kernels_for(s->step.body->isa);
    uint32_t iterations = s->step.may_touch ? 1 : s->step.body->model->data.soft.at->iterations;
    match_first(s, k);
    for (uint32_t i = 1; i < iterations; i++) {
        s->step.matched = s->step.body->goal;
        kn_run_pass(s, k->blend, NULL);
        kn_run_pass(s, k->match, NULL);
    }
    s->step.retention = 1;
    kn_accelerate(s, k->pull);
}

/* The share of its slowest bend that one iteration takes away. They carry a dent through the body
 * as heat spreads, and most slowly through a thin one. */
static double slowest_rate(const kn_model_data *data) {
    const kn_stored_cage *cage = data->cage.at;
    double length = 2.0 * cage->radius,
           area = 0.433 * data->faces.count * cage->spacing * cage->spacing;
    double stoutness = 12 * cage->volume / (area * length),
           wave = (stoutness < 1 ? stoutness : 1) * 3.14159 * cage->spacing / length;
    return wave * wave / 2;
}

/* The stiffness is that of a spring which would leave as much of the slowest bend after a backward
 * step. It is kept to what costs no more than the iterations do. The paper has no motion that is
 * quicker than its step, so that is damped. */
static void trade_iterations(kn_model *model) {
    double count = model->data.soft.at->iterations, rate = slowest_rate(&model->data);
    double factor = 0, most = TRADED_PULL * count * count;
    for (uint32_t i = 0; i < model->data.soft.at->iterations; i++) factor = 1 + factor * (1 + rate);
    if (!(factor < most)) factor = most;
    uint32_t parts = 1;
    while (TRADED_PULL * parts * parts < factor) parts++;
    model->touching_substeps = parts * model->stepping.substeps;
    model->touching_stiffness = (float)factor;
    model->stepping.relaxation[0] = (float)(model->step / model->stepping.substeps);
    model->stepping.viscosity[0] = KN_QUICK_STIFFENING * model->stepping.relaxation[0];
}

static void describe(kn_model *model) {
    model->collides = true;
    if (model->data.soft.at->iterations > 1) trade_iterations(model);
}

static const char *check(const kn_model_data *model) {
    KN_REQUIRE(model->soft.at->iterations >= 1 && model->soft.at->iterations <= KN_MAX_ITERATIONS,
               "a material's iterations are impossible");
    return NULL;
}

static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {
    kn_key_state *keys = &body->keys;
    if (kn_model_is_posed(model)) {
        keys->rotations = kn_arena_take(from, model->block_count, sizeof *keys->rotations);
        keys->offsets = kn_arena_take(from, model->data.rings.count, sizeof *keys->offsets);
        keys->centers = kn_arena_take(from, model->block_count, sizeof *keys->centers);
    }
    return NULL;
}

static void reset(kn_body *body, const float rotation[4]) {
    (void)rotation;
    if (body->keys.rotations)
        kn_fill_rotations(body->keys.rotations, body->model->block_count,
                          (const float[]){0, 0, 0, 1});
}

const kn_material_table kn_soft_material = {
    .kind = KN_MATERIAL_SOFT,
    .has_cage = true,
    .has_free_nodes = true,
    .can_be_cut = true,
    .check = check,
    .lay_out = lay_out,
    .substep = substep,
    .begin_step = begin_step,
    .describe = describe,
    .reset = reset,
};
