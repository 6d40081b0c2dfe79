#include "train/rehearsal.h"

#include "bake/solve/relax.h"
#include "base/progress.h"
#include "base/rigid.h"

#define WIDEST 1.0 /* the logarithm of a ratio that muscles still give steadily */

enum {
    SHARPENINGS = 3, /* Van Cittert's iteration: more would raise noise, which muscles cannot fit */
    CHECKED_FRAMES = 8,
    RELAXING_ROUNDS = 12
};

/* `strains` is by node. The result is the relaxer's shape. */
static bool rehearse(relaxer *r, const motion *m, const mat *strains, int frame) {
    reset_relaxer(r, m->cage.nodes.at, m->shapes[frame]);
    for (uint32_t i = 0; i < m->cage.tets.count; i++) {
        mat mean = diagonal(all(0));
        for (int k = 0; k < 4; k++) add_matrix(&mean, &strains[m->cage.tets.at[i].node[k]], -0.25);
        mat undone = map_eigenvalues(mean, exp);
        r->inverses[i] = multiply(&r->inverses[i], &undone);
    }
    return settle(r, RELAXING_ROUNDS);
}

static double square_misfit(const motion *m, const vec *shape, const vec *wanted) {
    rigid_motion best = fit_rigidly(shape, wanted, m->masses, m->cage.nodes.count, (quat){.w = 1});
    double sum = 0;
    for (uint32_t i = 0; i < m->cage.nodes.count; i++)
        sum += m->masses[i] * square(sub(move_rigidly(&best, shape[i]), wanted[i]));
    return sum;
}

static double within_reach(double strain) {
    return clamp(strain, -WIDEST, WIDEST);
}

/* A skin's crease is beyond any strain, so a round is kept only if it brings the shape nearer. */
static bool sharpen_frame(relaxer *r, arena *memory, motion *m, int frame) {
    const mat *wanted = m->strains[frame];
    mat *tried = m->strains[frame];
    double best = INFINITY;
    for (int round = 0; round <= SHARPENINGS; round++) {
        if (!rehearse(r, m, tried, frame)) return false;
        double miss = square_misfit(m, r->shape.nodes.at, m->shapes[frame]);
        if (!(miss < best)) break;
        best = miss;
        m->strains[frame] = tried;
        tried = arena_copy(memory, tried, m->cage.nodes.count, sizeof *tried);
        for (uint32_t node = 0; node < m->cage.nodes.count; node++) {
            mat got = strain_at(m, r->shape.nodes.at, node);
            add_matrix(&tried[node], &wanted[node], 1);
            add_matrix(&tried[node], &got, -1);
            tried[node] = map_eigenvalues(tried[node], within_reach);
        }
    }
    return true;
}

bool sharpen_strains(arena *memory, motion *m, location where, fault *error) {
    relaxer r;
    bool is_sound = open_relaxer(&r, &m->cage, &m->rings, where, error);
    for (int frame = 0; frame < FRAMES && is_sound; frame++) {
        progress_show("finding strains", (double)frame / FRAMES);
        is_sound = sharpen_frame(&r, memory, m, frame);
    }
    close_relaxer(&r);
    return is_sound;
}

bool measure_misfit(const motion *m, muscle_list muscles, location where, misfit *found,
                    fault *error) {
    relaxer r;
    bool is_sound = open_relaxer(&r, &m->cage, &m->rings, where, error);
    misfit sum = {0};
    for (int frame = 0; frame < FRAMES && is_sound; frame += FRAMES / CHECKED_FRAMES) {
        mat *strains = NEW(&r.memory, mat, m->cage.nodes.count);
        for (uint32_t node = 0; node < m->cage.nodes.count; node++)
            for (uint32_t k = 0; k < muscles.count; k++) {
                mat own = muscle_strain(&muscles.at[k], node, frame);
                add_matrix(&strains[node], &own, 1);
            }
        is_sound = rehearse(&r, m, strains, frame);
        sum.with += square_misfit(m, r.shape.nodes.at, m->shapes[frame]) / CHECKED_FRAMES;
        sum.without += square_misfit(m, m->cage.nodes.at, m->shapes[frame]) / CHECKED_FRAMES;
    }
    close_relaxer(&r);
    *found = (misfit){sqrt(sum.with), sqrt(sum.without)};
    return is_sound;
}
