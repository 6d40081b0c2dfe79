#include "bake/gait/purchase.h"

#define SOLES 0.08 /* of its height: what is near enough to the ground to step on */

/* The soles' spread to each side, over the height of the centre of mass. A creature that stands on
 * less, as a fox does, tips over at any stumble. Splayed legs bend and slip back, so it aims for
 * twice what it lacks. */
#define STEADY 0.33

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

stance measure_stance(const anatomy *a) {
    const mat *weights = weigh_purchase(a, all(1));
    const vec *nodes = a->m->geometry->cage.nodes.at;
    stance s = {.steadiness = 1};
    if (a->swims) return s;
    for (uint32_t i = 0; i < a->m->node_count; i++)
        s.center = add_scaled(s.center, nodes[i], weights[i].column[0].x);
    for (uint32_t i = 0; i < a->m->node_count; i++) {
        s.length += weights[i].column[0].x * pow(dot(sub(nodes[i], s.center), a->forward), 2);
        s.width += weights[i].column[0].x * pow(dot(sub(nodes[i], s.center), a->left), 2);
    }
    s.length = sqrt(s.length);
    s.width = sqrt(s.width);
    double enough = greater(STEADY * dot(sub(a->m->center, s.center), a->up), s.width);
    s.steadiness = s.width / enough;
    s.splay = 2 * (enough - s.width);
    return s;
}
