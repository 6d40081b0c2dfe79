/* Where a body is as a whole, and how it is put elsewhere. */
#include "body/kernels.h"
#include "body/motion.h"
#include "direction/direction.h"
#include "direction/rig/rig.h"
#include "world/world.h"

/* Of its rest frame. */
static kn_pose pose_of(const kn_body *body) {
    kn_pose pose = {.rotation = {0, 0, 0, 1}};
    if (body->rig) {
        pose = kn_stage_now(body);
    } else {
        if (kn_material_of(body)->has_cage) kn_fit_rest_shape(body, pose.rotation);
        else memcpy(pose.rotation, body->spawned_as.rotation, sizeof pose.rotation);
        kn_shift(pose.position, body->origin, kn_vec_of(body->center));
    }
    double arm[3];
    kn_rotate(pose.rotation, body->model->center, arm);
    for (int i = 0; i < 3; i++) pose.position[i] -= arm[i];
    return pose;
}

kn_status kn_body_read_pose(const kn_world *world, kn_body_id id, double position[3],
                            float rotation[4]) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    kn_traps traps = kn_mask_traps();
    kn_pose pose = pose_of(body);
    if (position) memcpy(position, pose.position, sizeof pose.position);
    if (rotation) memcpy(rotation, pose.rotation, sizeof pose.rotation);
    return kn_unmask_traps(traps, KN_OK);
}

/* Turns about one place, and takes that to another. */
typedef struct leap {
    double from[3], to[3];
    float turn[4];
} leap;

static void carry_place(const leap *l, double place[3]) {
    kn_rotate(l->turn,
              (const double[]){place[0] - l->from[0], place[1] - l->from[1], place[2] - l->from[2]},
              place);
    for (int i = 0; i < 3; i++) place[i] += l->to[i];
}

static void turn_quads(const leap *l, kn_quad *quads, uint32_t count) {
    for (kn_quad *q = quads; q < quads + count; q++)
        *q = kn_quad_of(kn_rotate_vec(l->turn, kn_xyz(*q)), q->w);
}

static void turn_cage(const leap *l, kn_body *body) {
    const kn_model *model = body->model;
    turn_quads(l, body->position, model->info.node_count);
    turn_quads(l, body->velocity, model->info.node_count);
    if (body->has_host_pins) turn_quads(l, body->anchor, model->info.node_count);
    for (uint32_t slot = 0; body->has_relaxed && slot < model->arm_count * model->slot_count;
         slot++)
        kn_set(body->relaxed, slot, kn_rotate_vec(l->turn, kn_get(body->relaxed, slot)));
    kn_store(body->center, kn_rotate_vec(l->turn, kn_vec_of(body->center)));
    kn_turn_regions(model, body->rotations, l->turn);
    kn_turn_direction(body, l->turn);
}

/* `spawned_as` is the frame of its clips and its trajectory. Without those, it is only where the
 * body goes back to if it bursts, and the heading that it keeps. */
static void carry_def(const leap *l, kn_body *body, const float *rotation) {
    kn_body_def *def = &body->spawned_as;
    bool is_led = body->rig || body->model->data.trajectory.count;
    if (is_led) carry_place(l, def->position);
    else memcpy(def->position, l->to, sizeof l->to);
    if (rotation && is_led) kn_turn(def->rotation, l->turn);
    else if (rotation) memcpy(def->rotation, rotation, sizeof def->rotation);
    kn_store(def->velocity, kn_rotate_vec(l->turn, kn_vec_of(def->velocity)));
}

static void teleport(kn_body *body, const double position[3], const float *rotation) {
    const kn_material_table *material = kn_material_of(body);
    kn_pose was = pose_of(body);
    leap l = {.turn = {0, 0, 0, 1}};
    memcpy(l.from, was.position, sizeof l.from);
    memcpy(l.to, position, sizeof l.to);
    was.rotation[3] = -was.rotation[3];
    if (rotation) kn_compose(rotation, was.rotation, l.turn);
    carry_def(&l, body, rotation);
    for (uint32_t i = 0; i < body->model->info.pin_count; i++) {
        carry_place(&l, body->pins[i].position);
        kn_turn(body->pins[i].rotation, l.turn);
    }
    if (body->rig) kn_restage_rig(body);
    else carry_place(&l, body->origin);
    if (material->has_cage && !body->rig) turn_cage(&l, body);
    if (material->turn) material->turn(body, l.turn);
    if (material->has_cage) kn_body_kernels_for(body->isa)->measure_bounds(body);
    body->anchors_are_stale = true;
    body->has_previous = false;

    kn_reset_party(body->party);
}

kn_status kn_body_teleport(kn_world *world, kn_body_id id, const double position[3],
                           const float rotation[4]) {
    kn_body *body = kn_find_body(world, id);
    float unit[4];
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_is_place(position) ||
        (rotation && !kn_normalize_rotation(memcpy(unit, rotation, sizeof unit))))
        return KN_ERROR_ARGUMENT;
    if (body->rig && body->rig->frame_count) return KN_ERROR_UNSUPPORTED;
    kn_traps traps = kn_mask_traps();
    kn_wake(world, id.index);
    kn_vacate(world, id.index);
    kn_release_holds(world, id.index);
    teleport(body, position, rotation ? unit : NULL);
    return kn_unmask_traps(traps, KN_OK);
}
