/* A body's bounds and its momentum. */
#ifndef KN_BODY_KERNELS_MEASURE_H
#define KN_BODY_KERNELS_MEASURE_H

#include "body/kernels/regions.h"
#include "simd/rotation.h"

static bool measure_boxes(const kn_body *body, const kn_quad *positions, const kn_quad *velocities,
                          kn_box *bounds, kn_box *speed_bounds) {
    wide_box places = empty_box(), speeds = places;
    wide3 first_place = splat_vec(kn_xyz(*positions)), first_speed = splat_vec(kn_xyz(*velocities));
    bool is_sound = true;
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide4 node = load_quads(positions, at);
        wide_mask live =
            less(splat(0), load1(body->model->data.nodes.at[at.block].inverse_mass, at));
        wide3 velocity = pick3(live, load_quads(velocities, at).xyz, first_speed);
        places = box_with(places, pick3(live, node.xyz, first_place));
        speeds = box_with(speeds, velocity);
        is_sound &=
            !any(but_not(live, less(dot(velocity, velocity), splat(KN_FASTEST * KN_FASTEST))));
    }
    *bounds = box_of_lanes(&places);
    *speed_bounds = box_of_lanes(&speeds);
    return is_sound;
}

static void measure_bounds(kn_body *body) {
    body->is_sound =
        measure_boxes(body, body->position, body->velocity, &body->bounds, &body->speeds);
}

static void measure_momentum(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide3 x = sub(load_quads(body->position, at).xyz, splat3(body->center));
        wide3 v = load_quads(body->velocity, at).xyz;
        sum_by_mass(body, span, KN_SUM_PLACE, at, x);
        sum_by_mass(body, span, KN_SUM_VELOCITY, at, v);
        sum_by_mass(body, span, KN_SUM_ANGULAR, at, cross(x, v));
        sum_second_moments(body, span, at, x);
    }
}

static void measure_gradients(const kn_body *body) {
    FOR_EACH_VECTOR(at, every_slot(body))
        store_affine(&body->rows[at.slot],
                     (affine){region_gradient(&body->model->data, body->position, at), zero3()});
}

/* For one matrix, from a guess. */
static void fit_rotation(const kn_vec moment[3], float rotation[4]) {
    matrix a = splat_axes(moment);
    wide unit = 1.0f / root(dot(a.x, a.x) + dot(a.y, a.y) + dot(a.z, a.z) + TINY);
    a = (matrix){scale(a.x, unit), scale(a.y, unit), scale(a.z, unit)};
    wide4 q = {splat3(rotation), splat(rotation[3])};
    for (int round = 0; round < 2; round++) q = nearest_rotation(a, q, less(splat(0), splat(1)));
    kn_quad lanes[WIDE];
    store_each(lanes, 1, q);
    memcpy(rotation, lanes, sizeof *lanes);
}

#endif
