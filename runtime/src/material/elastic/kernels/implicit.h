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
                      scale(load_quads(body->velocity, at).xyz, splat(kn_solved_seconds(body))));
}

/* The first guess leaves out the loads: a stiff body hardly gives way to them. */
static void aim(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_implicit *solver = kn_implicit_of(body);
    float inertia = body->model->data.elastic.at->inertia, share = kn_share_taken(step);
    wide seconds = splat(kn_solved_seconds(body) / inertia);
    FOR_EACH_VECTOR(at, span) {
        wide3 held =
            body->is_pinned
                ? scale(sub(load_quads(body->anchor, at).xyz, load_quads(body->position, at).xyz),
                        splat(1 / (share * (float)(step->substep_count - step->substep))))
                : zero3();
        wide3 coasting = load_vectors(solver->guess, at),
              guess = pick3(less(splat(0), mass_at(body, at)), coasting, held),
              inertial = scale(load_quads(body->velocity, at).xyz, seconds);
        if (share != 1) /* the loads have acted for only that share */
            inertial = add_scaled(inertial, sub(inertial, scale(coasting, splat(1 / inertia))),
                                  splat(1 / share - 1));
        store_vectors(solver->inertial, at, inertial);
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
        store_quads(
            body->velocity, at,
            scale(load_vectors(kn_implicit_of(body)->move, at), splat(1 / kn_solved_seconds(body))),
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

/* Before the frame is left: what a node's velocity is to be, less the rate at which it moves. */
static void hold_back(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    kn_vectors guess = kn_implicit_of(body)->guess;
    FOR_EACH_VECTOR(at, span) {
        wide3 before = scale(load_vectors(guess, at), splat(1 / kn_solved_seconds(body)));
        store_vectors(guess, at,
                      scale(sub(before, load_quads(body->velocity, at).xyz),
                            splat(1 - kn_share_taken(step))));
    }
}

/* And after. */
static void follow_frame(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_implicit *solver = kn_implicit_of(body);
    matrix axes = splat_axes(body->frame->axes);
    FOR_EACH_VECTOR(at, span) {
        if (kn_share_taken(step) != 1)
            store_quads(body->velocity, at,
                        add(load_quads(body->velocity, at).xyz,
                            apply(axes, load_vectors(solver->guess, at))),
                        splat(0));
        if (body->relaxed)
            store_vectors(body->relaxed, at, apply(axes, load_vectors(body->relaxed, at)));
        if (solver->is_supported)
            store_vectors(solver->support, at, apply(axes, load_vectors(solver->support, at)));
    }
}

#endif
