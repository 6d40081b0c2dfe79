#include "support/elastic_reference.h"

#define PRECISION 1e-5 /* m */

typedef struct step {
    const elastic_reference *r;
    double *inertias; /* by node: N/m */
    mat *turns, *inverses;
    double *volumes;
} step;

elastic_reference open_elastic_reference(arena *memory, const tet_mesh *rest, double young,
                                         double poisson) {
    uint32_t count = rest->nodes.count;
    return (elastic_reference){*rest,
                               young,
                               poisson,
                               0,
                               {arena_copy(memory, rest->nodes.at, count, sizeof(vec)), count, 0},
                               NEW(memory, vec, count)};
}

static mat gradient_of(const step *s, const vec *field, uint32_t index) {
    mat edges = tet_edges(&(tet_mesh){{(vec *)field, 0, 0}}, s->r->rest.tets.at[index]);
    return multiply(&edges, &s->inverses[index]);
}

/* Higham's iteration, for a tet that is not inverted. */
static mat polar(mat m) {
    for (int round = 0; round < 8; round++) {
        mat other = inverse_transposed(&m);
        for (int i = 0; i < 3; i++) m.column[i] = mix(m.column[i], other.column[i], 0.5);
    }
    return m;
}

static mat neo_hookean(const mat *f, double mu, double lambda) {
    mat stress = inverse_transposed(f);
    double j = determinant(f);
    for (int i = 0; i < 3; i++)
        stress.column[i] =
            add_scaled(scale(f->column[i], mu), stress.column[i], lambda * j * (j - 1) - mu);
    return stress;
}

/* Of a small move, in a tet that has turned. It only guides Newton's method. */
static mat hookean(const mat *gradient, const mat *turn, double mu, double lambda) {
    mat back = transpose(turn), local = multiply(&back, gradient), stress = transpose(&local);
    double pressure = lambda * (local.column[0].x + local.column[1].y + local.column[2].z);
    for (int i = 0; i < 3; i++)
        stress.column[i] =
            add_scaled(scale(add(stress.column[i], local.column[i]), mu), unit_axis(i), pressure);
    return multiply(turn, &stress);
}

/* Adds the elastic forces, negated, of some places or of a small move. */
static void add_stiffness(const step *s, const vec *field, bool are_places, vec *sum) {
    double mu = s->r->young / (2 + 2 * s->r->poisson),
           lambda = 2 * mu * s->r->poisson / (1 - 2 * s->r->poisson);
    for (uint32_t t = 0; t < s->r->rest.tets.count; t++) {
        mat f = gradient_of(s, field, t), stress = are_places
                                                       ? neo_hookean(&f, mu, lambda)
                                                       : hookean(&f, &s->turns[t], mu, lambda);
        mat gradients = transpose(&s->inverses[t]), forces = multiply(&stress, &gradients);
        const uint32_t *node = s->r->rest.tets.at[t].node;
        for (int k = 0; k < 3; k++) {
            sum[node[k + 1]] = add_scaled(sum[node[k + 1]], forces.column[k], s->volumes[t]);
            sum[node[0]] = add_scaled(sum[node[0]], forces.column[k], -s->volumes[t]);
        }
    }
    for (uint32_t i = 0; i < s->r->places.count; i++)
        if (s->r->rest.nodes.at[i].x == 0) sum[i] = all(0);
}

static double dot_all(const step *s, const vec *a, const vec *b) {
    double sum = 0;
    for (uint32_t i = 0; i < s->r->places.count; i++) sum += dot(a[i], b[i]);
    return sum;
}

static vec *solve(arena *memory, const step *s, vec *residual) {
    uint32_t count = s->r->places.count;
    vec *x = NEW(memory, vec, count), *way = arena_copy(memory, residual, count, sizeof(vec)),
        *pushed = NEW(memory, vec, count);
    double size = dot_all(s, residual, residual), enough = 1e-8 * size;
    while (size > enough) {
        for (uint32_t i = 0; i < count; i++) pushed[i] = scale(way[i], s->inertias[i]);
        add_stiffness(s, way, false, pushed);
        double stride = size / dot_all(s, way, pushed), last = size;
        for (uint32_t i = 0; i < count; i++) {
            x[i] = add_scaled(x[i], way[i], stride);
            residual[i] = add_scaled(residual[i], pushed[i], -stride);
        }
        size = dot_all(s, residual, residual);
        for (uint32_t i = 0; i < count; i++) way[i] = add_scaled(residual[i], way[i], size / last);
    }
    return x;
}

void step_elastic_reference(elastic_reference *r, double seconds) {
    arena scratch = {0};
    uint32_t count = r->places.count, tets = r->rest.tets.count;
    step s = {r, NEW(&scratch, double, count), NEW(&scratch, mat, tets), NEW(&scratch, mat, tets),
              NEW(&scratch, double, tets)};
    double drag = 1 + seconds * r->mass_damping;
    for (uint32_t t = 0; t < tets; t++) {
        s.inverses[t] = tet_inverse(&r->rest, r->rest.tets.at[t]);
        s.volumes[t] = tet_volume(&r->rest, r->rest.tets.at[t]);
        for (int k = 0; k < 4; k++)
            s.inertias[r->rest.tets.at[t].node[k]] +=
                250 * s.volumes[t] * drag / (seconds * seconds);
    }
    vec *x = r->places.at, *old = arena_copy(&scratch, x, count, sizeof(vec)),
        *residual = NEW(&scratch, vec, count);
    double change = 1e9, stride = seconds > 1 ? 0.5 : 1;
    while (change > PRECISION) {
        double last = change;
        for (uint32_t t = 0; t < tets; t++) s.turns[t] = polar(gradient_of(&s, x, t));
        for (uint32_t i = 0; i < count; i++) {
            vec free_move =
                scale(add_scaled(r->velocities[i], unit_axis(1), -9.81 * seconds), seconds / drag);
            residual[i] = scale(sub(sub(x[i], old[i]), free_move), s.inertias[i]);
        }
        add_stiffness(&s, x, true, residual);
        vec *move = solve(&scratch, &s, residual);
        change = 0;
        for (uint32_t i = 0; i < count; i++) change = greater(change, length(move[i]));
        if (change > last) stride *= 0.7; /* far from rest, whole steps overshoot */
        for (uint32_t i = 0; i < count; i++) x[i] = add_scaled(x[i], move[i], -stride);
    }
    for (uint32_t i = 0; i < count; i++) r->velocities[i] = scale(sub(x[i], old[i]), 1 / seconds);
    arena_free(&scratch);
}
