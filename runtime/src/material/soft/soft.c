/* The soft material: shape matching on overlapping regions, after Ijiri, Takayama, Yokota and
 * Igarashi, "A Method for Rig-less Character Animation".
 *
 * A step damps once. Each substep then matches, and takes the loads from outside. Contact acts
 * between its iterations, which carry it through the body as they do a pin. Nodes are quads in
 * `position` and `velocity`. Each has a region, whose rotation and stretch are kept in blocks, and
 * whose best fit passes from one kernel to the next in `rows`. */
#include "material/soft/soft.h"

#include "blob/check.h"
#include "body/motion.h"
#include "direction/direction.h"
#include "direction/kernels.h"
#include "material/soft/kernels.h"

static void begin_step(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_stored_soft *soft = body->model->data.soft.at;
    const kn_soft_kernels *k = kn_soft_kernels_for(body->isa);
    if (soft->damping > 0) {
        kn_run_pass(s, k->measure_motion, NULL);
        kn_run_pass(s, k->damp, NULL);
    }
    bool is_whole = body->model->info.piece_count == 1;
    if (soft->settling > 0 && !is_whole) kn_settle_pieces(body);
    kn_settle(s, is_whole ? soft->settling : 0);
}

static void match_first(kn_stepper *s, const kn_soft_kernels *k) {
    const kn_body *body = s->step.body;
    const kn_direction_kernels *direction = kn_direction_kernels_for(body->isa);
    if (body->keys.pose) kn_run_pass(s, k->pose_regions, NULL);
    s->step.matched = body->position;
    if (body->examples.weights) kn_weigh_examples(s);
    kn_run_pass(s,
                body->examples.weights           ? direction->blend_examples
                : body->model->info.muscle_count ? direction->flex
                                                 : NULL,
                k->match);
}

static void substep(kn_stepper *s) {
    const kn_soft_kernels *k = kn_soft_kernels_for(s->step.body->isa);
    for (uint32_t i = s->step.first_iteration; i < s->step.end_iteration; i++) {
        if (i == 0) {
            match_first(s, k);
            continue;
        }
        s->step.matched = s->step.body->goal;
        kn_run_pass(s, i == s->step.first_iteration ? k->resume : k->blend, NULL);
        kn_run_pass(s, k->match, NULL);
    }
    s->step.retention = 1;
    kn_accelerate(s, k->pull);
}

static void describe(kn_model *model) {
    model->iterations = model->data.soft.at->iterations;
    model->collides = true;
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
    kn_soft *placed = kn_arena_take(from, 1, sizeof *placed), soft;
    uint32_t more =
        model->data.cutting.count ? kn_blocks_for(model->data.cutting.at->more_nodes) : 0;
    soft.coasting = kn_arena_take(from, model->iterations > 1 ? model->block_count + more : 0,
                                  sizeof *soft.coasting);
    soft.pieces =
        kn_arena_take(from, model->data.cutting.count ? KN_MAX_PIECES : 0, sizeof *soft.pieces);
    if (placed) *placed = soft;
    return placed;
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
