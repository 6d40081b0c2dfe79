/* A host's forces, impulses and velocities. */
#include "body/kernels.h"
#include "body/motion.h"
#include "body/registry.h"

#define MAX_FORCE 1e30 /* N */

static bool is_force(const float force[3]) {
    return force && kn_floats_within(force, 3, MAX_FORCE);
}

static void add_force(kn_body *body, uint32_t slot, const float force[3], float share) {
    body->force[slot].x += share * force[0];
    body->force[slot].y += share * force[1];
    body->force[slot].z += share * force[2];
    body->is_forced = true;
}

kn_status kn_body_apply_force(kn_world *world, kn_body_id id, const float force[3]) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_material_of(body)->has_cage) return KN_ERROR_UNSUPPORTED;
    if (!is_force(force)) return KN_ERROR_ARGUMENT;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        add_force(body, slot, force, kn_model_mass_share(body->model, slot));
    return KN_OK;
}

static double square_distance(const kn_body *body, uint32_t slot, const double point[3]) {
    const kn_quad *place = &body->position[slot];
    double x = body->origin[0] - point[0] + place->x, y = body->origin[1] - point[1] + place->y,
           z = body->origin[2] - point[2] + place->z;
    return x * x + y * y + z * z;
}

/* A node's claim on a force: its mass, fading smoothly to nothing at the radius. */
static double claim(const kn_body *body, uint32_t slot, const double point[3], double radius) {
    double square = square_distance(body, slot, point);
    double fade = square < radius * radius ? 1 - square / (radius * radius) : 0;
    return fade * fade * kn_model_mass_share(body->model, slot);
}

static uint32_t nearest_slot(const kn_body *body, const double point[3]) {
    uint32_t nearest = 0;
    for (uint32_t slot = 1; slot < body->model->info.node_count; slot++)
        if (square_distance(body, slot, point) < square_distance(body, nearest, point))
            nearest = slot;
    return nearest;
}

static void add_impulse(kn_body *body, uint32_t slot, const float impulse[3], float share) {
    kn_vec own = kn_scale(kn_vec_of(impulse), share);
    if (kn_material_of(body)->take_impulse && share > 0)
        kn_material_of(body)->take_impulse(body, slot, own);
    kn_vec v = kn_add(kn_xyz(body->velocity[slot]),
                      kn_scale(own, kn_model_inverse_mass(body->model, slot)));
    body->velocity[slot] = (kn_quad){v.x, v.y, v.z, 0};
}

typedef void node_load(kn_body *body, uint32_t slot, const float load[3], float share);

static kn_status spread(kn_body *body, node_load *add, const float load[3], const double point[3],
                        float radius) {
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_material_of(body)->has_cage) return KN_ERROR_UNSUPPORTED;
    if (!is_force(load) || !kn_is_place(point) || !(radius >= 0 && radius <= KN_MAX_DISTANCE))
        return KN_ERROR_ARGUMENT;

    uint32_t nodes = body->model->info.node_count;
    double total = 0;
    for (uint32_t slot = 0; slot < nodes; slot++) total += claim(body, slot, point, radius);
    if (total > 0)
        for (uint32_t slot = 0; slot < nodes; slot++)
            add(body, slot, load, (float)(claim(body, slot, point, radius) / total));
    else add(body, nearest_slot(body, point), load, 1);
    return KN_OK;
}

kn_status kn_body_apply_force_at(kn_world *world, kn_body_id id, const float force[3],
                                 const double point[3], float radius) {
    return spread(kn_find_and_wake(world, id), add_force, force, point, radius);
}

kn_status kn_body_apply_impulse(kn_world *world, kn_body_id id, const float impulse[3],
                                const double point[3], float radius) {
    kn_body *body = kn_find_and_wake(world, id);
    kn_traps traps = kn_mask_traps();
    kn_status status = spread(body, add_impulse, impulse, point, radius);
    if (status == KN_OK && kn_material_of(body)->place_nodes)
        kn_material_of(body)->place_nodes(body);
    return kn_unmask_traps(traps, status);
}

static void set_motion(kn_body *body, const float velocity[3], const float spin[3]) {
    kn_stepper s = {{body}};
    kn_momentum m = kn_measure_momentum(&s);
    kn_spatial change = {0};
    if (velocity) change.linear = kn_sub(kn_vec_of(velocity), m.velocity);
    if (spin) change.angular = kn_sub(kn_vec_of(spin), kn_apply(m.inverse_inertia, m.angular));
    kn_blend_rigid(&s, 1, m.center, change);
}

kn_status kn_body_set_velocity(kn_world *world, kn_body_id id, const float velocity[3],
                               const float spin[3]) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_is_motion(velocity) || !kn_is_motion(spin)) return KN_ERROR_ARGUMENT;
    const kn_material_table *material = kn_material_of(body);
    kn_traps traps = kn_mask_traps();
    if (material->has_free_nodes && !body->rig) set_motion(body, velocity, spin);
    else if (material->set_velocity && material->set_velocity(body, velocity, spin))
        material->place_nodes(body);
    else return kn_unmask_traps(traps, KN_ERROR_UNSUPPORTED);
    kn_body_kernels_for(body->isa)->measure_bounds(body);
    return kn_unmask_traps(traps, KN_OK);
}

kn_status kn_body_apply_node_force(kn_world *world, kn_body_id id, uint32_t node,
                                   const float force[3]) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (node >= body->model->info.node_count || !is_force(force)) return KN_ERROR_ARGUMENT;
    add_force(body, body->model->data.slots.at[node], force, 1);
    return KN_OK;
}
