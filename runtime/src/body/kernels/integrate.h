/* The end of a material's kernel for an explicit substep: from internal forces to velocities. */
#ifndef KN_BODY_KERNELS_INTEGRATE_H
#define KN_BODY_KERNELS_INTEGRATE_H

#include "body/kernels/regions.h"

/* Sets the nodes' velocities. Those that are pinned go straight to where the step will leave them.
 */
INLINE void store_velocity(const kn_step *step, cursor at, wide4 node, wide3 velocity) {
    const kn_body *body = step->body;
    wide inverse_mass = load1(body->model->data.nodes.at[at.block].inverse_mass, at);
    if (body->is_pinned && !body->frame) {
        wide4 anchor = load_quads(body->anchor, at);
        wide_mask is_held = less(splat(0), anchor.w);
        float left = step->seconds * (float)(step->substep_count - step->substep);
        wide3 carried = pick3(is_held, scale(sub(anchor.xyz, node.xyz), splat(1 / left)), velocity);
        store_quads(body->pin_reaction, at,
                    add(load_quads(body->pin_reaction, at).xyz, sub(velocity, carried)), splat(0));
        velocity = carried;
        inverse_mass = pick(is_held, splat(0), inverse_mass);
    }
    store_quads(body->velocity, at, pick3(less(splat(0), node.w), velocity, zero3()), inverse_mass);
}

/* A viscous arm pushes by how far a force has run ahead of its own recent past. That past turns
 * with the body, so flight and spin are spared. */
INLINE wide3 with_viscosity(const kn_step *step, cursor at, wide3 acceleration) {
    matrix turn = splat_axes(step->turn);
    wide3 sum = acceleration;
    for (uint32_t arm = 0; arm < step->body->model->arm_count; arm++) {
        kn_vector_block *relaxed =
            step->body->relaxed + (size_t)arm * step->body->model->block_count;
        wide3 past = apply(turn, load_vectors(relaxed, at)), lead = sub(acceleration, past);
        store_vectors(relaxed, at, add_scaled(past, lead, splat(step->fading[arm])));
        sum = add_scaled(sum, lead, splat(step->viscous_gain[arm]));
    }
    return sum;
}

/* Symplectic Euler. `acceleration` is that of internal forces. */
INLINE void integrate(const kn_step *step, kn_span span, cursor at, wide4 node, wide3 velocity,
                      wide3 acceleration) {
    const kn_body *body = step->body;
    if (step->is_viscous) acceleration = with_viscosity(step, at, acceleration);
    wide3 change = scale(acceleration, splat(step->seconds * step->retention));

    if (step->keeps_spin) {
        wide3 arm = sub(node.xyz, splat_vec(step->pivot));
        sum_by_mass(body, span, KN_SUM_TORQUE, at, cross(arm, change));
        sum_by_mass(body, span, KN_SUM_ANGULAR, at, cross(arm, velocity));
        sum_by_mass(body, span, KN_SUM_VELOCITY, at, velocity);
        sum_second_moments(body, span, at, arm);
        change = add(change, cross(splat_vec(step->untwist), arm));
    }
    sum_by_mass(body, span, KN_SUM_DRIFT, at, change);
    store_velocity(
        step, at, node,
        add_scaled(change, add(velocity, splat_vec(step->fall)), splat(step->retention)));
}

#endif
