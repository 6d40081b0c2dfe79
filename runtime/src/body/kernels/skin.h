/* Carries the render mesh along with the cage.
 *
 * A vertex is a weighted sum of four nodes. Its normal is its rest normal under the same weighted
 * sum of the nodes' normal matrices, so shading stays smooth across tets, and hard edges stay hard.
 */
#ifndef KN_BODY_KERNELS_SKIN_H
#define KN_BODY_KERNELS_SKIN_H

#include "body/kernels/regions.h"
#include "body/output.h"
#include "body/rig.h"

/* Of its volume. A region that a pose crushes further turns normals no more than this one would. */
#define CREASED 0.3f

/* What a rig's flesh adds to its pose does to a normal. It is the identity where they agree. */
INLINE matrix turn_from_pose(matrix cofactors_now, matrix posed) {
    matrix c = cofactors(posed),
           change = {sub(cofactors_now.x, c.x), sub(cofactors_now.y, c.y),
                     sub(cofactors_now.z, c.z)},
           turn = multiply(change, transpose(posed));
    wide factor = 1.0f / higher(dot(posed.x, c.x), splat(CREASED));
    return (matrix){add_scaled(splat_vec(kn_axis(0)), turn.x, factor),
                    add_scaled(splat_vec(kn_axis(1)), turn.y, factor),
                    add_scaled(splat_vec(kn_axis(2)), turn.z, factor)};
}

/* What a vertex takes from its nodes: their places, or in a rig their departures. With a lag,
 * those also take it back along the last step of its pose. */
static const kn_quad *find_carriers(const kn_body *body, const kn_target *target) {
    const kn_quad *places = kn_lagged_places(body, target);
    if (!body->rig) return places;
    FOR_EACH_VECTOR(at, every_slot(body))
        store_quads(body->goal, at,
                    sub(load_quads(places, at).xyz, load_vectors(body->rig->to, at)), splat(0));
    return body->goal;
}

/* A row gets the cofactors of the region's deformation gradient, and the node's carrier. */
static void measure_normal_matrices(const kn_body *body, const kn_quad *carriers) {
    const kn_model_data *data = &body->model->data;
    FOR_EACH_VECTOR(at, every_slot(body)) {
        matrix turn = cofactors(region_gradient(data, body->rig ? body->position : carriers, at));
        if (body->rig) turn = turn_from_pose(turn, region_gradient(data, body->keys.pose, at));
        store_affine(&body->rows[at.slot], (affine){turn, load_quads(carriers, at).xyz});
    }
}

INLINE void mix_rows(const kn_body *body, const kn_embedding *vertex, kn_row *mixed) {
    const float *rows[4];
    UNROLLED for (size_t i = 0; i < 4; i++) {
        rows[i] = (const float *)&body->rows[body->model->data.slots.at[vertex->nodes[i]]];
    }
    const float *w = vertex->weights;
    UNROLLED for (size_t at = 0; at < 12; at += WIDE) {
        store((float *)mixed + at, (load(rows[0] + at) * w[0] + load(rows[1] + at) * w[1]) +
                                       (load(rows[2] + at) * w[2] + load(rows[3] + at) * w[3]));
    }
}

/* Adds the skinned places, and gives the skinned normals. */
INLINE wide3 add_skinning(const kn_body *body, cursor at, size_t count, wide3 *places) {
    kn_quad skinned[WIDE] = {0}, normals[WIDE] = {0};
    for (size_t i = 0; i < count; i++) {
        kn_vec normal;
        skinned[i] = kn_quad_of(kn_skin_vertex(body, at.slot + i, &normal), 0);
        normals[i] = kn_quad_of(kn_unit(normal, kn_axis(1)), 0);
    }
    *places = add(*places, load_strided(skinned, 1).xyz);
    return load_strided(normals, 1).xyz;
}

static void skin_with_normals(const kn_body *body, const kn_target *target) {
    const kn_model_data *data = &body->model->data;
    measure_normal_matrices(body, find_carriers(body, target));
    FOR_EACH_VECTOR(at, ((kn_span){0, data->embedding.count, NULL})) {
        size_t left = data->embedding.count - at.slot, count = left < WIDE ? left : WIDE;
        _Alignas(KN_CACHE_LINE) kn_row mixed[WIDE];
        for (size_t i = 0; i < WIDE; i++)
            mix_rows(body, &data->embedding.at[at.slot + (i < count ? i : 0)], &mixed[i]);
        affine map = load_affine(mixed);
        wide3 rest = body->rig ? add_skinning(body, at, count, &map.shift)
                               : load3(data->normals.at[at.block].xyz, at),
              normal = apply(map.linear, rest);
        wide square = dot(normal, normal); /* zero where the surface is crushed to a line */
        normal = pick3(less(splat(TINY), square), scale(normal, 1.0f / root(square)), rest);

        kn_quad places[WIDE], normals[WIDE];
        store_each(places, 1, (wide4){map.shift, splat(0)});
        store_each(normals, 1, (wide4){normal, splat(0)});
        for (size_t i = 0; i < count; i++) {
            if (target->positions) kn_write_position(target, at.slot + i, &places[i]);
            memcpy(target->normals + (at.slot + i) * target->normal_stride, &normals[i],
                   3 * sizeof(float));
        }
    }
}

/* The same sums as mix_rows, so that asking for normals does not change a position's bits. */
static void skin_positions(const kn_body *body, const kn_target *target) {
    const kn_model_data *data = &body->model->data;
    const kn_quad *carriers = find_carriers(body, target);
    for (size_t vertex = 0; vertex < data->embedding.count; vertex++) {
        const float *w = data->embedding.at[vertex].weights, *node[4];
        UNROLLED for (size_t i = 0; i < 4; i++) {
            node[i] = &carriers[data->slots.at[data->embedding.at[vertex].nodes[i]]].x;
        }
        float sum[4];
        for (size_t i = 0; i < 4; i++)
            sum[i] =
                (node[0][i] * w[0] + node[1][i] * w[1]) + (node[2][i] * w[2] + node[3][i] * w[3]);
        kn_quad place = {sum[0], sum[1], sum[2], sum[3]};
        if (body->rig)
            place = kn_quad_of(kn_add(kn_xyz(place), kn_skin_vertex(body, vertex, NULL)), 0);
        kn_write_position(target, vertex, &place);
    }
}

static void skin(kn_body *body, const kn_target *target) {
    if (target->normals) skin_with_normals(body, target);
    else if (target->positions) skin_positions(body, target);
}

#endif
