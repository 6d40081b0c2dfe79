#include "body.h"

#include "cut/cut.h"
#include "modal/modal.h"
#include "puppet/puppet.h"
#include "solver.h"
#include "timeline.h"

#include "support.h"

void kn_body_destroy(kn_body *body, const kn_allocator *allocator) {
    if (body) kn_release(allocator, body, body->allocated);
}

/* The world position of the model's centre when it is placed so. */
static void place_center(const kn_model *model, const double position[3], const float rotation[4],
                         double center[3]) {
    kn_rotate(rotation,
              model->data.puppet.count ? model->data.puppet.at->center
                                       : model->data.cage.at->center,
              center);
    for (int i = 0; i < 3; i++) center[i] += position[i];
}

/* A node's place at frame 0, relative to the cage's centre. */
static void start_place(const kn_body *body, const kn_pose_blend *keyed, uint32_t slot,
                        double place[3]) {
    const kn_model_data *data = &body->model->data;
    uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
    const kn_lanes *from =
                       data->start.count ? data->start.at[block].xyz : data->nodes.at[block].rest,
                   *to = from;
    if (!data->start.count && keyed->from) {
        from = keyed->from[block].xyz;
        to = keyed->to[block].xyz;
    }
    for (int i = 0; i < 3; i++)
        place[i] = from[i][lane] + (double)keyed->share * (to[i][lane] - from[i][lane]);
}

static void fill_turns(kn_turn_block *blocks, uint32_t count, const float rotation[4]) {
    for (uint32_t block = 0; block < count; block++)
        for (int i = 0; i < 4; i++)
            for (int lane = 0; lane < KN_BLOCK; lane++) blocks[block].xyzw[i][lane] = rotation[i];
}

/* Forgets what earlier steps have left as first guesses. */
static void forget(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    fill_turns(body->turn, model->block_count, rotation);
    if (body->keys.turns)
        fill_turns(body->keys.turns, model->block_count, (const float[]){0, 0, 0, 1});
    for (int i = 0; i < 2; i++)
        if (body->examples.turns[i])
            fill_turns(body->examples.turns[i], model->block_count, rotation);
    for (uint32_t i = 0; i < model->example_count; i++) body->examples.fits[i] = 0;
    body->path = (kn_path_state){{rotation[0], rotation[1], rotation[2], rotation[3]}};
    memcpy(body->keys.turn, rotation, sizeof body->keys.turn);
    kn_solver *solver = body->solver;
    if (!solver) return;
    fill_turns(solver->tet_turns, model->data.tet_blocks.count, rotation);
    if (solver->inverses)
        memcpy(solver->inverses, model->data.rest_inverses.at,
               model->data.rest_inverses.count * sizeof *solver->inverses);
    memset(solver->support, 0, model->block_count * sizeof *solver->support);
    memset(solver->panel, 0, (model->tallest_panel + 1) * sizeof(kn_lanes));
    solver->info = (kn_solve_info){.converged = true};
    solver->past_support = 0;
    solver->contact_give = solver->outer_give = 1;
    solver->has_outer = false;
    solver->stored_energy = 0;
    solver->is_touching = solver->is_wild = false;
}

static void place_nodes(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    kn_pose_blend keyed = kn_pose_at(&model->data, body->spawned_as.time_offset);
    double center[3] = {0};
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
        double start[3], place[3];
        start_place(body, &keyed, slot, start);
        kn_rotate(rotation, start, place);
        body->position[slot] = (kn_quad){(float)place[0], (float)place[1], (float)place[2],
                                         model->data.regions.at[block].weight[lane]};

        for (int i = 0; i < 3; i++) {
            center[i] += place[i] * kn_model_mass_share(model, slot);
            for (int j = 0; j < 3; j++) body->stretch[block].column[i][j][lane] = i == j ? 1 : 0;
        }
    }
    for (int i = 0; i < 3; i++) body->center[i] = (float)center[i];
}

static void launch_nodes(kn_body *body, const float v[3], const float spin[3]) {
    for (uint32_t slot = 0; slot < body->model->slot_count; slot++) {
        const kn_quad *place = &body->position[slot];
        float x = place->x - body->center[0], y = place->y - body->center[1],
              z = place->z - body->center[2];
        body->velocity[slot] =
            (kn_quad){v[0] + (spin[1] * z - spin[2] * y), v[1] + (spin[2] * x - spin[0] * z),
                      v[2] + (spin[0] * y - spin[1] * x), 0};
    }
}

void kn_body_reset(kn_body *body) {
    if (body->cutter) kn_heal(body);
    const kn_model *model = body->model;
    const kn_body_def *def = &body->spawned_as;
    body->age = 0;
    place_center(model, def->position, def->rotation, body->origin);
    if (body->puppet) {
        kn_puppet_reset(body);
        return;
    }
    kn_body_def begun = *def;
    bool is_led = kn_path_at(&model->data, def, def->time_offset, &begun);
    place_nodes(body, begun.rotation);
    for (int i = 0; i < 3 && is_led; i++) body->origin[i] = begun.position[i] - body->center[i];
    launch_nodes(body, begun.velocity, begun.spin);
    forget(body, begun.rotation);
    for (uint32_t i = 0; i < model->info.muscle_count; i++)
        body->muscles[i].cycle = kn_fraction(def->time_offset / model->data.muscles.at[i].period);
    for (uint32_t i = 0; i < model->info.pin_count; i++) {
        memcpy(body->pins[i].position, def->position, sizeof def->position);
        memcpy(body->pins[i].rotation, def->rotation, sizeof def->rotation);
        body->pins[i].held = true;
        body->pins[i].load = (kn_screw){0};
    }
    body->anchors_are_stale = true;
    if (body->modal) kn_modal_reset(body);
    kn_company *c = &body->company;
    c->trace_count = c->still_steps = 0;
    c->deepest = 0;
    c->is_emerging = true;
    c->ground_load = (kn_screw){0};
    body->kernels->measure_bounds(body);
}

static void place_pin(kn_body *body, const kn_stored_pin *stored, const kn_pin_state *pin) {
    kn_pose_blend keyed = kn_pose_at(&body->model->data, body->spawned_as.time_offset);
    double center[3];
    place_center(body->model, pin->position, pin->rotation, center);
    for (uint32_t i = 0; i < stored->count; i++) {
        uint32_t slot = body->model->data.pin_slots.at[stored->first + i];
        double start[3], place[3];
        start_place(body, &keyed, slot, start);
        kn_rotate(pin->rotation, start, place);
        for (int k = 0; k < 3; k++) place[k] += center[k] - body->origin[k];
        body->anchor[slot] = (kn_quad){(float)place[0], (float)place[1], (float)place[2], 1};
    }
}

void kn_body_place_anchors(kn_body *body) {
    const kn_model_data *data = &body->model->data;
    body->anchors_are_stale = body->is_pinned = false;
    if (!data->pins.count) return;
    for (uint32_t i = 0; i < data->pin_slots.count; i++) body->anchor[data->pin_slots.at[i]].w = 0;
    for (uint32_t i = 0; i < data->pins.count; i++) {
        if (!body->pins[i].held) continue;
        place_pin(body, &data->pins.at[i], &body->pins[i]);
        body->is_pinned = true;
    }
}
