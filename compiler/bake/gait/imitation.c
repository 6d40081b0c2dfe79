/* A muscle is the least strain that moves the points as is stored, among those that pulls at the
 * points give. A gait hangs on a few millimetres of lift, which the same strain would not give
 * twice. */
#include "bake/gait/imitation.h"

#include <lapacke.h>

/* The mean square miss, over the size, that a mean square strain of 1 is worth. */
#define THRIFT 1e-4

#define RIDGE 1e-9 /* of the mean diagonal: pulls that are all alike give no strain at all */

static const embedding *embed_all(const anatomy *a, vec_list points) {
    vec_list places = {NEW(a->m->scratch, vec, points.count), points.count, 0};
    for (uint32_t i = 0; i < points.count; i++)
        places.at[i] = add_scaled(a->middle, points.at[i], a->size);
    return embed_points(a->m->scratch, &a->m->geometry->cage, places);
}

static vec *sample_at(arena *memory, const embedding *spots, uint32_t count, const vec *moves) {
    vec *samples = NEW(memory, vec, count);
    for (uint32_t i = 0; i < 4 * count; i++)
        samples[i / 4] = add_scaled(samples[i / 4], moves[spots[i / 4].tet.node[i % 4]],
                                    spots[i / 4].weight[i % 4]);
    return samples;
}

vec *sample_moves(arena *memory, const anatomy *a, vec_list points, const vec *moves) {
    return sample_at(memory, embed_all(a, points), points.count, moves);
}

static double mean_product(const vec *a, const vec *b, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) sum += dot(a[i], b[i]);
    return sum / count;
}

/* Gives the pulls of one muscle after another. */
static const vec *find_pulls(anatomy *a, const gait_muscles *muscles, const double *shares) {
    arena *memory = a->m->scratch;
    uint32_t count = muscles->points.count;
    size_t n = 3 * (size_t)count;
    const embedding *spots = embed_all(a, muscles->points);
    contraction *answers = NEW(memory, contraction, n);
    vec **samples = NEW(memory, vec *, n),
        *pulls = NEW(memory, vec, (size_t)count * muscles->count);
    double *normal = NEW(memory, double, n *n), mean = 0;
    for (size_t k = 0; k < n; k++) {
        vec *one = NEW(memory, vec, count);
        one[k / 3] = unit_axis((int)(k % 3));
        answers[k] = contract(a, shares, one, count);
        samples[k] = sample_at(memory, spots, count, answers[k].moves);
        for (size_t j = 0; j <= k; j++)
            normal[k * n + j] = mean_product(samples[k], samples[j], count) +
                                THRIFT * a->size * a->size *
                                    strain_product(a, answers[k].strains, answers[j].strains);
        mean += normal[k * n + k] / (double)n;
        for (size_t i = 0; i < muscles->count; i++)
            pulls[i * count + k / 3].at[k % 3] =
                mean_product(samples[k], muscles->at[i].moves, count);
    }
    for (size_t k = 0; k < n; k++) normal[k * n + k] += RIDGE * mean;
    return LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', (int)n, (int)muscles->count, normal, (int)n,
                         (double *)pulls, (int)n) == 0
               ? pulls
               : NULL;
}

contraction *imitate(anatomy *a, const gait_muscles *muscles) {
    const model *m = a->m;
    const double *shares = share_pulls(a, muscles->points);
    const vec *pulls = find_pulls(a, muscles, shares);
    if (!pulls) {
        describe_fault(m->error, field(m->body, "gait")->where,
                       "kn.gait: its muscles do not fit this cage; run `knead train --fresh`");
        return NULL;
    }
    contraction *made = NEW(m->scratch, contraction, muscles->count);
    for (size_t k = 0; k < muscles->count; k++) {
        made[k] = contract(a, shares, pulls + k * muscles->points.count, muscles->points.count);
        double reach = reach_of(a, made[k].moves),
               factor = reach > 0 ? muscles->at[k].reach / reach : 0;
        for (uint32_t i = 0; i < m->node_count; i++) {
            made[k].moves[i] = scale(made[k].moves[i], factor);
            for (vec *c = made[k].strains[i].column; c < made[k].strains[i].column + 3; c++)
                *c = scale(*c, factor);
        }
    }
    return made;
}
