/* The slow forces on cloth: bending, and the air. */
#ifndef MATERIAL_CLOTH_KERNELS_BENDING_H
#define MATERIAL_CLOTH_KERNELS_BENDING_H

#include "body/kernels/loads.h"
#include "material/cloth/kernels/fibers.h"

/* Of a face's area. The forces of a moment go with the inverse of that, and one that is crushed
 * further than this would be too quick for the hold. */
#define SHRUNKEN 0.7f

#define SKIN_FRICTION 0.03f /* of the drag square on: that of air along both sides of a fabric */

static void look_ahead(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    for (uint32_t slot = span.first; slot < span.end; slot++)
        body->goal[slot] =
            kn_add_quad(body->position[slot], &body->velocity[slot], kn_cloth_of(body)->hold);
}

INLINE wide length_of(wide3 v) {
    return root(dot(v, v));
}

INLINE wide3 direction_of(wide3 v) {
    return scale(v, 1.0f / root(dot(v, v) + 1e-37f));
}

INLINE void find_edges(face_sides sides, wide3 edges[3]) {
    edges[0] = sides.first;
    edges[1] = sub(sides.second, sides.first);
    edges[2] = sub(zero3(), sides.second);
}

/* At each of its edges, for the faces beyond. */
static void find_normals(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    span = faces_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        face_sides sides = gather_sides(body, body->goal, at);
        wide3 normal = direction_of(cross(sides.first, sides.second));
        for (size_t k = 0; k < 3; k++) store_corner(kn_cloth_of(body)->corners, at, k, normal);
    }
}

static void find_moments(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_cloth *cloth = kn_cloth_of(body);
    span = faces_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        const kn_hinge_block *hinges = &cloth->hinges[at.block];
        wide3 edges[3],
            normal = load_strided(cloth->corners + 3 * at.block * KN_BLOCK + at.lane, 1).xyz;
        wide bends[3];
        find_edges(gather_sides(body, body->goal, at), edges);
        for (int k = 0; k < 3; k++) {
            wide3 beyond = gather(cloth->corners, hinges->twins[k].link + at.lane).xyz;
            wide t = length_of(sub(normal, beyond)) / (2.0f + length_of(add(normal, beyond)));
            t = pick(less(dot(cross(normal, beyond), edges[k]), splat(0)), 0.0f - t, t);
            bends[k] = 4.0f * t / (1.0f + KN_ARCTANGENT_FIT * t * t) - load1(hinges->angles[k], at);
        }
        wide3 moments = apply(expand(load_symmetric(hinges->stiffness, at)),
                              (wide3){bends[0], bends[1], bends[2]});
        const wide each[3] = {moments.x, moments.y, moments.z};
        for (size_t k = 0; k < 3; k++)
            store_corner(cloth->moments, at, k, (wide3){each[k], each[k], each[k]});
    }
}

/* The moments at a face's edges add up to one torque, which its corners take square to it. */
static void spread_moments(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_cloth *cloth = kn_cloth_of(body);
    span = faces_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        const kn_hinge_block *hinges = &cloth->hinges[at.block];
        wide3 edges[3], torque = zero3();
        find_edges(gather_sides(body, body->goal, at), edges);
        for (size_t k = 0; k < 3; k++)
            torque = add_scaled(
                torque, direction_of(edges[k]),
                load_strided(cloth->moments + (3 * at.block + k) * KN_BLOCK + at.lane, 1).xyz.x +
                    gather(cloth->moments, hinges->twins[k].link + at.lane).xyz.x);
        wide3 area = cross(edges[0], edges[1]);
        wide rest = load1(hinges->area, at);
        wide3 normal = pick3(
            less(splat(0), rest),
            scale(direction_of(area), -1.0f / higher(length_of(area), SHRUNKEN * rest)), zero3());
        for (size_t k = 0; k < 3; k++)
            store_corner(cloth->corners, at, k, scale(normal, dot(edges[(k + 1) % 3], torque)));
    }
}

/* The air presses by its whole speed times the part of that which is square to the sheet. That
 * gives lift, and so flutter. It is a backward step over the hold. */
INLINE wide3 push_of_air(const kn_step *step, cursor at) {
    const kn_body *body = step->body;
    wide3 place = load_quads(body->position, at).xyz, area = area_vector(body, at, place),
          normal = direction_of(area),
          flow = sub(wind_at(step, step->air, place), load_quads(body->velocity, at).xyz);
    wide rate = (step->air->drag * body->model->data.cloth.at->drag / 2) * dot(area, normal) *
                length_of(flow) * load1(body->model->data.nodes.at[at.block].inverse_mass, at);
    float hold = kn_cloth_of(body)->hold;
    wide square_on = rate / (1.0f + rate * hold),
         along = SKIN_FRICTION * rate / (1.0f + rate * (SKIN_FRICTION * hold));
    return add_scaled(scale(flow, along), normal, dot(flow, normal) * (square_on - along));
}

static void gather_slow_forces(const kn_step *step, kn_span span) {
    FOR_EACH_VECTOR(at, span)
        store_vectors(kn_cloth_of(step->body)->slow, at,
                      add(sum_corners(step->body, at), push_of_air(step, at)));
}

#endif
