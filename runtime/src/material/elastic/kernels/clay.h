/* Plastic flow, after Bargteil, Wojtan, Hodgins and Turk, "A Finite Element Method for Animating
 * Large Viscoplastic Flow". Past von Mises's limit, a tet's rest shape follows its present one.
 *
 * A cage has more tets than ways to move, so were each to keep its own volume, only the baked shape
 * would suit them all, and a dent would flow back. So tets that flow trade rest volume with those
 * round them, which keeps the sum. */
#ifndef MATERIAL_ELASTIC_KERNELS_CLAY_H
#define MATERIAL_ELASTIC_KERNELS_CLAY_H

#include "material/elastic/kernels/forces.h"

/* Of its volume. A tet that is off by more has been softened or crushed, and holds little energy
 * for it. Were that shared out, its stiff neighbours would hold far more. */
#define WIDEST_TRADE 0.25f

/* Half of F^T F over its mean, less the identity. It has no trace, and no part of it passes 1. */
INLINE symmetric distortion_of(matrix f) {
    wide unit = 1.5f / (square_norm(f) + TINY);
    return (symmetric){dot(f.x, f.x) * unit - 0.5f, dot(f.y, f.y) * unit - 0.5f,
                       dot(f.z, f.z) * unit - 0.5f, dot(f.y, f.z) * unit,
                       dot(f.z, f.x) * unit,        dot(f.x, f.y) * unit};
}

INLINE wide size_of_matrix(matrix m) {
    return dot(m.x, cross(m.y, m.z));
}

INLINE wide extent_of_flow(matrix plastic) {
    wide size = size_of_matrix(plastic);
    return square_norm(plastic) + square_norm(cofactors(plastic)) / (size * size + TINY);
}

/* Multiplies its determinant by a factor that is near to 1, by Newton's cube root. */
INLINE matrix resize(matrix m, wide factor) {
    wide side = (2.0f + factor) * (1.0f / 3);
    for (int round = 0; round < 2; round++)
        side = (2.0f * side + factor / (side * side)) * (1.0f / 3);
    return (matrix){scale(m.x, side), scale(m.y, side), scale(m.z, side)};
}

INLINE matrix pick_matrix(wide_mask mask, matrix a, matrix b) {
    return (matrix){pick3(mask, a.x, b.x), pick3(mask, a.y, b.y), pick3(mask, a.z, b.z)};
}

/* `retention` is the share of the strain past the limit that stays. Each corner is left the tet's
 * volume at rest and now, both times the share that it has flowed by, and that share. */
static void flow(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_elastic *e = kn_elastic_of(body);
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        matrix edges = gather_edges(body->position, &data->tet_blocks.at[at.block], at),
               inverse = load_matrix(e->inverses, at),
               strain = expand(distortion_of(multiply(edges, inverse)));
        wide size = root(square_norm(strain) * (2.0f / 3)), volume = size_of_matrix(edges);
        /* A tet that has been softened to suit the substeps must still bear the same stress. */
        wide yield = load1(data->tet_yields.at[at.block].weight, at) *
                     load1(data->tet_blocks.at[at.block].mu, at) /
                     (load1(e->rests[at.block].mu, at) + TINY);
        /* An inverted tet has no shape to keep. */
        wide_mask flows = both(less(yield, size), less(splat(0), volume * size_of_matrix(inverse)));
        wide3 sums = zero3();
        if (any(flows)) {
            wide share = (1.0f - yield / size) * (1 - step->retention), back = 0.0f - share;
            matrix old = load_matrix(e->plastic, at), change = multiply(old, strain),
                   next = {add_scaled(old.x, change.x, back), add_scaled(old.y, change.y, back),
                           add_scaled(old.z, change.z, back)};
            next = resize(next, size_of_matrix(old) / size_of_matrix(next));
            flows = both(flows, less(extent_of_flow(next),
                                     higher(extent_of_flow(old), splat(data->clay.at->limit))));
            store_matrix(e->plastic, at, pick_matrix(flows, next, old));
            wide_mask trades = both(flows, less(absolute(volume * size_of_matrix(inverse) - 1.0f),
                                                splat(WIDEST_TRADE)));
            sums = pick3(trades, (wide3){share / size_of_matrix(inverse), share * volume, share},
                         sums);
        }
        store_corners(body, at, (wide4){sums, splat(0)}, (matrix){sums, sums, sums});
    }
}

/* The volume at rest over that now, of what has flowed round each node. */
static void pool_volumes(const kn_step *step, kn_span span) {
    FOR_EACH_VECTOR(at, span) {
        wide3 sums = sum_star(step->body, at).xyz;
        store_quads(step->body->goal, at, zero3(), sums.x / (sums.y + TINY));
    }
}

static void trade_volumes(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_elastic *e = kn_elastic_of(body);
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        wide3 own = load_strided(e->corner_forces + at.block * 4 * KN_BLOCK + at.lane, 1).xyz;
        wide_mask flows = less(splat(0), own.x);
        if (!any(flows)) continue;
        wide pooled = splat(0);
        for (int k = 0; k < 4; k++)
            pooled =
                pooled +
                0.25f *
                    gather(body->goal, data->tet_blocks.at[at.block].corners[k].link + at.lane).w;
        matrix old = load_matrix(e->plastic, at),
               next = resize(old, 1.0f / (1.0f + own.z * (pooled * own.y / own.x - 1.0f)));
        store_matrix(e->plastic, at, pick_matrix(flows, next, old));
        store_matrix(e->inverses, at,
                     pick_matrix(flows, multiply(load_matrix(data->rest_inverses.at, at), next),
                                 load_matrix(e->inverses, at)));
    }
}

#endif
