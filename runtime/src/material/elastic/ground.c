#include "material/elastic/ground.h"

#define SLIDING                                                                                    \
    0.1f /* of the speed that gravity adds in a step: faster than this, friction is kinetic */

enum { SWEEPS = 8 };

/* The node's baked compliance, along each of the world's axes. */
static kn_vec own_compliance(const kn_body *body, uint32_t slot, const float rotation[4]) {
    const kn_lanes *baked = body->model->data.elastic_nodes.at[slot / KN_BLOCK].compliance;
    const float back[4] = {rotation[0], rotation[1], rotation[2], -rotation[3]};
    kn_vec on = kn_get_lane(baked, slot), off = kn_get_lane(baked + 3, slot);
    const kn_vec columns[3] = {{on.x, off.z, off.y}, {off.z, on.y, off.x}, {off.y, off.x, on.z}};
    float compliance[3];
    for (int i = 0; i < 3; i++) {
        kn_vec way = kn_rotate_vec(back, kn_axis(i));
        compliance[i] =
            kn_solver_of(body)->contact_compliance * kn_dot(way, kn_apply(columns, way));
    }
    return (kn_vec){compliance[0], compliance[1], compliance[2]};
}

static void set_friction(const kn_step *step, const float rotation[4], kn_ground_contact *c) {
    const kn_model_data *data = &step->body->model->data;
    kn_vec v = kn_scale(kn_get(kn_solver_of(step->body)->guess, c->slot), 1 / step->seconds);
    kn_vec fall = kn_scale((kn_vec){step->gravity[0], step->gravity[1], step->gravity[2]},
                           SLIDING * step->seconds);
    float friction = v.x * v.x + v.z * v.z > kn_dot(fall, fall) ? step->ground->sliding_friction
                                                                : step->ground->static_friction;
    c->x = 1;
    c->forward = c->backward = c->sideways =
        friction * (data->grip.count ? data->grip.at->sideways : 1);
    if (!data->grip.count) return;
    kn_vec forward = kn_rotate_vec(rotation, kn_get(data->grip_directions.at, c->slot));
    float length = kn_sqrtf(forward.x * forward.x + forward.z * forward.z);
    if (!(length > 1e-3f)) return;
    c->x = forward.x / length;
    c->z = forward.z / length;
    c->forward = friction * data->grip.at->forward;
    c->backward = friction * data->grip.at->backward;
}

static void describe(const kn_step *step, const kn_rigid_inverse_mass *inverse_mass,
                     kn_ground_contact *c) {
    const kn_body *body = step->body;
    float rotation[4], rigid[3];
    for (int i = 0; i < 4; i++)
        rotation[i] = body->rotations[c->slot / KN_BLOCK].xyzw[i][c->slot % KN_BLOCK];
    c->arm = kn_get(kn_solver_of(body)->arms, c->slot);
    c->force = c->first_force = kn_get(kn_solver_of(body)->support, c->slot);
    c->compliance = own_compliance(body, c->slot, rotation);
    for (int i = 0; i < 3; i++) {
        kn_vec torque = kn_cross(c->arm, kn_axis(i));
        rigid[i] = inverse_mass->linear + kn_dot(torque, kn_apply(inverse_mass->angular, torque));
    }
    c->normal_mass = 1 / (rigid[1] + c->compliance.y);
    c->tangent_mass = 1 / kn_max(rigid[0] + c->compliance.x, rigid[2] + c->compliance.z);
    if (step->ground && !c->is_pin) set_friction(step, rotation, c);
}

static uint32_t find_contacts(const kn_step *step, const kn_rigid_inverse_mass *inverse_mass) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_solver *solver = kn_solver_of(body);
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
        float floor = step->ground ? step->ground_height + data->nodes.at[block].skin[lane] -
                                         body->position[slot].y
                                   : -1e30f;
        float height = solver->move[block].xyz[1][lane] + solver->direction[block].xyz[1][lane] -
                       kn_min(floor, KN_FASTEST_RISE * step->seconds);
        bool is_pin = body->is_pinned && body->anchor[slot].w > 0;
        kn_vec force = solver->is_touching ? kn_get(solver->support, slot) : (kn_vec){0};
        if (!(is_pin || height < 0 || kn_dot(force, force) > 0) ||
            !(data->elastic_nodes.at[block].mass[lane] > 0))
            continue;
        kn_ground_contact *c = &solver->contacts[count++];
        *c = (kn_ground_contact){
            slot, is_pin,
            .gap = kn_add(kn_get(solver->move, slot), kn_get(solver->direction, slot))};
        if (is_pin)
            c->gap =
                kn_sub(c->gap, kn_sub(kn_xyz(body->anchor[slot]), kn_xyz(body->position[slot])));
        else c->gap.y = height;
        describe(step, inverse_mass, c);
    }
    return count;
}

