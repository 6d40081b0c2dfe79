/* The cloth material's state, its substep and its table. */
#include "material/cloth/cloth.h"

#include "blob/check.h"
#include "body/motion.h"
#include "material/cloth/kernels.h"

/* Of the baked step. Drag that is held for longer would row a flag along. */
#define LONGEST_HOLD 0.25f

enum { NEW_STAR_ROWS = 40 }; /* for a block of nodes that cuts have added */

static void begin_step(kn_stepper *s) {
    kn_body *body = s->step.body;
    if (kn_cloth_of(body)->pin_hash != kn_hash_pins(body)) kn_link_cloth(body);
    s->step.keeps_spin = false; /* it is seldom near to rigid, and the air turns it far more */
    s->step.wind = NULL;        /* a sheet has its own law */
    kn_settle(s, body->model->stepping.settling);
}

/* In substeps. */
static uint32_t hold_of(const kn_step *step) {
    const kn_model *model = step->body->model;
    float quickest = kn_sqrtf(model->data.cloth.at->bending) * model->data.cloth.at->sharpest *
                     step->body->quickness;
    float seconds = kn_min(KN_BENDING_HOLD / quickest, LONGEST_HOLD * (float)model->step);
    return (uint32_t)kn_min(kn_max(seconds / step->seconds, 1), KN_MAX_SUBSTEPS);
}

/* Bending is found where the nodes will be at the end of the hold, which damps what is quick. */
static void find_slow_forces(kn_stepper *s, const kn_cloth_kernels *k, uint32_t substeps) {
    kn_cloth_of(s->step.body)->hold = (float)substeps * s->step.seconds;
    kn_run_pass(s, k->look_ahead, NULL);
    kn_run_pass(s, k->find_normals, NULL);
    kn_run_pass(s, k->find_moments, NULL);
    kn_run_pass(s, k->spread_moments, NULL);
    kn_run_pass(s, k->gather_slow_forces, NULL);
}

static void substep(kn_stepper *s) {
    const kn_cloth_kernels *k = kn_cloth_kernels_for(s->step.body->isa);
    uint32_t hold = hold_of(&s->step), count = s->step.substep_count,
             holds = (count + hold - 1) / hold;
    if ((uint64_t)s->step.substep * holds % count < holds)
        find_slow_forces(s, k, (count + holds - 1) / holds);
    kn_run_pass(s, k->pull_fibers, NULL);
    s->step.retention = 1;
    kn_accelerate(s, k->accelerate);
}

static void describe(kn_model *model) {
    model->collides = true;
}

static const char *check(const kn_model_data *model) {
    KN_REQUIRE(!model->tets.count && model->faces.count > 0 && model->faces.count <= KN_MAX_TETS &&
                   model->places.count == kn_blocks_for(model->embedding.count),
               "a cloth does not fit its cage");
    KN_REQUIRE(!(model->rig.count | model->keys.count | model->muscles.count | model->gait.count |
                 model->example_sets.count),
               "a cloth takes no direction");
    return NULL;
}

/* Cuts add nodes to a sheet, but no faces. */
static void *lay_out(kn_arena *from, const kn_model *model, kn_body *body) {
    (void)body;
    const kn_model_data *data = &model->data;
    uint32_t more = data->cutting.count ? kn_blocks_for(data->cutting.at->more_nodes) + 1 : 0,
             blocks = model->block_count + more, faces = data->face_blocks.count;
    kn_cloth *placed = kn_arena_take(from, 1, sizeof *placed),
             c = {.star_room = data->fans.count + NEW_STAR_ROWS * more};
    c.fibers = kn_arena_take(from, faces, sizeof *c.fibers);
    c.hinges = kn_arena_take(from, faces, sizeof *c.hinges);
    c.star_starts = kn_arena_take(from, blocks + 1, sizeof *c.star_starts);
    c.stars = kn_arena_take(from, c.star_room, sizeof *c.stars);
    c.counts = kn_arena_take(from, blocks, KN_BLOCK * sizeof *c.counts);
    c.sharpness = kn_arena_take(from, blocks, KN_BLOCK * sizeof *c.sharpness);
    c.corners = kn_arena_take(from, (uint64_t)3 * KN_BLOCK * faces + 1, sizeof *c.corners);
    c.moments = kn_arena_take(from, (uint64_t)3 * KN_BLOCK * faces + 1, sizeof *c.moments);
    c.slow = kn_arena_take(from, blocks, sizeof *c.slow);
    if (placed) *placed = c;
    return placed;
}

static void reset(kn_body *body, const float rotation[4]) {
    (void)rotation;
    kn_link_cloth(body);
}

static void serialize(kn_archive *t, kn_body *body) {
    if (t->in) kn_link_cloth(body);
}

const kn_material_table kn_cloth_material = {
    .kind = KN_MATERIAL_CLOTH,
    .has_cage = true,
    .has_free_nodes = true,
    .can_be_cut = true,
    .check = check,
    .lay_out = lay_out,
    .substep = substep,
    .begin_step = begin_step,
    .describe = describe,
    .reset = reset,
    .take_cut = kn_link_cloth,
    .serialize = serialize,
    .measure = kn_measure_cloth,
};
