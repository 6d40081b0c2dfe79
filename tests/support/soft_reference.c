#include "support/soft_reference.h"

#include <string.h>

soft_reference reference_open(arena *memory, const tet_mesh *cage) {
    uint32_t n = cage->nodes.count;
    soft_reference r = {cage->nodes,
                        {arena_copy(memory, cage->nodes.at, n, sizeof(vec)), n, n},
                        NEW(memory, vec, n),
                        NEW(memory, vec, n),
                        NEW(memory, vec, n),
                        NEW(memory, mat, n),
                        NEW(memory, index_list, n),
                        NEW(memory, double, n),
                        0};
    for (const tet *t = cage->tets.at; t < cage->tets.at + cage->tets.count; t++)
        for (int i = 0; i < 4; i++) {
            index_list *region = &r.regions[t->node[i]];
            r.weights[t->node[i]] += tet_volume(cage, *t) / 4;
            for (int j = 0; j < 4; j++) {
                uint32_t at = 0;
                while (at < region->count && region->at[at] != t->node[j]) at++;
                if (at == region->count) PUSH(memory, *region, t->node[j]);
            }
        }
    for (uint32_t i = 0; i < n; i++) r.weights[i] /= r.regions[i].count;
    return r;
}

static vec mean_over(const soft_reference *r, index_list region, const vec *values) {
    vec sum = all(0);
    double weight = 0;
    for (uint32_t i = 0; i < region.count; i++) {
        sum = add_scaled(sum, values[region.at[i]], r->weights[region.at[i]]);
        weight += r->weights[region.at[i]];
    }
    return scale(sum, 1 / weight);
}

/* Higham's iteration, for a matrix of positive determinant. */
static mat rotation_of(mat m) {
    for (double change = 1; change > 1e-16;) {
        mat other = inverse_transposed(&m);
        double unit = cbrt(1 / determinant(&m));
        change = 0;
        for (int i = 0; i < 3; i++) {
            vec next = mix(scale(m.column[i], unit), scale(other.column[i], 1 / unit), 0.5);
            change += square(sub(next, m.column[i]));
            m.column[i] = next;
        }
    }
    return m;
}

static void add_goals(soft_reference *r, uint32_t owner) {
    index_list region = r->regions[owner];
    vec rest_center = mean_over(r, region, r->rest.at), center = mean_over(r, region, r->goals);
    mat moment = diagonal(all(0));
    for (const uint32_t *i = region.at; i < region.at + region.count; i++)
        add_outer(&moment, scale(sub(r->goals[*i], center), r->weights[*i]),
                  apply(&r->stretches[owner], sub(r->rest.at[*i], rest_center)));
    mat rotation = rotation_of(moment);
    for (const uint32_t *i = region.at; i < region.at + region.count; i++) {
        vec wanted = apply(&r->stretches[owner], sub(r->rest.at[*i], rest_center));
        r->sums[*i] = add(r->sums[*i], add(center, apply(&rotation, wanted)));
    }
}

static void add_rigid_velocities(soft_reference *r, uint32_t owner) {
    index_list region = r->regions[owner];
    vec center = mean_over(r, region, r->places.at), velocity = mean_over(r, region, r->velocities);
    vec angular = all(0);
    mat inertia = diagonal(all(0));
    for (const uint32_t *i = region.at; i < region.at + region.count; i++) {
        vec arm = sub(r->places.at[*i], center);
        angular = add_scaled(angular, cross(arm, r->velocities[*i]), r->weights[*i]);
        add_outer(&inertia, arm, scale(arm, -r->weights[*i]));
        for (int k = 0; k < 3; k++) inertia.column[k].at[k] += r->weights[*i] * square(arm);
    }
    mat inverse = inverse_transposed(&inertia);
    vec spin = apply(&inverse, angular);
    for (const uint32_t *i = region.at; i < region.at + region.count; i++)
        r->sums[*i] = add(r->sums[*i], add(velocity, cross(spin, sub(r->places.at[*i], center))));
}

/* Moves `values` a share of the way to the mean of what each node's regions propose. */
static void blend(soft_reference *r, void propose(soft_reference *, uint32_t), vec *values,
                  double share) {
    memset(r->sums, 0, r->rest.count * sizeof(vec));
    for (uint32_t i = 0; i < r->rest.count; i++) propose(r, i);
    for (uint32_t i = 0; i < r->rest.count; i++)
        values[i] = mix(values[i], scale(r->sums[i], 1.0 / r->regions[i].count), share);
}

void reference_step(soft_reference *r, stretch_function *stretch_at, int iterations, double damping,
                    double step) {
    if (damping > 0) blend(r, add_rigid_velocities, r->velocities, 1 - exp(-damping * step));
    for (uint32_t i = 0; i < r->rest.count; i++) {
        r->stretches[i] = stretch_at(r->rest.at[i], r->time);
        r->goals[i] = r->places.at[i];
    }
    while (iterations-- > 0) blend(r, add_goals, r->goals, 1);
    for (uint32_t i = 0; i < r->rest.count; i++) {
        r->velocities[i] =
            add_scaled(r->velocities[i], sub(r->goals[i], r->places.at[i]), 1 / step);
        r->places.at[i] = add_scaled(r->places.at[i], r->velocities[i], step);
    }
    r->time += step;
}
