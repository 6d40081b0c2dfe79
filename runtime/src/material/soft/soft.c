/* The soft material: shape matching on overlapping regions, after Ijiri, Takayama, Yokota and
 * Igarashi, "A Method for Rig-less Character Animation".
 *
 * A step damps, matches, and then takes the loads from outside. Nodes are quads in `position` and
 * `velocity`. Each has a region, whose rotation and stretch are kept in blocks, and whose best fit
 * passes from one kernel to the next in `rows`. */
#include "blob/check.h"
#include "body/kernels.h"
#include "body/sums.h"
#include "direction/direction.h"
#include "direction/kernels.h"
#include "material/soft/kernels.h"
#include "material/soft/pieces.h"

static void step(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_stored_soft *soft = body->model->data.soft.at;
    const kn_soft_kernels *k = kn_soft_kernels_for(body->isa);
    const kn_body_kernels *shared = kn_body_kernels_for(body->isa);
    const kn_direction_kernels *direction = kn_direction_kernels_for(body->isa);
    bool damps = soft->damping > 0,
         settles = soft->settling > 0 && body->model->info.piece_count == 1;
    if (soft->settling > 0 && !settles) kn_settle_pieces(body);
    kn_run_pass(s, damps ? k->measure_motion : NULL, settles ? shared->measure_momentum : NULL);
    if (settles) kn_take_rigid_motion(body, s->step.velocity, s->step.spin);
    kn_run_pass(s, damps ? k->damp : NULL, settles ? k->settle : NULL);
    if (body->keys.pose) kn_run_pass(s, k->pose_regions, NULL);
    s->step.matched = body->position;
    if (body->examples.weights) kn_weigh_examples(s);
    kn_run_pass(s,
                body->examples.weights           ? direction->blend_examples
                : body->model->info.muscle_count ? direction->flex
                                                 : NULL,
                k->match);
    s->step.matched = body->goal;
    for (uint32_t i = 1; i < soft->iterations; i++) {
        kn_run_pass(s, k->blend, NULL);
        kn_run_pass(s, k->match, NULL);
    }
    kn_run_pass(s, k->pull, shared->apply_loads);
}

static const char *check(const kn_model_data *model) {
    KN_REQUIRE(model->soft.at->iterations >= 1 && model->soft.at->iterations <= KN_MAX_ITERATIONS,
               "a material's iterations are impossible");
    return NULL;
}

static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {
    kn_key_state *keys = &body->keys;
    if (model->data.keys.count) {
        keys->rotations = kn_arena_take(from, model->block_count, sizeof *keys->rotations);
        keys->offsets = kn_arena_take(from, model->data.rings.count, sizeof *keys->offsets);
        keys->centers = kn_arena_take(from, model->block_count, sizeof *keys->centers);
    }
    return kn_arena_take(from, model->data.cutting.count ? KN_MAX_PIECES : 0, sizeof(kn_piece));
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
    .step = step,
    .reset = reset,
};
