/* A node's fibre is the line along which it is strained most. Its strain along that is then matched
 * to one graph, by an amplitude and a delay, and the graph is matched to all of them, in turn.
 *
 * A delay of half a period is much like a change of sign. So nodes are taken from the strongest
 * outwards, and each looks only near its neighbours' delays, which also unwraps a travelling wave.
 */
#include "train/fibers.h"

#include <lapacke.h>

#define REACH 0.25 /* periods either side of its neighbours' delay */

enum { ROUNDS = 4, FIBER_ROUNDS = 6, DELAYS = 32 /* tried on each side */ };

typedef struct waveform {
    double along[FRAMES], across[FRAMES];
    double strength; /* the sum of the first's squares */
} waveform;

static double inner(const mat *a, const mat *b) {
    return dot(a->column[0], b->column[0]) + dot(a->column[1], b->column[1]) +
           dot(a->column[2], b->column[2]);
}

static vec strongest_axis(mat symmetric) {
    vec values;
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 3, symmetric.column->at, 3, values.at);
    return symmetric.column[-values.x > values.z ? 0 : 2];
}

static vec find_fiber(const motion *m, uint32_t node) {
    const mat *widest = &m->strains[0][node];
    for (int t = 1; t < FRAMES; t++)
        if (inner(&m->strains[t][node], &m->strains[t][node]) > inner(widest, widest))
            widest = &m->strains[t][node];
    vec fiber = strongest_axis(*widest);
    for (int round = 0; round < FIBER_ROUNDS; round++) {
        mat sum = diagonal(all(0));
        for (int t = 0; t < FRAMES; t++)
            add_matrix(&sum, &m->strains[t][node], dot(fiber, apply(&m->strains[t][node], fiber)));
        fiber = strongest_axis(sum);
    }
    return fiber;
}

static waveform read_signal(const motion *m, uint32_t node, vec fiber) {
    waveform s = {0};
    for (int t = 0; t < FRAMES; t++) {
        const mat *e = &m->strains[t][node];
        s.along[t] = dot(fiber, apply(e, fiber));
        s.across[t] = (e->column[0].x + e->column[1].y + e->column[2].z - s.along[t]) / 2;
        s.strength += s.along[t] * s.along[t];
    }
    return s;
}

/* `frame` may be any number, and wraps round. */
static double sample(const double values[FRAMES], double frame) {
    double wrapped = frame - FRAMES * floor(frame / FRAMES);
    int before = (int)wrapped;
    return values[before % FRAMES] +
           (wrapped - before) * (values[(before + 1) % FRAMES] - values[before % FRAMES]);
}

/* Each next one is the strongest that touches those before it. */
static uint32_t *order_outwards(arena *memory, const motion *m, const waveform *signals) {
    uint32_t count = m->cage.nodes.count, *order = NEW(memory, uint32_t, count);
    int *ranks = NEW(memory, int, count); /* -1 if it is taken, and 1 if it touches one that is */
    for (uint32_t taken = 0; taken < count; taken++) {
        uint32_t best = 0;
        for (uint32_t i = 1; i < count; i++)
            if (ranks[i] > ranks[best] ||
                (ranks[i] == ranks[best] && signals[i].strength > signals[best].strength))
                best = i;
        order[taken] = best;
        ranks[best] = -1;
        for (uint32_t k = m->rings.start[best]; k < m->rings.start[best + 1]; k++)
            if (ranks[m->rings.at[k]] == 0) ranks[m->rings.at[k]] = 1;
    }
    return order;
}

static void match_node(fitted_muscle *f, const waveform *s, uint32_t node, double near) {
    double best = -1;
    for (int i = 0; i <= 2 * DELAYS; i++) { /* from the middle out, so that a tie goes to that */
        int steps = (i + 1) / 2;
        double delay = near + (i % 2 ? REACH : -REACH) * steps / DELAYS, product = 0, size = 1e-300;
        for (int t = 0; t < FRAMES; t++) {
            double level = sample(f->along, t - delay * FRAMES);
            product += level * s->along[t];
            size += level * level;
        }
        if (product * product / size <= best * (1 + 1e-9)) continue;
        best = product * product / size;
        f->amplitudes[node] = product / size;
        f->delays[node] = delay;
    }
}

