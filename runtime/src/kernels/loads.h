/* Loads from outside, on any material: gravity, the host's forces, and water. */
#ifndef KN_LOADS_H
#define KN_LOADS_H

#include "access.h"

/* A third of the area vectors of the boundary faces at each node. A fan walks round the node from
 * neighbour to neighbour; a link to the node itself adds nothing, so it parts and pads the walks.
 */
INLINE wide3 area_vector(const kn_body *body, cursor at, wide3 own) {
    const kn_model_data *data = &body->model->data;
    wide3 sum = zero3(), last = zero3();
    size_t end = data->fan_starts.at[at.block + 1];
    for (size_t row = data->fan_starts.at[at.block]; row < end; row++) {
        wide3 next = sub(gather(body->position, data->fans.at[row].link + at.lane).xyz, own);
        sum = add(sum, cross(last, next));
        last = next;
    }
    return scale(sum, splat(1.0f / 6));
}

/* Each side of a plate feels half of its drag, 1/2 density drag area speed^2, along the normal.
 * The new normal speed is the root of backward Euler's quadratic, so no drag can overshoot. */
INLINE wide3 after_drag(const kn_step *step, wide3 velocity, wide3 area, wide wet_over_mass) {
    const kn_stored_water *water = step->water;
    wide size = root(dot(area, area));
    wide3 normal = scale(area, 1.0f / higher(size, splat(TINY)));
    wide speed = dot(sub(velocity, splat3(water->flow)), normal);
    wide rate = step->seconds * water->density * water->drag * size * wet_over_mass;
    wide kept = 2.0f / (1.0f + root(1.0f + rate * absolute(speed)));
    return add_scaled(velocity, normal, speed * (kept - 1.0f));
}

INLINE wide3 after_water(const kn_step *step, cursor at, wide3 velocity, wide3 fall) {
    const kn_body *body = step->body;
    const kn_node_block *nodes = &body->model->data.nodes.at[at.block];
    wide3 place = load_quads(body->position, at).xyz;
    wide depth = (step->water_level - place.y) / higher(load1(nodes->thickness, at), splat(TINY));
    wide wet_over_mass = clamp(0.5f + depth, 0, 1) * load1(nodes->inverse_mass, at);
    wide buoyancy = step->water->density * load1(nodes->volume, at) * wet_over_mass;
    velocity = sub(velocity, scale(fall, buoyancy));
    const uint32_t *fan = &body->model->data.fan_starts.at[at.block];
    if (fan[0] == fan[1]) return velocity;
    return after_drag(step, velocity, area_vector(body, at, place), wet_over_mass);
}

static void apply_loads(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    wide3 fall = scale(splat3(step->gravity), splat(step->seconds));
    FOR_EACH_VECTOR(at, span) {
        wide3 velocity = add(load_quads(body->velocity, at).xyz, fall);
        if (body->is_forced) {
            wide inverse_mass = load1(body->model->data.nodes.at[at.block].inverse_mass, at);
            wide3 force = load_quads(body->force, at).xyz;
            velocity = add_scaled(velocity, force, step->seconds * inverse_mass);
            memset(&body->force[at.slot], 0, WIDE * sizeof(kn_quad));
        }
        if (step->water) velocity = after_water(step, at, velocity, fall);
        store_quads(body->velocity, at, velocity, splat(0));
    }
}

#endif
