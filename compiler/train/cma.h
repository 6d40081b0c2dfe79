/* Hansen's covariance matrix adaptation (CMA-ES), which climbs a noisy score without its gradient.
 */
#ifndef TRAIN_CMA_H
#define TRAIN_CMA_H

#include "base/arena.h"

enum { POPULATION = 16 };

typedef struct cma {
    size_t size;
    double *mean, spread;
    double *candidates; /* POPULATION rows, set by draw_candidates */

    double *covariance, *axes, *lengths; /* the last two are its eigenvectors and their roots */
    double *path, *spread_path, *scratch;
    uint32_t generation;
    uint64_t random;
} cma;

/* Its mean starts at zero. */
cma open_cma(arena *memory, size_t size, double spread, uint64_t seed);

void draw_candidates(cma *c);

/* One for each candidate. Only their order counts, and higher is better. */
void learn_from(cma *c, const double *scores);

#endif