static void match_nodes(const motion *m, const waveform *signals, const uint32_t *order,
                        fitted_muscle *f) {
    for (uint32_t i = 0; i < m->cage.nodes.count; i++) f->amplitudes[i] = 0;
    for (const uint32_t *node = order; node < order + m->cage.nodes.count; node++) {
        double sum = 0, total = 1e-300;
        for (const uint32_t *other = m->rings.at + m->rings.start[*node];
             other < m->rings.at + m->rings.start[*node + 1]; other++) {
            sum += pow(f->amplitudes[*other], 2) * f->delays[*other];
            total += pow(f->amplitudes[*other], 2);
        }
        match_node(f, &signals[*node], *node, sum / total);
    }
}

static void match_graph(const motion *m, const waveform *signals, fitted_muscle *f) {
    double strongest = 1e-300, total = 1e-300;
    for (uint32_t i = 0; i < m->cage.nodes.count; i++)
        strongest = greater(fabs(f->amplitudes[i]), strongest);
    for (uint32_t i = 0; i < m->cage.nodes.count; i++) {
        f->amplitudes[i] /= strongest;
        total += m->masses[i] * pow(f->amplitudes[i], 2);
    }
    for (int t = 0; t < FRAMES; t++) {
        f->along[t] = f->across[t] = 0;
        for (uint32_t i = 0; i < m->cage.nodes.count; i++) {
            double weight = m->masses[i] * f->amplitudes[i] / total;
            f->along[t] += weight * sample(signals[i].along, t + f->delays[i] * FRAMES);
            f->across[t] += weight * sample(signals[i].across, t + f->delays[i] * FRAMES);
        }
    }
}

mat muscle_strain(const fitted_muscle *f, uint32_t node, int frame) {
    double when = frame - f->delays[node] * FRAMES,
           along = f->amplitudes[node] * sample(f->along, when),
           across = f->amplitudes[node] * sample(f->across, when);
    mat strain = diagonal(all(across));
    add_outer(&strain, f->fibers[node], scale(f->fibers[node], along - across));
    return strain;
}

static void start_from_zero(double *delays, uint32_t count) {
    double least = 0;
    for (uint32_t i = 0; i < count; i++) least = lesser(delays[i], least);
    for (uint32_t i = 0; i < count; i++) delays[i] -= least;
}

fitted_muscle extract_muscle(arena *memory, motion *m) {
    uint32_t count = m->cage.nodes.count;
    fitted_muscle f = {NEW(memory, vec, count), NEW(memory, double, count),
                       NEW(memory, double, count)};
    waveform *signals = NEW(memory, waveform, count);
    for (uint32_t i = 0; i < count; i++)
        signals[i] = read_signal(m, i, f.fibers[i] = find_fiber(m, i));
    const uint32_t *order = order_outwards(memory, m, signals);
    for (int t = 0; t < FRAMES; t++) f.along[t] = signals[order[0]].along[t];
    for (int round = 0; round < ROUNDS; round++) {
        match_nodes(m, signals, order, &f);
        if (round == ROUNDS - 1) start_from_zero(f.delays, count);
        match_graph(m, signals, &f);
    }
    for (uint32_t i = 0; i < count; i++)
        for (int t = 0; t < FRAMES; t++) {
            mat own = muscle_strain(&f, i, t);
            add_matrix(&m->strains[t][i], &own, -1);
        }
    return f;
}

double strain_left(const motion *m) {
    double sum = 0;
    for (int t = 0; t < FRAMES; t++)
        for (uint32_t i = 0; i < m->cage.nodes.count; i++)
            sum += m->masses[i] * inner(&m->strains[t][i], &m->strains[t][i]) / FRAMES;
    return sum;
}
