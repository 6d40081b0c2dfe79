/* From nodes to modes, and back. */
#ifndef KN_MODAL_KERNELS_SUPERPOSITION_H
#define KN_MODAL_KERNELS_SUPERPOSITION_H

#include "body/kernels/loads.h"
#include "material/modal/modal.h"

INLINE matrix modal_frame(const kn_body *body) {
    return rotation_matrix(
        (wide4){splat3(kn_modal_of(body)->rotation), splat(kn_modal_of(body)->rotation[3])});
}

/* All but gravity, as changes of velocity over the step, by shares of the mass. */
static void project_loads(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    size_t count = data->modes.count;
    kn_lanes *sums = kn_modal_of(body)->load_sums + span.first / KN_CHUNK * count;
    memset(sums, 0, count * sizeof *sums);
    matrix back = transpose(modal_frame(body));
    FOR_EACH_VECTOR(at, span) {
        wide3 kick = after_host_forces(step, at, zero3());
        if (step->water || step->wind) {
            wide3 velocity = load_quads(body->velocity, at).xyz,
                  fall = scale(splat3(step->gravity), splat(step->seconds));
            kick = add(kick, sub(after_fluids(step, at, velocity, velocity, fall), velocity));
        }
        sum_by_mass(body, span, KN_SUM_VELOCITY, at, kick);
        sum_by_mass(body, span, KN_SUM_ANGULAR, at,
                    cross(load_quads(body->position, at).xyz, kick));

        kick = scale(apply(back, kick), load1(data->nodes.at[at.block].mass_share, at));
        const kn_vector_block *shapes = data->mode_shapes.at + at.block * count;
        for (size_t mode = 0; mode < count; mode++)
            store(sums[mode] + at.lane,
                  load1(sums[mode], at) + dot(kick, load3(shapes[mode].xyz, at)));
    }
}

/* Choi and Ko, "Modal Warping": a move that was made while the node turned steadily by `rotation`,
 * which counts for at most half a revolution. The factors are (1 - cos t) / t^2 and (t - sin t) /
 * t^3. */
INLINE wide3 warp(wide3 move, wide3 rotation) {
    const float widest = 9.87f;
    rotation = scale(rotation, root(widest / higher(dot(rotation, rotation), splat(widest))));
    wide square = dot(rotation, rotation), first = splat(1), second = splat(1);
    UNROLLED for (int n = 14; n > 2; n -= 2) {
        first = 1.0f - first * square * (1.0f / (float)(n * (n - 1)));
        second = 1.0f - second * square * (1.0f / (float)(n * (n + 1)));
    }
    wide3 across = cross(rotation, move);
    return add_scaled(add_scaled(move, across, 0.5f * first), cross(rotation, across),
                      (1.0f / 6) * second);
}

static void superpose(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_mode_weight *weights = kn_modal_of(body)->weights;
    size_t count = data->modes.count;
    matrix frame = modal_frame(body);
    FOR_EACH_VECTOR(at, span) {
        wide3 move = zero3(), rate = zero3(), rotation = zero3();
        for (size_t mode = 0; mode < count; mode++) {
            wide3 shape = load3(data->mode_shapes.at[at.block * count + mode].xyz, at);
            move = add_scaled(move, shape, splat(weights[mode].amount));
            rate = add_scaled(rate, shape, splat(weights[mode].rate));
        }
        if (data->mode_rotations.count) {
            for (size_t mode = 0; mode < count; mode++)
                rotation = add_scaled(
                    rotation, load3(data->mode_rotations.at[at.block * count + mode].xyz, at),
                    splat(weights[mode].amount));
            move = warp(move, rotation);
            rate = warp(rate, rotation);
        }
        wide3 place = apply(frame, add(load3(data->nodes.at[at.block].rest, at), move));
        wide3 rigid = add(splat3(step->velocity), cross(splat3(step->spin), place));
        sum_by_mass(body, span, KN_SUM_PLACE, at, place);
        store_quads(body->position, at, place, load1(data->regions.at[at.block].weight, at));
        store_quads(body->velocity, at, add(rigid, apply(frame, rate)), splat(0));
    }
}

#endif
