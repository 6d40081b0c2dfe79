/* Muscles: each gives every region a stretch D diag(along, through, across) D^T, where each ratio
 * is graph(time - delay) ^ amplitude. The stretches of several muscles multiply. */
#ifndef KN_DIRECTION_KERNELS_MUSCLE_H
#define KN_DIRECTION_KERNELS_MUSCLE_H

#include "direction/kernels/gait.h"

#define LARGEST_LOG_RATIO 2.7725887f /* ln 16: no gain makes one muscle stretch further */

/* e^x to 1e-6, as the eighth power of a Taylor polynomial. Exactly 1 at 0. */
INLINE wide ratio_of(wide log_ratio) {
    wide x = 0.125f * clamp(log_ratio, -LARGEST_LOG_RATIO, LARGEST_LOG_RATIO);
    wide y = 1.0f / 120 + x * (1.0f / 720);
    y = 1.0f + x * (1.0f + x * (0.5f + x * (1.0f / 6 + x * (1.0f / 24 + x * y))));
    y = y * y;
    y = y * y;
    return y * y;
}

/* `cycle` is in [-1, 1]. The clamp keeps the look-up inside the graph whatever a blob holds. */
INLINE wide3 read_graph(const kn_stored_graph *graph, wide cycle) {
    wide wrapped = pick(less(cycle, splat(0)), cycle + 1.0f, cycle);
    wide place = clamp(wrapped * (float)KN_GRAPH_SAMPLES, 0, KN_GRAPH_SAMPLES - 1e-4f);
    uint32_t links[WIDE];
    wide fraction = place - truncate_to(links, place);
    for (size_t i = 0; i < WIDE; i++) links[i] *= sizeof(kn_quad);
    wide3 before = gather(graph->sample, links).xyz, after = gather(graph->sample + 1, links).xyz;
    return add_scaled(before, sub(after, before), fraction);
}

INLINE matrix muscle_stretch(const kn_body *body, uint32_t muscle, float cycle, cursor at) {
    const kn_muscle_block *fields = kn_model_muscle_block(body->model, muscle, (uint32_t)at.slot);
    const kn_muscle_state *state = &body->muscles[muscle];
    wide3 logs = read_graph(&body->model->data.graphs.at[muscle], cycle - load1(fields->delay, at));
    wide amplitude = load1(fields->amplitude, at);
    logs = add_scaled(scale(logs, state->effort * amplitude),
                      splat3((const float[]){1, -0.5f, -0.5f}), state->tone * amplitude);
    wide3 along = load3(fields->along, at), through = load3(fields->through, at);
    wide across = ratio_of(logs.z);
    symmetric stretch = diagonal(across);
    stretch = add_square(stretch, scale(along, ratio_of(logs.x) - across), along);
    stretch = add_square(stretch, scale(through, ratio_of(logs.y) - across), through);
    return expand(stretch);
}

static void flex(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    bool has_strains = body->gait && !kn_gait_works_muscles(body);
    if (has_strains) flex_by_gait(step, span);
    for (uint32_t muscle = 0; muscle < body->model->info.muscle_count; muscle++) {
        const kn_muscle_state *state = &body->muscles[muscle];
        double elapsed = body->seconds * step->substep / step->substep_count;
        float cycle = (float)kn_fraction(
            state->cycle + elapsed / body->model->data.muscles.at[muscle].period * state->tempo);
        FOR_EACH_VECTOR(at, span) {
            matrix stretch = muscle_stretch(body, muscle, cycle, at);
            if (muscle > 0 || has_strains)
                stretch = multiply(stretch, load_matrix(body->stretch, at));
            store_matrix(body->stretch, at, stretch);
        }
    }
}

#endif
