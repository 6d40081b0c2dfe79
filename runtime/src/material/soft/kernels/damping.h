/* Damping after Rivers and James, "FastLSM": each node's velocity is blended towards the rigid
 * motion of the regions that hold it, which leaves a body's flight and spin as they are.
 *
 * A slow bend is nearly rigid in every region, and is left to kn_settle. */
#ifndef KN_SOFT_KERNELS_DAMPING_H
#define KN_SOFT_KERNELS_DAMPING_H

#include "body/kernels/regions.h"
#include "body/motion.h"

/* The spin that gives this angular momentum to masses whose second moment is `spread`. */
INLINE wide3 spin_of(symmetric spread, wide3 momentum) {
    wide unit = 1.0f / (spread.xx + spread.yy + spread.zz + TINY);
    wide whole = splat(1.000001f); /* a little over 1, for a region crushed to a line */
    symmetric inertia = {whole - spread.xx * unit, whole - spread.yy * unit,
                         whole - spread.zz * unit, 0.0f - spread.yz * unit,
                         0.0f - spread.zx * unit,  0.0f - spread.xy * unit};
    symmetric inverse = adjugate(inertia);
    wide size = higher(determinant(inertia, inverse), splat(1e-6f));
    return scale(apply(expand(inverse), scale(momentum, unit)), 1.0f / size);
}

/* A row gets the region's spin, then its velocity at the body's origin. Sums are taken about the
 * region's own node, and moved to its centre afterwards. */
static void measure_motion(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    FOR_EACH_VECTOR(at, span) {
        wide3 own_place = load_quads(body->position, at).xyz;
        wide3 own_velocity = load_quads(body->velocity, at).xyz;
        wide3 offsets = zero3(), momentum = zero3(), angular = zero3();
        symmetric spread = diagonal(splat(0));
        size_t end = data->ring_starts.at[at.block + 1];
        for (size_t row = data->ring_starts.at[at.block]; row < end; row++) {
            const uint32_t *links = data->rings.at[row].link + at.lane;
            wide4 node = gather(body->position, links);
            wide3 offset = sub(node.xyz, own_place), weighted = scale(offset, node.w);
            offsets = add(offsets, weighted);
            spread = add_square(spread, weighted, offset);
            wide3 velocity = sub(gather(body->velocity, links).xyz, own_velocity);
            momentum = add_scaled(momentum, velocity, node.w);
            angular = add(angular, cross(weighted, velocity));
        }
        wide inverse_weight = load1(data->regions.at[at.block].inverse_weight, at);
        wide3 center = scale(offsets, inverse_weight);
        wide3 spin = spin_of(add_square(spread, sub(zero3(), offsets), center),
                             sub(angular, cross(center, momentum)));
        wide3 velocity = add_scaled(own_velocity, momentum, inverse_weight);
        store_to_rows(&body->rows[at.slot], 0, spin, splat(0));
        store_to_rows(&body->rows[at.slot], 1, sub(velocity, cross(spin, add(own_place, center))),
                      splat(0));
    }
}

static void damp(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    wide share = splat(kn_share_damped(body, data->soft.at->damping));
    float backdating = kn_backdating(step);
    FOR_EACH_VECTOR(at, span) {
        _Alignas(KN_CACHE_LINE) kn_row sums[WIDE];
        sum_regions(body, at, 2, sums);
        wide4 node = load_quads(body->position, at);
        wide3 place = node.xyz, velocity = load_quads(body->velocity, at).xyz;
        wide3 rigid = add(load_from_rows(sums, 1).xyz, cross(load_from_rows(sums, 0).xyz, place));
        rigid = scale(rigid, load1(data->regions.at[at.block].inverse_size, at));
        wide3 change = scale(sub(rigid, velocity), share);
        sum_by_mass(body, span, KN_SUM_DRIFT, at, change);
        store_quads(body->velocity, at, add(velocity, change), splat(0));
        if (backdating > 0)
            store_quads(body->position, at, add_scaled(place, change, splat(backdating)), node.w);
    }
}

#endif
