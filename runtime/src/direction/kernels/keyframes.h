/* Keyframes: the rest shape as it is now, after Kondo, Kanai and Anjyo, "Elastic Body Animation
 * Using Physics-Oriented Interpolation". */
#ifndef KN_DIRECTION_KERNELS_KEYFRAMES_H
#define KN_DIRECTION_KERNELS_KEYFRAMES_H

#include "body/kernels/regions.h"

static void blend_pose(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide3 from = load_vectors(step->pose.from, at), to = load_vectors(step->pose.to, at);
        store_quads(body->keys.pose, at, add_scaled(from, sub(to, from), splat(step->pose.share)),
                    load1(body->model->data.regions.at[at.block].weight, at));
    }
}

#endif
