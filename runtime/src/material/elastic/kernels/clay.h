/* Plastic flow, after Bargteil, Wojtan, Hodgins and Turk, "A Finite Element Method for Animating
 * Large Viscoplastic Flow". Past von Mises's limit, a tet's rest shape follows its present one, and
 * keeps its volume. */
#ifndef MATERIAL_ELASTIC_KERNELS_CLAY_H
#define MATERIAL_ELASTIC_KERNELS_CLAY_H

#include "material/elastic/kernels/rest_shape.h"

/* Half of F^T F over its mean, less the identity. It has no trace, and no part of it passes 1. */
INLINE symmetric distortion_of(matrix f) {
    wide unit = 1.5f / (square_norm(f) + TINY);
    return (symmetric){dot(f.x, f.x) * unit - 0.5f, dot(f.y, f.y) * unit - 0.5f,
                       dot(f.z, f.z) * unit - 0.5f, dot(f.y, f.z) * unit,
                       dot(f.z, f.x) * unit,        dot(f.x, f.y) * unit};
}

INLINE wide extent_of_flow(matrix plastic) {
    return square_norm(plastic) + square_norm(cofactors(plastic));
}

/* `retention` is the share of the strain past the limit that stays. */
static void flow(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    const kn_elastic *e = kn_elastic_of(body);
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        matrix baked = load_matrix(data->rest_inverses.at, at), old = load_matrix(e->plastic, at),
               f = multiply(gather_edges(body->position, &data->tet_blocks.at[at.block], at),
                            multiply(baked, old)),
               strain = expand(distortion_of(f));
        wide size = root(square_norm(strain) * (2.0f / 3)),
             yield = load1(data->tet_yields.at[at.block].weight, at);
        wide share = (yield / (size + TINY) - 1.0f) * (1 - step->retention);
        matrix change = multiply(old, strain),
               next = {add_scaled(old.x, change.x, share), add_scaled(old.y, change.y, share),
                       add_scaled(old.z, change.z, share)};
        for (int round = 0; round < 2; round++) { /* Newton's, for a determinant of 1 */
            wide unit = (4.0f - dot(next.x, cross(next.y, next.z))) * (1.0f / 3);
            next = (matrix){scale(next.x, unit), scale(next.y, unit), scale(next.z, unit)};
        }
        /* An inverted tet has no shape to keep. */
        wide_mask flows = both(
            both(less(yield, size), less(splat(0), dot(f.x, cross(f.y, f.z)))),
            less(extent_of_flow(next), higher(extent_of_flow(old), splat(data->clay.at->limit))));
        next = (matrix){pick3(flows, next.x, old.x), pick3(flows, next.y, old.y),
                        pick3(flows, next.z, old.z)};
        store_matrix(e->plastic, at, next);
        store_matrix(e->inverses, at, multiply(baked, next));
    }
}

#endif
