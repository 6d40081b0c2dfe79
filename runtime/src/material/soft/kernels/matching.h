/* The soft material: shape matching on one region a node, after Ijiri, Takayama, Yokota and
 * Igarashi, "A Method for Rig-less Character Animation".
 *
 * `match` fits each region's stretched rest shape to the body, and leaves the fit as an affine map
 * in the region's row. A node's goal is the mean of those maps at its rest place; since the maps
 * are affine, the rows are summed first and applied once.
 */
#ifndef KN_SOFT_KERNELS_MATCHING_H
#define KN_SOFT_KERNELS_MATCHING_H

#include "body/kernels/integrate.h"

#include "simd/rotation.h"

static void match(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_key_state *keys = &body->keys;
    const kn_vector_block *offsets = keys->pose ? keys->offsets : data->ring_offsets.at;
    FOR_EACH_VECTOR(at, span) {
        const kn_region_block *region = &data->regions.at[at.block];
        affine now = measure_region(data, offsets, step->matched, at);
        matrix moment = multiply(now.linear, transpose(load_matrix(body->stretch, at)));
        wide_mask live = less(splat(0), load1(region->weight, at));
        wide4 rotation = nearest_rotation(moment, load_rotation(body->rotations, at), live);
        store_rotation(body->rotations, at, rotation);
        matrix fit = multiply(rotation_matrix(rotation), load_matrix(body->stretch, at));
        if (keys->pose)
            fit = multiply(fit, transpose(rotation_matrix(load_rotation(keys->rotations, at))));
        wide3 center = keys->pose ? load_vectors(keys->centers, at) : load3(region->center, at);
        wide3 shift = sub(now.shift, apply(fit, center));
        store_affine(&body->rows[at.slot], (affine){fit, shift});
    }
}

INLINE wide3 goal_at(const kn_body *body, cursor at) {
    const kn_model_data *data = &body->model->data;
    _Alignas(KN_CACHE_LINE) kn_row sums[WIDE];
    sum_regions(body, at, 3, sums);
    affine sum = load_affine(sums);
    wide3 rest = body->keys.pose ? load_quads(body->keys.pose, at).xyz
                                 : load3(data->nodes.at[at.block].rest, at);
    wide3 goal = add(apply(sum.linear, rest), sum.shift);
    return scale(goal, load1(data->regions.at[at.block].inverse_size, at));
}

/* 1/s: the speed that a metre from the goal adds in a substep. In the paper it is 1 / h. */
INLINE float rate_of(const kn_step *step) {
    const kn_stored_stepping *baked = &step->body->model->stepping;
    float fineness =
        (float)baked->substeps / (float)step->substep_count * (float)kn_workload(step->body);
    float traded = step->may_touch ? step->body->model->touching_stiffness : 1;
    return traded * baked->stiffness * fineness * fineness / step->seconds;
}

/* Between iterations. Pinned nodes stay where they are, so that iterations stiffen a pin too. */
static void blend(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide3 goal = goal_at(body, at);
        if (body->is_pinned) {
            wide3 held = pick3(less(splat(0), load_quads(body->anchor, at).w),
                               load_quads(body->position, at).xyz, goal);
            store_quads(body->pin_reaction, at,
                        add_scaled(load_quads(body->pin_reaction, at).xyz, sub(goal, held),
                                   splat(rate_of(step))),
                        splat(0));
            goal = held;
        }
        store_quads(body->goal, at, goal, load1(body->model->data.regions.at[at.block].weight, at));
    }
}

/* After the last iteration: v += (goal - x) / h. */
static void pull(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    wide rate = splat(rate_of(step) / step->seconds);
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at);
        integrate(step, span, at, node, load_quads(body->velocity, at).xyz,
                  scale(sub(goal_at(body, at), node.xyz), rate));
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
        wide4 rotation = nearest_rotation(posed.linear, load_rotation(keys->rotations, at), live);
        store_rotation(keys->rotations, at, rotation);
        store_vectors(keys->centers, at, posed.shift);

        matrix back = transpose(rotation_matrix(rotation));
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

#endif
