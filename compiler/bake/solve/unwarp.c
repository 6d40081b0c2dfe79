/* By Gauss and Newton's method. */
#include "bake/solve/unwarp.h"

#include "base/arena.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

enum { ROUNDS = 12, BACKTRACKS = 8 };

static vec warp(vec move, vec rotation) {
    double angle = clamp(length(rotation), 1e-9, PI);
    vec axis = normalize(rotation), across = cross(axis, move);
    return add_scaled(add_scaled(move, across, (1 - cos(angle)) / angle), cross(axis, across),
                      1 - sin(angle) / angle);
}

static vec sum_modes(const modal_basis *b, vec *const *modes, const double *amounts,
                     uint32_t node) {
    vec sum = all(0);
    for (uint32_t k = 0; k < b->mode_count && modes; k++)
        sum = add_scaled(sum, modes[k][node], amounts[k]);
    return sum;
}

/* Each is weighted by the root of its mass, as are the slopes. */
static double find_misses(const modal_basis *b, const vec *moves, const double *amounts,
                          vec *misses) {
    double sum = 0;
    for (uint32_t i = 0; i < b->node_count; i++) {
        misses[i] = scale(sub(moves[i], warp(sum_modes(b, b->shapes, amounts, i),
                                             sum_modes(b, b->rotations, amounts, i))),
                          sqrt(b->masses[i]));
        sum += square(misses[i]);
    }
    return sum;
}

static void find_slopes(const modal_basis *b, const double *amounts, vec *slopes) {
    const double nudge = 1e-4; /* radians */
    for (uint32_t i = 0; i < b->node_count; i++) {
        vec move = sum_modes(b, b->shapes, amounts, i),
            rotation = sum_modes(b, b->rotations, amounts, i);
        mat by_move, by_rotation;
        for (int k = 0; k < 3; k++) {
            by_move.column[k] = warp(unit_axis(k), rotation);
            by_rotation.column[k] = scale(
                sub(warp(move, add_scaled(rotation, unit_axis(k), nudge)), warp(move, rotation)),
                1 / nudge);
        }
        for (size_t k = 0; k < b->mode_count; k++)
            slopes[k * b->node_count + i] = scale(
                add(apply(&by_move, b->shapes[k][i]), apply(&by_rotation, b->rotations[k][i])),
                sqrt(b->masses[i]));
    }
}

/* The modes have unit mass, so a little of the identity keeps a step short where they hardly
 * matter. */
static bool find_step(const modal_basis *b, const double *amounts, const vec *misses,
                      double *step) {
    arena scratch = {0};
    int rows = 3 * (int)b->node_count, count = (int)b->mode_count;
    vec *slopes = NEW(&scratch, vec, (size_t)b->node_count * count);
    double *normal = NEW(&scratch, double, (size_t)count *count);
    find_slopes(b, amounts, slopes);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, count, rows, 1, slopes->at, rows, 0, normal,
                count);
    cblas_dgemv(CblasColMajor, CblasTrans, rows, count, 1, slopes->at, rows, misses->at, 1, 0, step,
                1);
    for (size_t i = 0; i < b->mode_count; i++) normal[i * count + i] += 1e-2;
    bool is_found = LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', count, 1, normal, count, step, count) == 0;
    arena_free(&scratch);
    return is_found;
}

double fit_modes(const modal_basis *b, const vec *moves, double *amounts) {
    arena scratch = {0};
    vec *misses = NEW(&scratch, vec, b->node_count);
    double *step = NEW(&scratch, double, b->mode_count),
           *tried = NEW(&scratch, double, b->mode_count);
    double left = find_misses(b, moves, amounts, misses), before = INFINITY;
    for (int round = 0; round < ROUNDS && b->rotations && left < 0.98 * before &&
                        find_step(b, amounts, misses, step);
         round++) {
        before = left;
        for (int tries = 0; tries < BACKTRACKS && left == before; tries++) {
            for (uint32_t k = 0; k < b->mode_count; k++)
                tried[k] = amounts[k] + ldexp(step[k], -tries);
            left = lesser(find_misses(b, moves, tried, misses), before);
        }
        if (left < before) memcpy(amounts, tried, b->mode_count * sizeof *amounts);
    }
    arena_free(&scratch);
    return left;
}
