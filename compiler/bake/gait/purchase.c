#include "bake/gait/purchase.h"

#define SOLES 0.08 /* of its height: what is near enough to the ground to step on */

mat *weigh_purchase(const anatomy *a, vec factors) {
    const mesh *boundary = &a->m->geometry->boundary;
    const vec *p = boundary->points.at, axes[3] = {a->forward, a->up, a->left};
    double low = INFINITY, high = -INFINITY, total = 0;
    for (uint32_t i = 0; i < boundary->points.count; i++) {
        low = lesser(dot(p[i], a->up), low);
        high = greater(dot(p[i], a->up), high);
    }
    double wet = greater(a->water_level, (low + high) / 2);
    mat *weights = NEW(a->m->scratch, mat, boundary->points.count);
    for (uint32_t i = 0; i < 3 * boundary->triangles.count; i++) {
        const uint32_t *corner = boundary->triangles.at[i / 3].corner, node = corner[i % 3];
        vec area = cross(sub(p[corner[1]], p[corner[0]]), sub(p[corner[2]], p[corner[0]]));
        double height = dot(p[node], a->up), rise = (height - low) / (SOLES * (high - low)),
               share = length(area) * (a->swims ? height <= wet : exp(-rise * rise));
        total += share;
        if (a->swims) add_outer(&weights[node], normalize(area), scale(normalize(area), share));
        for (int k = 0; k < 3 && !a->swims; k++)
            add_outer(&weights[node], axes[k], scale(axes[k], factors.at[k] * share));
    }
    for (uint32_t i = 0; i < 3 * boundary->points.count; i++)
        weights[i / 3].column[i % 3] = scale(weights[i / 3].column[i % 3], 1 / total);
    return weights;
}

double weighted_product(const anatomy *a, const mat *weights, const vec *u, const vec *v) {
    double sum = 0;
    for (uint32_t i = 0; i < a->m->node_count; i++) sum += dot(u[i], apply(&weights[i], v[i]));
    return sum;
}
