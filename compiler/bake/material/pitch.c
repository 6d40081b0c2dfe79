#include "bake/material/pitch.h"

#include "base/table.h"

#include <lapacke.h>
#include <string.h>

enum { LANCZOS_STEPS = 30 }; /* the highest of a spectrum is then within about 1% */

typedef struct vibration {
    const model *model;
    const moduli *tets;
    double bulk;
    vec (*gradients)[4];
    double *weights,
        *dilations; /* by node: the sum of its tets' mu, and of mu times their dilation */
    double *roots;  /* of each node's inverse mass */
} vibration;

static mat strain_of(const vibration *v, uint32_t index, const vec *values) {
    mat strain = diagonal(all(0));
    for (int k = 0; k < 4; k++) {
        uint32_t node = v->model->geometry->cage.tets.at[index].node[k];
        add_outer(&strain, scale(values[node], v->roots[node]), v->gradients[index][k]);
    }
    return strain;
}

static double trace_of(const mat *m) {
    return m->column[0].x + m->column[1].y + m->column[2].z;
}

/* Adds M^-1/2 K M^-1/2 times `in`. */
static void add_stiffness(const vibration *v, const vec *in, vec *out) {
    const tet_mesh *cage = &v->model->geometry->cage;
    memset(v->dilations, 0, cage->nodes.count * sizeof *v->dilations);
    for (uint32_t i = 0; i < cage->tets.count && v->bulk > 0; i++) {
        mat strain = strain_of(v, i, in);
        for (int k = 0; k < 4; k++)
            v->dilations[cage->tets.at[i].node[k]] += v->tets[i].mu * trace_of(&strain);
    }
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        const uint32_t *nodes = cage->tets.at[i].node;
        mat strain = strain_of(v, i, in);
        double mu = v->tets[i].mu, pressure = v->tets[i].lambda * trace_of(&strain);
        for (int k = 0; k < 4 && v->bulk > 0; k++)
            pressure += v->bulk / 4 * mu * v->dilations[nodes[k]] / v->weights[nodes[k]];
        for (int k = 0; k < 4; k++) {
            vec g = v->gradients[i][k],
                shear = add(apply(&strain, g), apply_transposed(&strain, g));
            out[nodes[k]] = add_scaled(out[nodes[k]], add_scaled(scale(g, pressure), shear, mu),
                                       v->roots[nodes[k]]);
        }
    }
}

static double product_of(const vec *a, const vec *b, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) sum += dot(a[i], b[i]);
    return sum;
}

/* By Lanczos, from noise that is always the same. It needs no vector, and so no orthogonalising. */
static double find_highest(arena *memory, const vibration *v) {
    uint32_t count = v->model->node_count;
    vec *now = NEW(memory, vec, count), *next = NEW(memory, vec, count);
    double on[LANCZOS_STEPS], off[LANCZOS_STEPS];
    for (uint32_t i = 0; i < count; i++)
        for (uint64_t k = 0; k < 3; k++)
            next[i].at[k] = (double)(scramble((k + 1) << 32 | i) >> 11) / 0x1p53 - 0.5;
    int steps = 0;
    for (double size = sqrt(product_of(next, next, count)); steps < LANCZOS_STEPS && size > 0;
         steps++) {
        for (uint32_t i = 0; i < count; i++) {
            vec last = now[i];
            now[i] = scale(next[i], 1 / size);
            next[i] = scale(last, -size);
        }
        add_stiffness(v, now, next);
        on[steps] = product_of(now, next, count);
        for (uint32_t i = 0; i < count; i++) next[i] = add_scaled(next[i], now[i], -on[steps]);
        size = off[steps] = sqrt(product_of(next, next, count));
    }
    return LAPACKE_dsterf(steps, on, off) == 0 ? on[steps - 1] : INFINITY;
}

pitch find_pitch(const model *m, const moduli *tets, double bulk) {
    const tet_mesh *cage = &m->geometry->cage;
    arena scratch = {0};
    vibration v = {m,
                   tets,
                   bulk,
                   (vec(*)[4])NEW(&scratch, vec, 4 * (size_t)cage->tets.count),
                   NEW(&scratch, double, m->node_count),
                   NEW(&scratch, double, m->node_count),
                   NEW(&scratch, double, m->node_count)};
    pitch found = {.by_node = NEW(m->scratch, double, m->node_count)};
    for (uint32_t i = 0; i < m->node_count; i++) v.roots[i] = 1 / sqrt(m->masses[i]);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        find_gradients(cage, cage->tets.at[i], v.gradients[i]);
        for (int k = 0; k < 4; k++) {
            uint32_t node = cage->tets.at[i].node[k];
            v.weights[node] += tets[i].mu;
            found.by_node[node] += ((4 + bulk) * tets[i].mu + tets[i].lambda) *
                                   square(v.gradients[i][k]) / (3 * m->masses[node]);
        }
    }
    found.highest = find_highest(&scratch, &v);
    arena_free(&scratch);
    return found;
}
