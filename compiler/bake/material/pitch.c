#include "bake/material/pitch.h"

#include "base/table.h"

#include <lapacke.h>
#include <string.h>

enum { LANCZOS_STEPS = 30 }; /* the highest of a spectrum is then within about 1% */

/* Easing goes in small rounds, since each changes which vibrations are the highest. */
enum { MOST_ROUNDS = 12, FILTER_DEGREE = 8 };
#define FILTERED 0.7    /* of the highest: the filter brings out what lies above this */
#define SATURATED 0.05  /* of the most energy in any tet: those with more get a whole cut */
#define CUT 0.2         /* of a tet's lambda, in a round */
#define LEAST_KEPT 0.25 /* of it, so that no tet is left to collapse */

/* Of lambda, as a mean by volume. The lowest frequencies of a coarse animal then fall by 1% or so,
 * which is far less than its tets overstate them by. */
#define MOST_EASED 0.02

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

/* The same for each `seed`, on any machine. */
static void fill_with_noise(vec *values, uint32_t count, uint64_t seed) {
    for (uint32_t i = 0; i < count; i++)
        for (uint64_t k = 0; k < 3; k++)
            values[i].at[k] = (double)(scramble((3 * seed + k + 1) << 32 | i) >> 11) / 0x1p53 - 0.5;
}

/* By Lanczos, from noise. It needs no vector, and so no orthogonalising. */
static double find_highest(arena *memory, const vibration *v) {
    uint32_t count = v->model->node_count;
    vec *now = NEW(memory, vec, count), *next = NEW(memory, vec, count);
    double on[LANCZOS_STEPS], off[LANCZOS_STEPS];
    fill_with_noise(next, count, 0);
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

static vibration begin_vibration(arena *memory, const model *m, const moduli *tets, double bulk) {
    const tet_mesh *cage = &m->geometry->cage;
    vibration v = {m,
                   tets,
                   bulk,
                   (vec(*)[4])NEW(memory, vec, 4 * (size_t)cage->tets.count),
                   NEW(memory, double, m->node_count),
                   NEW(memory, double, m->node_count),
                   NEW(memory, double, m->node_count)};
    for (uint32_t i = 0; i < m->node_count; i++) v.roots[i] = 1 / sqrt(m->masses[i]);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        find_gradients(cage, cage->tets.at[i], v.gradients[i]);
        for (int k = 0; k < 4; k++) v.weights[cage->tets.at[i].node[k]] += tets[i].mu;
    }
    return v;
}

pitch find_pitch(const model *m, const moduli *tets, double bulk) {
    const tet_mesh *cage = &m->geometry->cage;
    arena scratch = {0};
    vibration v = begin_vibration(&scratch, m, tets, bulk);
    pitch found = {find_highest(&scratch, &v), NEW(m->scratch, double, m->node_count)};
    for (uint32_t i = 0; i < cage->tets.count; i++)
        for (int k = 0; k < 4; k++) {
            uint32_t node = cage->tets.at[i].node[k];
            found.by_node[node] += ((4 + bulk) * tets[i].mu + tets[i].lambda) *
                                   square(v.gradients[i][k]) / (3 * m->masses[node]);
        }
    arena_free(&scratch);
    return found;
}

/* ---- Easing ---- */

/* Chebyshev's polynomial, which stays within 1 up to `cutoff` and soars past it. Gives the mean
 * squared frequency of what it leaves in `mode`. */
static double bring_out_highest(const vibration *v, double cutoff, vec *mode, vec *spare[2]) {
    uint32_t count = v->model->node_count;
    vec *last = spare[0], *forces = spare[1];
    for (int degree = 0;; degree++) {
        memset(forces, 0, count * sizeof *forces);
        add_stiffness(v, mode, forces);
        if (degree == FILTER_DEGREE) break;
        for (uint32_t i = 0; i < count; i++) {
            vec now = mode[i], turned = sub(scale(forces[i], 2 / cutoff), now);
            mode[i] = degree ? sub(scale(turned, 2), last[i]) : turned;
            last[i] = now;
        }
    }
    return product_of(mode, forces, count) / product_of(mode, mode, count);
}

/* By how much of a mode's energy is in each tet's change of volume. Gives the mean that is cut. */
static double cut_shares(const vibration *v, const vec *mode, double *energies, double *shares) {
    const tet_mesh *cage = &v->model->geometry->cage;
    double most = 0, eased = 0;
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        mat strain = strain_of(v, i, mode);
        energies[i] = v->tets[i].lambda * trace_of(&strain) * trace_of(&strain);
        most = greater(energies[i], most);
    }
    if (!(most > 0)) return INFINITY;
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        double cut = CUT * lesser(energies[i] / (SATURATED * most), 1);
        shares[i] = greater(shares[i] * (1 - cut), LEAST_KEPT);
        eased += (1 - shares[i]) * tet_volume(cage, cage->tets.at[i]);
    }
    return eased / v->model->data.cage.at->volume;
}

moduli *ease_pitch(const model *m, const moduli *whole, double highest) {
    uint32_t count = m->geometry->cage.tets.count;
    arena scratch = {0};
    moduli *tets = arena_copy(m->scratch, whole, count, sizeof *whole);
    vibration v = begin_vibration(&scratch, m, tets, 0);
    double *energies = NEW(&scratch, double, count), *shares = NEW(&scratch, double, count);
    vec *mode = NEW(&scratch, vec, m->node_count),
        *spare[2] = {NEW(&scratch, vec, m->node_count), NEW(&scratch, vec, m->node_count)};
    for (uint32_t i = 0; i < count; i++) shares[i] = 1;
    for (uint64_t round = 0; round < MOST_ROUNDS; round++) {
        fill_with_noise(mode, m->node_count, round + 1);
        highest = bring_out_highest(&v, FILTERED * highest, mode, spare);
        if (!(cut_shares(&v, mode, energies, shares) <= MOST_EASED)) break;
        for (uint32_t i = 0; i < count; i++) tets[i].lambda = whole[i].lambda * shares[i];
    }
    arena_free(&scratch);
    return tets;
}
