/* Changes of velocity and of place that are the same on any material. */
#ifndef KN_BODY_KERNELS_MOTION_H
#define KN_BODY_KERNELS_MOTION_H

#include "body/frame.h"
#include "body/kernels/integrate.h"
#include "body/kernels/loads.h"

static void apply_loads(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    wide3 weight = scale(splat3(step->gravity), splat(step->seconds));
    FOR_EACH_VECTOR(at, span) {
        wide3 before = load_quads(body->velocity, at).xyz;
        wide3 velocity = after_host_forces(step, at, add(before, splat_vec(step->fall)));
        if (step->water || step->wind) velocity = after_fluids(step, at, before, velocity, weight);
        store_velocity(step, at, load_quads(body->position, at), velocity);
    }
}

static void blend_rigid(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at), own = load_quads(body->velocity, at);
        wide3 rigid = add(splat3(step->velocity),
                          cross(splat3(step->spin), sub(node.xyz, splat3(step->center))));
        wide3 velocity = pick3(less(splat(0), node.w),
                               add_scaled(rigid, own.xyz, splat(step->retention)), zero3());
        store_quads(body->velocity, at, velocity, own.w);
        if (step->backdating > 0)
            store_quads(body->position, at,
                        add_scaled(node.xyz, sub(velocity, own.xyz), splat(step->backdating)),
                        node.w);
    }
}

/* Quad by quad, with no regard for lanes. */
static void move(const kn_step *step, kn_span span) {
    const float h = step->seconds,
                factors[KN_BLOCK] = {h, h, h, 0, h, h, h, 0, h, h, h, 0, h, h, h, 0};
    float *places = (float *)step->body->position;
    const float *velocity = (const float *)step->body->velocity;
    for (size_t i = (size_t)4 * span.first; i < (size_t)4 * span.end; i += WIDE)
        store(places + i, load(places + i) + load(velocity + i) * load(factors + i % 4));
}

/* Puts the nodes where the frame has carried them, and turns their regions. */
static void leave_frame(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_frame *f = body->frame;
    matrix axes = splat_axes(f->axes);
    wide3 axis = splat3(f->rotation);
    wide cosine = splat(f->rotation[3]);
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at), own = load_rotation(body->rotations, at);
        wide_mask live = less(splat(0), node.w);
        wide3 within = load_quads(body->velocity, at).xyz;
        wide3 arm = apply(
            axes, add_scaled(sub(node.xyz, splat_vec(f->center)), within, splat(step->seconds)));
        wide3 velocity =
            add(apply(axes, within), add(splat_vec(f->velocity), cross(splat_vec(f->spin), arm)));
        store_quads(body->position, at,
                    pick3(live, add(splat_vec(kn_add(f->center, f->shift)), arm), zero3()), node.w);
        store_quads(body->velocity, at, pick3(live, velocity, zero3()), splat(0));
        store_rotation(
            body->rotations, at,
            (wide4){add(add_scaled(scale(own.xyz, cosine), axis, own.w), cross(axis, own.xyz)),
                    cosine * own.w - dot(axis, own.xyz)});
    }
}

static void recenter(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at);
        if (body->is_pinned && !body->frame) {
            wide4 anchor = load_quads(body->anchor, at);
            node.xyz = pick3(less(splat(0), anchor.w), anchor.xyz, node.xyz);
        }
        wide3 place = pick3(less(splat(0), node.w), sub(node.xyz, splat_vec(step->shift)), zero3());
        sum_by_mass(body, span, KN_SUM_PLACE, at, place);
        store_quads(body->position, at, place, node.w);
    }
}

static void spread_shapes(const kn_body *body, const kn_vector_block *shapes, size_t stored_count,
                          const float *factors) {
    size_t count = body->frame->mode_count;
    FOR_EACH_VECTOR(at, every_slot(body)) {
        matrix rotation = rotation_matrix(load_rotation(body->rotations, at));
        for (size_t mode = 0; mode < count; mode++) {
            wide3 shape = apply(rotation, load3(shapes[at.block * stored_count + mode].xyz, at));
            store_each(body->frame->shapes + at.slot * count + mode, count,
                       (wide4){scale(shape, splat(factors[mode])), splat(0)});
        }
    }
}

#endif
