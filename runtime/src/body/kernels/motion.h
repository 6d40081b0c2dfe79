/* The end of a step, on any material: the ground and the pins have their say, and nodes move. */
#ifndef KN_BODY_KERNELS_MOTION_H
#define KN_BODY_KERNELS_MOTION_H

#include "body/kernels/loads.h"

/* Friction on two axes that lie in the ground, as multiples of the ground's own. */
typedef struct tread {
    wide x, z; /* the first axis; the second is (-z, x) */
    wide along, across;
} tread;

INLINE tread tread_at(const kn_body *body, cursor at, wide3 velocity) {
    const kn_model_data *data = &body->model->data;
    if (!data->grip.count) return (tread){splat(1), splat(0), splat(1), splat(1)};
    const kn_stored_grip *grip = data->grip.at;
    wide3 forward = apply(rotation_matrix(load_rotation(body->rotations, at)),
                          load3(data->grip_directions.at[at.block].xyz, at));
    wide length = root(forward.x * forward.x + forward.z * forward.z);
    wide_mask lies_flat = less(splat(1e-3f), length); /* else every way is sideways */
    wide x = pick(lies_flat, forward.x / length, splat(1));
    wide z = pick(lies_flat, forward.z / length, splat(0));
    wide along = pick(less(velocity.x * x + velocity.z * z, splat(0)), splat(grip->backward),
                      splat(grip->forward));
    return (tread){x, z, pick(lies_flat, along, splat(grip->sideways)), splat(grip->sideways)};
}

/* Coulomb friction, under the ground's `push` in m/s. A node sticks if static friction can stop
 * it within this step. Otherwise each axis resists its own share of the sliding. */
INLINE wide3 after_friction(const kn_stored_ground *ground, tread t, wide3 velocity, wide push) {
    wide along = velocity.x * t.x + velocity.z * t.z, across = velocity.z * t.x - velocity.x * t.z;
    wide need_along = along / higher(t.along, splat(1e-9f));
    wide need_across = across / higher(t.across, splat(1e-9f));
    wide hold = ground->static_friction * push;
    wide_mask sticks = less(need_along * need_along + need_across * need_across, hold * hold);
    wide loss = ground->sliding_friction * push / root(along * along + across * across + TINY);
    along = along * pick(sticks, splat(1), lower(loss * t.along, splat(1)));
    across = across * pick(sticks, splat(1), lower(loss * t.across, splat(1)));
    return (wide3){velocity.x - (along * t.x - across * t.z), velocity.y,
                   velocity.z - (along * t.z + across * t.x)};
}

INLINE wide3 after_ground(const kn_step *step, kn_span span, cursor at, wide4 node,
                          wide3 velocity) {
    wide skin = load1(step->body->model->data.nodes.at[at.block].skin, at);
    wide landing = (step->ground_height + skin - node.xyz.y) * (1 / step->seconds);
    wide slowest = lower(landing, splat(KN_FASTEST_RISE));
    wide_mask touches = less(velocity.y, slowest);
    if (!any(touches)) return velocity;

    wide3 held = after_friction(step->ground, tread_at(step->body, at, velocity), velocity,
                                slowest - velocity.y);
    held.y = slowest;
    wide3 kick = pick3(touches, sub(held, velocity), zero3());
    sum_by_mass(step->body, span, KN_SUM_VELOCITY, at, kick);
    sum_by_mass(step->body, span, KN_SUM_ANGULAR, at, cross(node.xyz, kick));
    return pick3(touches, held, velocity);
}

static void advance(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at);
        wide3 velocity = sub(load_quads(body->velocity, at).xyz, splat3(step->drift));
        if (step->ground) velocity = after_ground(step, span, at, node, velocity);
        wide3 place = add_scaled(node.xyz, velocity, splat(step->seconds));
        if (body->is_pinned) {
            wide4 anchor = load_quads(body->anchor, at);
            wide_mask held = less(splat(0), anchor.w);
            wide3 carried = scale(sub(anchor.xyz, node.xyz), splat(1 / step->seconds));
            velocity = pick3(held, carried, velocity);
            place = pick3(held, anchor.xyz, place);
        }
        wide_mask live = less(splat(0), node.w); /* spare slots stay at zero */
        place = pick3(live, sub(place, splat3(step->shift)), zero3());
        sum_by_mass(body, span, KN_SUM_PLACE, at, place);
        store_quads(body->position, at, place, node.w);
        store_quads(body->velocity, at, pick3(live, velocity, zero3()), splat(0));
    }
}

static void apply_loads(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    wide3 fall = scale(splat3(step->gravity), splat(step->seconds));
    FOR_EACH_VECTOR(at, span) {
        wide3 velocity = after_host_forces(step, at, add(load_quads(body->velocity, at).xyz, fall));
        if (step->water || step->wind) velocity = after_fluids(step, at, velocity, fall);
        store_quads(body->velocity, at, velocity, splat(0));
    }
}

#endif
