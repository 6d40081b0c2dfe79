/* Holds each node of a rigged body to its skinned place, by a damped spring of its own rate. */
#ifndef KN_DIRECTION_KERNELS_FLESH_H
#define KN_DIRECTION_KERNELS_FLESH_H

#include "body/kernels/regions.h"
#include "body/rig.h"

/* Of critical damping: a wobble loses seven tenths of its height in each swing, and is seen thrice.
 */
#define FLESH_DAMPING 0.18f

/* The spring stiffens without bound towards its reach, as tissue does, up to this many times. */
#define MOST_STIFFENING 100

/* How many times as heavy a spring and its damper make a node seem within a substep. `phase` is the
 * rate times the substep. A slow spring is explicit, and a quick one takes a backward step. */
INLINE wide heaviness(wide phase) {
    return 1.0f + phase * higher(phase, splat(2 * FLESH_DAMPING));
}

static void hold_flesh(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    wide h = splat(step->seconds), steps_a_second = splat((float)(1 / body->rig->seconds));
    FOR_EACH_VECTOR(at, span) {
        const kn_follow_block *follow = &body->model->data.follow.at[at.block];
        wide4 node = load_quads(body->position, at), own = load_quads(body->velocity, at);
        wide3 carried =
                  scale(sub(load_vectors(body->rig->to, at), load_vectors(body->rig->from, at)),
                        steps_a_second),
              departure =
                  add_scaled(sub(node.xyz, load_quads(body->keys.pose, at).xyz), carried, h),
              move = scale(sub(own.xyz, carried), h);
        wide rate = load1(follow->rate, at), reach = load1(follow->reach, at),
             slack = higher(1.0f - dot(departure, departure) / (reach * reach + TINY),
                            splat(1.0f / MOST_STIFFENING)),
             phase = rate * h / root(slack);
        wide3 next = add_scaled(departure, sub(move, scale(departure, phase * phase)),
                                1.0f / heaviness(phase));
        next = scale(next, lower(reach / root(dot(next, next) + TINY), splat(1)));
        wide3 velocity = add_scaled(carried, sub(next, departure), 1.0f / h);
        store_quads(body->velocity, at, pick3(less(splat(0), own.w), velocity, own.xyz),
                    pick(less(rate, splat(KN_RIGID_RATE)), own.w / heaviness(rate * h), splat(0)));
    }
}

/* Contact has had its say, but the animation has the last word: flesh that snags goes through. */
static void restrain_flesh(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    wide h = splat(step->seconds);
    FOR_EACH_VECTOR(at, span) {
        wide4 own = load_quads(body->velocity, at);
        wide3 departure =
            add_scaled(sub(load_quads(body->position, at).xyz, load_quads(body->keys.pose, at).xyz),
                       own.xyz, h);
        wide reach = load1(body->model->data.follow.at[at.block].reach, at),
             excess = 1.0f - lower(reach / root(dot(departure, departure) + TINY), splat(1));
        store_quads(body->velocity, at,
                    add_scaled(own.xyz, departure,
                               pick(less(splat(0), own.w), (0.0f - excess) / h, splat(0))),
                    own.w);
    }
}

#endif
