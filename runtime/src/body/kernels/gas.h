/* A gas on its walls. */
#ifndef BODY_KERNELS_GAS_H
#define BODY_KERNELS_GAS_H

#include "body/kernels/integrate.h"
#include "body/kernels/loads.h"

/* Pa by which the gas outweighs what it displaces, up to a constant. Its sum over the walls is the
 * buoyancy. */
INLINE wide head_of_gas(const kn_step *step, wide3 place) {
    wide head = dot(place, splat3(step->gravity)) * -step->body->model->data.gas.at->lightness;
    if (!step->water) return head;
    return head + higher(step->water_level - place.y, splat(0)) *
                      (step->water->density * step->gravity[1]);
}

/* Adds the buoyancy, and leaves in `goal` the m/s that a pascal adds. Sums the volume, its rate,
 * and its second derivative for each pascal. */
static void measure_gas(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    kn_lanes *sums = span.sums->of[KN_SUM_RESIDUAL].xyz;
    FOR_EACH_VECTOR(at, span) {
        wide3 place = load_quads(body->position, at).xyz,
              area = scale(area_vector(body, at, place),
                           load1(body->model->data.gas_walls.at[at.block].weight, at));
        wide4 velocity = load_quads(body->velocity, at);
        wide3 push = scale(area, velocity.w * step->seconds);
        velocity.xyz = add_scaled(velocity.xyz, push, head_of_gas(step, place));
        store_quads(body->velocity, at, velocity.xyz, velocity.w);
        store_quads(body->goal, at, push, splat(0));
        store3(sums, at,
               add(load3(sums, at), (wide3){dot(place, area) * (1.0f / 3), dot(velocity.xyz, area),
                                            dot(area, area) * velocity.w}));
    }
}

static void press_gas(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    for (uint32_t slot = span.first; slot < span.end; slot++)
        body->velocity[slot] = kn_add_quad(body->velocity[slot], &body->goal[slot], step->pressure);
}

#endif
