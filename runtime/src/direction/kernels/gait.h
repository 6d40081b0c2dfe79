/* A gait's muscles: each region is stretched by the exponential of a sum of strains. */
#ifndef KN_DIRECTION_KERNELS_GAIT_H
#define KN_DIRECTION_KERNELS_GAIT_H

#include "body/kernels/regions.h"
#include "direction/gait.h"

INLINE symmetric add_symmetric(symmetric a, symmetric b, wide factor) {
    return (symmetric){a.xx + factor * b.xx, a.yy + factor * b.yy, a.zz + factor * b.zz,
                       a.yz + factor * b.yz, a.zx + factor * b.zx, a.xy + factor * b.xy};
}

/* A factor that keeps a strain's norm under `most`, smoothly, and is near 1 for half of that. */
INLINE wide restraint(symmetric e, float most) {
    wide share = ((e.xx * e.xx + e.yy * e.yy + e.zz * e.zz) +
                  2.0f * (e.yz * e.yz + e.zx * e.zx + e.xy * e.xy)) /
                 (most * most);
    return 1.0f / root(root(1.0f + share * share));
}

static void flex_by_gait(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    size_t count = data->drives.count;
    float share = (float)step->substep / (float)step->substep_count, now[KN_MAX_MUSCLES];
    for (size_t i = 0; i < count; i++)
        now[i] = body->gait->from[i] + share * (body->gait->to[i] - body->gait->from[i]);
    FOR_EACH_VECTOR(at, span) {
        symmetric sum = diagonal(splat(0));
        for (size_t i = 0; i < count; i++)
            sum = add_symmetric(
                sum, load_symmetric(data->gait_strains.at[at.block * count + i].symmetric, at),
                splat(now[i]));
        /* I + E + E^2 / 2, which no strain can turn inside out */
        matrix root_of = expand(
            add_symmetric(diagonal(splat(1)), sum, restraint(sum, data->gait.at->most_strain)));
        symmetric stretch = diagonal(splat(0.5f));
        stretch = add_square(stretch, scale(root_of.x, splat(0.5f)), root_of.x);
        stretch = add_square(stretch, scale(root_of.y, splat(0.5f)), root_of.y);
        stretch = add_square(stretch, scale(root_of.z, splat(0.5f)), root_of.z);
        store_matrix(body->stretch, at, expand(stretch));
    }
}

#endif
