/* Keyframes: the rest shape as it is now, after Kondo, Kanai and Anjyo, "Elastic Body Animation
 * Using Physics-Oriented Interpolation". */
#ifndef KN_KEYFRAMES_H
#define KN_KEYFRAMES_H

#include "access.h"
#include "rotation.h"

static void blend_pose(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide3 from = load_vectors(step->pose.from, at), to = load_vectors(step->pose.to, at);
        store_quads(body->keys.pose, at, add_scaled(from, sub(to, from), splat(step->pose.share)),
                    load1(body->model->data.regions.at[at.block].weight, at));
    }
}

/* A stretch cannot hold a bend within a region, so the soft material matches the pose itself. Each
 * region is turned back to the baked frame, in which its muscles and its grip are given. */
static void pose_regions(const kn_step *step, kn_span span) {
    const kn_model_data *data = &step->body->model->data;
    const kn_key_state *keys = &step->body->keys;
    FOR_EACH_VECTOR(at, span) {
        affine posed = measure_region(data, data->ring_offsets.at, keys->pose, at);
        wide_mask live = less(splat(0), load1(data->regions.at[at.block].weight, at));
        wide4 turn = nearest_rotation(posed.linear, load_turn(keys->turns, at), live);
        store_turn(keys->turns, at, turn);
        store_vectors(keys->centers, at, posed.shift);

        matrix back = transpose(rotation_matrix(turn));
        size_t first = data->ring_starts.at[at.block], end = data->ring_starts.at[at.block + 1];
        wide spread = splat(TINY);
        for (size_t row = first; row < end; row++) {
            wide4 node = gather(keys->pose, data->rings.at[row].link + at.lane);
            wide3 offset = apply(back, sub(node.xyz, posed.shift));
            spread = spread + node.w * dot(offset, offset);
            store3(keys->offsets[row].xyz, at, offset);
        }
        wide unit = pick(live, 3.0f / spread, splat(0));
        for (size_t row = first; row < end; row++)
            store3(keys->offsets[row].xyz, at, scale(load3(keys->offsets[row].xyz, at), unit));
    }
}

/* For one matrix, from a guess. */
static void fit_rotation(const kn_vec moment[3], float turn[4]) {
    matrix a = {splat_vec(moment[0]), splat_vec(moment[1]), splat_vec(moment[2])};
    wide unit = 1.0f / root(dot(a.x, a.x) + dot(a.y, a.y) + dot(a.z, a.z) + TINY);
    a = (matrix){scale(a.x, unit), scale(a.y, unit), scale(a.z, unit)};
    wide4 q = {splat3(turn), splat(turn[3])};
    for (int round = 0; round < 2; round++) q = nearest_rotation(a, q, less(splat(0), splat(1)));
    kn_quad lanes[WIDE];
    store_each(lanes, 1, q);
    memcpy(turn, lanes, sizeof *lanes);
}

#endif
