/* The nodes' side of an implicit substep. */
#ifndef KN_ELASTIC_KERNELS_IMPLICIT_H
#define KN_ELASTIC_KERNELS_IMPLICIT_H

#include "material/elastic/kernels/forces.h"

INLINE wide mass_at(const kn_body *body, cursor at) {
    return load1(body->model->data.elastic_nodes.at[at.block].mass, at);
}

static void coast(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        store_vectors(kn_implicit_of(body)->guess, at,
                      scale(load_quads(body->velocity, at).xyz, splat(step->seconds)));
}

/* The first guess leaves out the loads: a stiff body hardly gives way to them. */
static void aim(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_implicit *solver = kn_implicit_of(body);
    wide seconds = splat(step->seconds / body->model->data.elastic.at->inertia);
    FOR_EACH_VECTOR(at, span) {
        wide3 held =
            body->is_pinned
                ? scale(sub(load_quads(body->anchor, at).xyz, load_quads(body->position, at).xyz),
                        splat(1 / (float)(step->substep_count - step->substep)))
                : zero3();
        wide3 guess =
            pick3(less(splat(0), mass_at(body, at)), load_vectors(solver->guess, at), held);
        store_vectors(solver->inertial, at, scale(load_quads(body->velocity, at).xyz, seconds));
        store_vectors(solver->guess, at, guess);
        store_vectors(solver->move, at, guess);
    }
}

/* Nodes that are left out of the factor still go with their pins. */
static void halt(const kn_body *body) {
    kn_vectors move = kn_implicit_of(body)->move;
    FOR_EACH_VECTOR(at, every_slot(body))
        store_vectors(move, at,
                      pick3(less(splat(0), mass_at(body, at)), zero3(), load_vectors(move, at)));
}

static void take_move(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        store_quads(body->velocity, at,
                    scale(load_vectors(kn_implicit_of(body)->move, at), splat(1 / step->seconds)),
                    splat(0));
}

static void try_move(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at);
        store_quads(body->goal, at, add(node.xyz, load_vectors(kn_implicit_of(body)->move, at)),
                    node.w);
    }
}

static void measure_arms(const kn_step *step, kn_span span) {
    FOR_EACH_VECTOR(at, span)
        store_vectors(
            kn_implicit_of(step->body)->arms, at,
            sub(load_quads(step->body->position, at).xyz, splat_vec(step->body->frame->center)));
}

static void balance(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_implicit *solver = kn_implicit_of(body);
    float viscous = 1 + body->model->data.elastic.at->viscosity;
    FOR_EACH_VECTOR(at, span) {
        wide mass = mass_at(body, at),
             inverse_diagonal =
                 load1(body->model->data.elastic_nodes.at[at.block].inverse_diagonal, at);
        wide3 lag = sub(load_vectors(solver->move, at), load_vectors(solver->inertial, at));
        wide4 elastic = sum_star(body, at);
        wide3 gradient = pick3(less(splat(0), mass),
                               add_scaled(scale(elastic.xyz, splat(viscous)), lag, mass), zero3());
        if (body->relaxed) store_vectors(body->relaxed, at, elastic.xyz);
        store_vectors(solver->gradient, at, gradient);
        add_to_lanes(span.sums->of[KN_SUM_RESIDUAL].xyz[0], at,
                     inverse_diagonal * dot(gradient, gradient));
        add_to_lanes(span.sums->of[KN_SUM_RESIDUAL].xyz[1], at,
                     viscous * elastic.w + 0.5f * mass * dot(lag, lag));
    }
}

/* Puts the nodes where the frame has carried them, and turns all that turns with them. */
static void leave_frame(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_frame *f = body->frame;
    const kn_implicit *solver = kn_implicit_of(body);
    matrix axes = {splat_vec(f->axes[0]), splat_vec(f->axes[1]), splat_vec(f->axes[2])};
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
        if (body->relaxed)
            store_vectors(body->relaxed, at, apply(axes, load_vectors(body->relaxed, at)));
        if (solver->is_supported)
            store_vectors(solver->support, at, apply(axes, load_vectors(solver->support, at)));
    }
}

#endif
