/* The rest shape of each tet. */
#ifndef KN_ELASTIC_KERNELS_REST_SHAPE_H
#define KN_ELASTIC_KERNELS_REST_SHAPE_H

#include "body/kernels/regions.h"
#include "direction/kernels/example_stretch.h"
#include "material/elastic/elastic.h"

#define FLATTEST 1e-3f /* of a tet's volume: a pose that crushes it more is not followed there */

INLINE kn_span tets_of(const kn_model *model, kn_span span) {
    return share_of_blocks(model, span, model->data.tet_blocks.count);
}

INLINE matrix gather_edges(const kn_quad *places, const kn_tet_block *tets, cursor at) {
    wide3 first = gather(places, tets->corners[0].link + at.lane).xyz;
    return (matrix){sub(gather(places, tets->corners[1].link + at.lane).xyz, first),
                    sub(gather(places, tets->corners[2].link + at.lane).xyz, first),
                    sub(gather(places, tets->corners[3].link + at.lane).xyz, first)};
}

/* A tet's rest edges become (the pose's gradient) (muscles) (examples) (edges). */

static void share_stretch(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        store_affine(&body->rows[at.slot], (affine){load_matrix(body->stretch, at), zero3()});
}

INLINE matrix mean_stretch(const kn_body *body, const kn_tet_block *tets, cursor at) {
    _Alignas(KN_CACHE_LINE) kn_row means[WIDE];
    for (size_t i = 0; i < WIDE; i++) {
        const float *rows[4];
        UNROLLED for (int k = 0; k < 4; k++) rows[k] =
            (const float *)&body->rows[tets->corners[k].link[at.lane + i] / sizeof(kn_quad)];
        UNROLLED for (size_t v = 0; v < 12; v += WIDE) {
            store((float *)&means[i] + v, 0.25f * ((load(rows[0] + v) + load(rows[1] + v)) +
                                                   (load(rows[2] + v) + load(rows[3] + v))));
        }
    }
    return load_affine(means).linear;
}

/* `before` m^-1, or `otherwise` if m is nearly flat. */
INLINE matrix undo(matrix before, matrix m, matrix otherwise) {
    matrix adjugate = transpose(cofactors(m));
    wide size = dot(m.x, cross(m.y, m.z)), factor = 1.0f / size;
    wide_mask is_sound = less(splat(FLATTEST), size);
    return (matrix){pick3(is_sound, scale(apply(before, adjugate.x), factor), otherwise.x),
                    pick3(is_sound, scale(apply(before, adjugate.y), factor), otherwise.y),
                    pick3(is_sound, scale(apply(before, adjugate.z), factor), otherwise.z)};
}

static void reshape(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        const kn_tet_block *tets = &data->tet_blocks.at[at.block];
        matrix baked = load_matrix(data->rest_inverses.at, at), inverse = baked;
        if (kn_elastic_of(body)->plastic)
            inverse = multiply(baked, load_matrix(kn_elastic_of(body)->plastic, at));
        if (body->examples.weights)
            inverse = undo(inverse, example_stretch(body, data->example_tets.at, at), inverse);
        if (kn_model_is_flexed(body->model))
            inverse = undo(inverse, mean_stretch(body, tets, at), inverse);
        /* A skin folds tets at every crease, and they must not push a held pose out of shape. */
        if (body->keys.pose)
            inverse = undo(inverse, multiply(gather_edges(body->keys.pose, tets, at), baked),
                           body->rig ? (matrix){zero3(), zero3(), zero3()} : inverse);
        store_matrix(kn_elastic_of(body)->inverses, at, inverse);
    }
}

#define UNLIMITED 1e30f
#define LEAST_HEADROOM 1.2f /* a little under what the bake leaves the quickest tet */

INLINE wide square_norm(matrix m) {
    return dot(m.x, m.x) + dot(m.y, m.y) + dot(m.z, m.z);
}

/* The squares of the gradients of a tet's four weights. */
INLINE wide4 square_gradients(matrix inverse) {
    matrix rows = transpose(inverse);
    wide3 sum = add(add(rows.x, rows.y), rows.z);
    return (wide4){{dot(rows.x, rows.x), dot(rows.y, rows.y), dot(rows.z, rows.z)}, dot(sum, sum)};
}

/* How many times as stiff a new rest shape is. If it has shrunk along one line, the worst corner
 * counts, but by shear alone, which is at most half of its stiffness. A skin's crease flattens all
 * the tets round a node at once, so there the whole of it counts. */
INLINE wide stiffening_of(matrix inverse, matrix baked, bool may_crease) {
    wide4 now = square_gradients(inverse), was = square_gradients(baked);
    wide worst = higher(higher(now.xyz.x / (was.xyz.x + TINY), now.xyz.y / (was.xyz.y + TINY)),
                        higher(now.xyz.z / (was.xyz.z + TINY), now.w / (was.w + TINY)));
    return higher(square_norm(inverse) / (square_norm(baked) + TINY),
                  (may_crease ? 1.0f : 0.5f) * worst);
}

/* A tet that direction shrinks is quicker. Past its headroom it is made softer to match. */
static void prepare_rests(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    float bulk = body->model->stepping.bulk;
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        kn_rest_block *rest = &kn_elastic_of(body)->rests[at.block];
        matrix inverse = load_matrix(kn_inverses_of(body), at);
        wide mu = load1(data->tet_blocks.at[at.block].mu, at),
             lambda = load1(data->tet_blocks.at[at.block].lambda, at), limit = splat(UNLIMITED);
        if (data->tet_headroom.count) {
            wide headroom = load1(data->tet_headroom.at[at.block].weight, at) /
                            (stiffening_of(inverse, load_matrix(data->rest_inverses.at, at),
                                           body->rig != NULL) +
                             TINY);
            wide softening = lower(headroom / LEAST_HEADROOM, splat(1));
            limit = headroom * ((2 + bulk) * mu + lambda) - softening * mu;
            mu = mu * softening;
            lambda = lambda * softening;
        }
        wide_mask is_there = less(splat(0), square_norm(inverse));
        mu = pick(is_there, mu, splat(0));
        lambda = pick(is_there, lambda, splat(0));
        symmetric metric = diagonal(splat(0));
        metric = add_square(metric, scale(inverse.x, mu), inverse.x);
        metric = add_square(metric, scale(inverse.y, mu), inverse.y);
        metric = add_square(metric, scale(inverse.z, mu), inverse.z);
        store3(rest->metric, at, (wide3){metric.xx, metric.yy, metric.zz});
        store3(rest->metric + 3, at, (wide3){metric.yz, metric.zx, metric.xy});
        store(rest->inverse_size + at.lane, dot(inverse.x, cross(inverse.y, inverse.z)));
        store(rest->mu + at.lane, mu);
        store(rest->lambda + at.lane, lambda);
        store(rest->limit + at.lane, limit);
    }
}

#endif