/* Brings the force that would stop a node within Coulomb's limit, which is an ellipse. */
static kn_vec limit_friction(const kn_ground_contact *c, kn_vec force) {
    float along = force.x * c->x + force.z * c->z, across = force.z * c->x - force.x * c->z;
    float friction = along < 0 ? c->forward : c->backward;
    float need_along = along / kn_max(friction, 1e-9f),
          need_across = across / kn_max(c->sideways, 1e-9f);
    if (need_along * need_along + need_across * need_across <= force.y * force.y) return force;
    float share = force.y / kn_sqrtf(along * along + across * across + 1e-36f);
    along *= kn_min(share * friction, 1);
    across *= kn_min(share * c->sideways, 1);
    return (kn_vec){along * c->x - across * c->z, force.y, along * c->z + across * c->x};
}

static kn_vec own_motion(const kn_ground_contact *c) {
    kn_vec change = kn_sub(c->force, c->first_force);
    return (kn_vec){change.x * c->compliance.x, change.y * c->compliance.y,
                    change.z * c->compliance.z};
}

static void set_force(const kn_rigid_inverse_mass *inverse_mass, kn_ground_contact *c, kn_vec force,
                      kn_spatial *motion) {
    kn_vec change = kn_sub(force, c->force);
    kn_spatial more =
        kn_apply_inverse_mass(inverse_mass, (kn_spatial){change, kn_cross(c->arm, change)});
    *motion =
        (kn_spatial){kn_add(motion->linear, more.linear), kn_add(motion->angular, more.angular)};
    c->force = force;
}

/* Projected Gauss-Seidel: first across the ground, and then along it. */
static void relax(const kn_rigid_inverse_mass *inverse_mass, kn_ground_contact *c,
                  kn_spatial *motion) {
    kn_vec gap = kn_add(c->gap, own_motion(c)), force = c->force;
    force.y -= c->normal_mass * (gap.y + kn_motion_at(*motion, c->arm).y);
    if (!c->is_pin) force.y = kn_max(force.y, 0);
    set_force(inverse_mass, c, force, motion);
    gap = kn_add(gap, kn_motion_at(*motion, c->arm));
    force.x -= c->tangent_mass * gap.x;
    force.z -= c->tangent_mass * gap.z;
    set_force(inverse_mass, c, c->is_pin ? force : limit_friction(c, force), motion);
}

kn_contact_change kn_settle_contacts(const kn_step *step,
                                     const kn_rigid_inverse_mass *inverse_mass) {
    kn_solver *solver = kn_solver_of(step->body);
    uint32_t count = find_contacts(step, inverse_mass),
             sweeps = inverse_mass->linear > 0 ? SWEEPS : 1;
    kn_spatial motion = {0};
    for (uint32_t sweep = 0; sweep < sweeps; sweep++)
        for (uint32_t i = 0; i < count; i++)
            relax(inverse_mass, &solver->contacts[sweep % 2 ? count - 1 - i : i], &motion);

    kn_contact_change result = {0};
    if (count > 0) memset(solver->push, 0, step->body->model->block_count * sizeof *solver->push);
    solver->is_touching = count > 0;
    solver->info.contacts = 0;
    for (const kn_ground_contact *c = solver->contacts; c < solver->contacts + count; c++) {
        kn_vec change = kn_sub(c->force, c->first_force), rigid = kn_motion_at(motion, c->arm),
               moved = kn_add(rigid, own_motion(c));
        kn_set(solver->push, c->slot, change);
        result.reach = kn_max(kn_dot(moved, moved), result.reach);
        result.rigid_work += kn_dot(change, rigid);
        result.own_work += kn_dot(change, own_motion(c));
        solver->info.contacts += c->force.y != 0;
    }
    result.reach = kn_sqrtf(result.reach);
    return result;
}
