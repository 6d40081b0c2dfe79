/* Loads from outside, on any material: gravity, the host's forces, water and wind. */
#ifndef KN_BODY_KERNELS_LOADS_H
#define KN_BODY_KERNELS_LOADS_H

#include "body/kernels/regions.h"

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
INLINE wide3 after_drag(wide3 velocity, wide3 flow, wide3 area, float drag, wide share_over_mass) {
    wide size = root(dot(area, area));
    wide3 normal = scale(area, 1.0f / higher(size, splat(TINY)));
    wide speed = dot(sub(velocity, flow), normal);
    wide rate = drag * size * share_over_mass;
    wide kept = 2.0f / (1.0f + root(1.0f + rate * absolute(speed)));
    return add_scaled(velocity, normal, speed * (kept - 1.0f));
}

/* Two parabolas that stand in for sin(2 pi cycles). */
INLINE wide wave_at(wide cycles) {
    const float rounder = 0x1.8p23f; /* adding this leaves no room for a fraction */
    wide rest = cycles - ((cycles + rounder) - rounder);
    return 8.0f * rest * (1.0f - 2.0f * absolute(rest));
}

INLINE wide3 wind_at(const kn_step *step, const kn_stored_wind *wind, wide3 place) {
    wide3 flow = splat3(wind->velocity);
    for (int i = 0; i < KN_GUSTS; i++) {
        const kn_stored_gust *gust = &wind->gusts[i];
        flow = add_scaled(flow, splat3(gust->sway),
                          wave_at(dot(place, splat3(gust->number)) + step->gust_phases[i]));
    }
    return flow;
}

/* A node's volume lies round it, or on the boundary in a layer behind it. */
INLINE wide wet_share(const kn_node_block *nodes, cursor at, wide depth, wide3 area) {
    wide size = root(dot(area, area)) + TINY, up = area.y / size,
         thickness = load1(nodes->thickness, at);
    wide layer = lower(load1(nodes->volume, at) / size, thickness);
    wide height = thickness + (layer - thickness) * absolute(up);
    return clamp(0.5f + (depth + 0.5f * layer * up) / higher(height, splat(TINY)), 0, 1);
}

/* `velocity` has this substep's other loads in it, and `before` has not. On a body with a frame,
 * internal forces have yet to answer those loads. Drag must not take them for motion, or it would
 * row the body along. */
INLINE wide3 after_fluids(const kn_step *step, cursor at, wide3 before, wide3 velocity,
                          wide3 fall) {
    const kn_body *body = step->body;
    const kn_stored_water *water = step->water;
    const kn_node_block *nodes = &body->model->data.nodes.at[at.block];
    wide3 place = load_quads(body->position, at).xyz;
    wide inverse_mass = load1(nodes->inverse_mass, at), wet_over_mass = splat(0);
    const uint32_t *fan = &body->model->data.fan_starts.at[at.block];
    wide3 area = area_vector(body, at, place);
    if (water) {
        wet_over_mass = wet_share(nodes, at, step->water_level - place.y, area) * inverse_mass;
        velocity =
            sub(velocity, scale(fall, water->density * load1(nodes->volume, at) * wet_over_mass));
    }
    if (fan[0] == fan[1]) return velocity;
    wide3 loads = body->frame ? sub(velocity, before) : zero3();
    velocity = sub(velocity, loads);
    if (water)
        velocity = after_drag(velocity, splat3(water->flow), area,
                              step->seconds * water->density * water->drag, wet_over_mass);
    if (step->wind)
        velocity = after_drag(velocity, wind_at(step, step->wind, place), area,
                              step->seconds * step->wind->drag, inverse_mass - wet_over_mass);
    return add(velocity, loads);
}

INLINE wide3 after_host_forces(const kn_step *step, cursor at, wide3 velocity) {
    const kn_body *body = step->body;
    if (!body->is_forced) return velocity;
    wide inverse_mass = load1(body->model->data.nodes.at[at.block].inverse_mass, at);
    return add_scaled(velocity, load_quads(body->force, at).xyz, step->seconds * inverse_mass);
}

#endif
