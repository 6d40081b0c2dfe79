/* All that a body carries from one step to the next: how it starts, and how it is saved. */
#include "body/gas.h"
#include "body/kernels.h"
#include "contact/contact.h"
#include "direction/direction.h"
#include "direction/timeline.h"
#include "topology/cut.h"
#include "world/world.h"

static void place_nodes(kn_body *body, const float rotation[4]) {
    const kn_model *model = body->model;
    kn_pose_blend keyed = kn_pose_at(&model->data, body->spawned_as.time_offset);
    double center[3] = {0};
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
        double start[3], place[3];
        kn_start_place(body, &keyed, slot, start);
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

static void reset_cage(kn_body *body, kn_body_def *begun) {
    const kn_body_def *def = &body->spawned_as;
    bool is_led = kn_path_at(&body->model->data, def, def->time_offset, begun) &&
                  kn_path_has_places(&body->model->data);
    place_nodes(body, begun->rotation);
    for (int i = 0; i < 3 && is_led; i++) body->origin[i] = begun->position[i] - body->center[i];
    launch_nodes(body, begun->velocity, begun->spin);
    kn_fill_rotations(body->rotations, body->model->block_count, begun->rotation);
    kn_reset_direction(body, begun->rotation);
    kn_reset_party(body->party);
    if (body->gas) kn_reset_gas(body);
    kn_forget_forces(body);
}

void kn_body_reset(kn_body *body) {
    if (body->cutter) kn_uncut(body);
    const kn_material_table *material = kn_material_of(body);
    kn_body_def begun = body->spawned_as;
    body->age = 0;
    body->has_previous = body->is_asleep = false;
    body->rest = (kn_rest){0};
    kn_place_center(body->model, begun.position, begun.rotation, body->origin);
    if (material->has_cage) reset_cage(body, &begun);
    if (material->reset) material->reset(body, begun.rotation);
    if (material->has_cage) kn_body_kernels_for(body->isa)->measure_bounds(body);
}

static void serialize_cage(kn_archive *t, kn_body *body) {
    if (body->cutter) kn_serialize_cuts(t, body);
    const kn_model *model = body->model;
    KN_SERIALIZE(t, body->center);
    KN_SERIALIZE(t, body->bounds);
    KN_SERIALIZE(t, body->speeds);
    kn_serialize_flag(t, &body->is_sound);
    KN_SERIALIZE_ALL(t, body->position, model->slot_count);
    KN_SERIALIZE_ALL(t, body->velocity, model->slot_count);
    KN_SERIALIZE_ALL(t, body->rotations, model->block_count);
    KN_SERIALIZE_ALL(t, body->stretch, model->block_count);
    if (t->in && body->is_forced) memset(body->force, 0, model->slot_count * sizeof *body->force);
    kn_serialize_flag(t, &body->is_forced);
    KN_SERIALIZE_ALL(t, body->force, body->is_forced ? model->slot_count : 0);
    kn_serialize_direction(t, body);
    if (body->gas) kn_serialize_gas(t, body);
    if (t->in) kn_forget_forces(body);
    if (t->version == 1 || !body->relaxed) return;
    kn_serialize_flag(t, &body->has_relaxed);
    KN_SERIALIZE_ALL(t, body->relaxed,
                     body->has_relaxed ? model->arm_count * model->block_count : 0);
}

void kn_serialize_body(kn_archive *t, const kn_world *world, kn_body *body) {
    const kn_material_table *material = kn_material_of(body);
    KN_SERIALIZE(t, body->origin);
    kn_serialize_steps(t, &body->age);
    kn_serialize_settings(t, world, body);
    if (t->in) {
        kn_time_body(body, world->seconds);
        body->has_previous = body->is_asleep = false;
    }
    if (t->version >= 3) kn_serialize_flag(t, &body->is_asleep);
    if (material->has_cage) serialize_cage(t, body);
    if (material->serialize) material->serialize(t, body);
    kn_serialize_party(t, world, body);
}
