/* Example-based materials, after Koyama, Takayama, Umetani and Igarashi, "Real-Time Example-Based
 * Elastic Deformation". A shape is described by the stretch of every region. */
#ifndef KN_DIRECTION_KERNELS_EXAMPLES_H
#define KN_DIRECTION_KERNELS_EXAMPLES_H

#include "direction/kernels/example_stretch.h"
#include "simd/rotation.h"

INLINE symmetric region_strain(const kn_model_data *data, const kn_quad *places,
                               kn_rotation_block *rotations, cursor at) {
    matrix f = region_gradient(data, places, at);
    wide4 rotation = nearest_rotation(f, load_rotation(rotations, at),
                                      less(splat(0), load1(data->regions.at[at.block].weight, at)));
    store_rotation(rotations, at, rotation);
    return strain_of(f, rotation_matrix(rotation));
}

INLINE matrix stretch_of(symmetric strain) {
    return expand(add_strain(diagonal(splat(1)), strain, splat(1)));
}

/* What muscles and keyframes ask for is divided out, so that only loads call an example up. */
INLINE symmetric less_direction(const kn_body *body, symmetric strain, cursor at) {
    const kn_model_data *data = &body->model->data;
    matrix identity = expand(diagonal(splat(1))),
           asked = kn_model_is_flexed(body->model) ? load_matrix(body->stretch, at) : identity;
    if (body->keys.pose)
        asked = multiply(
            stretch_of(region_strain(data, body->keys.pose, body->examples.rotations[1], at)),
            asked);
    wide unit = 1.0f / higher(dot(asked.x, cross(asked.y, asked.z)), splat(1e-3f));
    matrix c = cofactors(asked);
    return strain_of(stretch_of(strain),
                     (matrix){scale(c.x, unit), scale(c.y, unit), scale(c.z, unit)});
}

static void measure_examples(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    size_t count = body->model->example_count;
    kn_lanes *sums = body->examples.sums + span.first / KN_CHUNK * count;
    memset(sums, 0, count * sizeof *sums);
    FOR_EACH_VECTOR(at, span) {
        symmetric s = region_strain(data, step->matched, body->examples.rotations[0], at);
        if (body->keys.pose || kn_model_is_flexed(body->model)) s = less_direction(body, s, at);
        wide share = load1(data->nodes.at[at.block].mass_share, at);
        for (size_t i = 0; i < count; i++) {
            symmetric e =
                load_symmetric(data->example_regions.at[at.block * count + i].symmetric, at);
            wide product = (s.xx * e.xx + s.yy * e.yy + s.zz * e.zz) +
                           2.0f * (s.yz * e.yz + s.zx * e.zx + s.xy * e.xy);
            store(sums[i] + at.lane, load1(sums[i], at) + share * product);
        }
    }
}

static void blend_examples(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        matrix stretch = example_stretch(body, body->model->data.example_regions.at, at);
        store_matrix(body->stretch, at,
                     kn_model_is_flexed(body->model)
                         ? multiply(load_matrix(body->stretch, at), stretch)
                         : stretch);
    }
}

#endif
