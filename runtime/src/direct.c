/* What a host can do to a running body: forces, pins and muscles. */
#include "modal/modal.h"
#include "support.h"
#include "world.h"

#define MAX_FORCE 1e30 /* N */
#define MAX_GAIN 16
#define MAX_TEMPO 1000

static bool is_force(const float force[3]) {
    return force && kn_floats_within(force, 3, MAX_FORCE);
}

static bool is_place(const double place[3]) {
    return place && kn_doubles_within(place, 3, KN_MAX_DISTANCE);
}

static void add_force(kn_body *body, uint32_t slot, const float force[3], float share) {
    body->force[slot].x += share * force[0];
    body->force[slot].y += share * force[1];
    body->force[slot].z += share * force[2];
    body->is_forced = true;
}

kn_status kn_body_apply_force(kn_world *world, kn_body_id id, const float force[3]) {
    kn_body *body = kn_world_rouse(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (body->puppet) return KN_ERROR_UNSUPPORTED;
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
    if (body->modal && share > 0) kn_modal_strike(body, slot, own);
    kn_vec v = kn_add(kn_xyz(body->velocity[slot]),
                      kn_scale(own, kn_model_inverse_mass(body->model, slot)));
    body->velocity[slot] = (kn_quad){v.x, v.y, v.z, 0};
}

typedef void node_load(kn_body *body, uint32_t slot, const float load[3], float share);

static kn_status spread(kn_body *body, node_load *add, const float load[3], const double point[3],
                        float radius) {
    if (!body) return KN_ERROR_NO_BODY;
    if (body->puppet) return KN_ERROR_UNSUPPORTED;
    if (!is_force(load) || !is_place(point) || !(radius >= 0 && radius <= KN_MAX_DISTANCE))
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
    return spread(kn_world_rouse(world, id), add_force, force, point, radius);
}

kn_status kn_body_apply_impulse(kn_world *world, kn_body_id id, const float impulse[3],
                                const double point[3], float radius) {
    kn_body *body = kn_world_rouse(world, id);
    kn_status status = spread(body, add_impulse, impulse, point, radius);
    if (status == KN_OK && body->modal) kn_modal_place(&(kn_stepper){{body}, body->kernels});
    return status;
}

kn_status kn_body_apply_node_force(kn_world *world, kn_body_id id, uint32_t node,
                                   const float force[3]) {
    kn_body *body = kn_world_rouse(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (node >= body->model->info.node_count || !is_force(force)) return KN_ERROR_ARGUMENT;
    add_force(body, body->model->data.slots.at[node], force, 1);
    return KN_OK;
}

kn_status kn_body_move_pin(kn_world *world, kn_body_id id, uint32_t pin, const double position[3],
                           const float rotation[4]) {
    kn_body *body = kn_world_rouse(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (pin >= body->model->info.pin_count || !is_place(position)) return KN_ERROR_ARGUMENT;
    if (body->modal) return KN_ERROR_UNSUPPORTED;
    kn_pin_state moved = body->pins[pin];
    if (rotation) {
        memcpy(moved.rotation, rotation, sizeof moved.rotation);
        if (!kn_normalize_rotation(moved.rotation)) return KN_ERROR_ARGUMENT;
    }
    memcpy(moved.position, position, sizeof moved.position);
    moved.held = true;
    body->pins[pin] = moved;
    body->anchors_are_stale = true;
    return KN_OK;
}

kn_status kn_body_release_pin(kn_world *world, kn_body_id id, uint32_t pin) {
    kn_body *body = kn_world_rouse(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (pin >= body->model->info.pin_count) return KN_ERROR_ARGUMENT;
    if (!body->model->data.pins.at[pin].is_releasable) return KN_ERROR_UNSUPPORTED;
    body->pins[pin].held = false;
    body->anchors_are_stale = true;
    return KN_OK;
}

kn_status kn_body_set_muscle_gain(kn_world *world, kn_body_id id, uint32_t muscle, float gain) {
    kn_body *body = kn_world_find(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (muscle >= body->model->info.muscle_count || !kn_within(gain, MAX_GAIN))
        return KN_ERROR_ARGUMENT;
    if (gain != body->muscles[muscle].gain) body->company.still_steps = 0;
    body->muscles[muscle].gain = gain;
    return KN_OK;
}

kn_status kn_body_set_muscle_tempo(kn_world *world, kn_body_id id, uint32_t muscle, float tempo) {
    kn_body *body = kn_world_find(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (muscle >= body->model->info.muscle_count || !kn_within(tempo, MAX_TEMPO))
        return KN_ERROR_ARGUMENT;
    if (tempo != body->muscles[muscle].tempo) body->company.still_steps = 0;
    body->muscles[muscle].tempo = tempo;
    return KN_OK;
}
