/* The rates are those of Hansen, "The CMA Evolution Strategy: A Tutorial". */
#include "train/cma.h"

#include "base/table.h"
#include "base/vec.h"

#include <lapacke.h>
#include <string.h>

enum { PARENTS = POPULATION / 2 };

cma open_cma(arena *memory, size_t size, double spread, uint64_t seed) {
    cma c = {size, .spread = spread, .random = scramble(seed)};
    double **vectors[] = {&c.mean, &c.lengths, &c.path, &c.spread_path, &c.scratch};
    for (size_t i = 0; i < COUNT_OF(vectors); i++) *vectors[i] = NEW(memory, double, size);
    c.candidates = NEW(memory, double, POPULATION *size);
    c.covariance = NEW(memory, double, size *size);
    c.axes = NEW(memory, double, size *size);
    for (size_t i = 0; i < size; i++)
        c.covariance[i * size + i] = c.axes[i * size + i] = c.lengths[i] = 1;
    return c;
}

static double gaussian(cma *c) {
    double radius = sqrt(-2 * log(random_share(c->random++)));
    return radius * cos(2 * PI * random_share(c->random++));
}

void draw_candidates(cma *c) {
    size_t n = c->size;
    for (double *x = c->candidates; x < c->candidates + POPULATION * n; x += n) {
        memcpy(x, c->mean, n * sizeof *x);
        for (size_t k = 0; k < n; k++) {
            double amount = c->spread * c->lengths[k] * gaussian(c);
            for (size_t i = 0; i < n; i++) x[i] += amount * c->axes[k * n + i];
        }
    }
}

/* Each candidate's weight by its rank. Gives how many of equal weight they are worth. */
static double weigh_candidates(const double *scores, double weights[POPULATION]) {
    double total = 0, squares = 0;
    for (int i = 0; i < POPULATION; i++) {
        int rank = 0;
        for (int k = 0; k < POPULATION; k++)
            rank += scores[k] > scores[i] || (scores[k] == scores[i] && k < i);
        total += weights[i] = rank < PARENTS ? log((PARENTS + 0.5) / (rank + 1)) : 0;
    }
    for (int i = 0; i < POPULATION; i++) {
        weights[i] /= total;
        squares += weights[i] * weights[i];
    }
    return 1 / squares;
}

/* The spread grows while the mean's steps line up, and shrinks while they cancel. */
static void adapt_spread(cma *c, const double *step, double worth) {
    size_t n = c->size;
    double rate = (worth + 2) / ((double)n + worth + 5), square_length = 0,
           expected = sqrt((double)n) * (1 - 0.25 / (double)n);
    for (size_t i = 0; i < n; i++) c->spread_path[i] *= 1 - rate;
    for (size_t k = 0; k < n; k++) {
        double along = 0;
        for (size_t i = 0; i < n; i++) along += c->axes[k * n + i] * step[i];
        along *= sqrt(rate * (2 - rate) * worth) / c->lengths[k];
        for (size_t i = 0; i < n; i++) c->spread_path[i] += along * c->axes[k * n + i];
    }
    for (size_t i = 0; i < n; i++) square_length += c->spread_path[i] * c->spread_path[i];
    double filled = 1 - pow(1 - rate, 2.0 * (c->generation + 1)),
           damping = 1 + rate + 2 * greater(sqrt((worth - 1) / ((double)n + 1)) - 1, 0);
    c->spread *= exp(rate / damping * (sqrt(square_length / filled) / expected - 1));
}

/* The candidates have become their offsets from the old mean, over the spread. */
static void adapt_covariance(cma *c, const double *step, const double *weights, double worth) {
    size_t n = c->size;
    double size = (double)n, memory = (4 + worth / size) / (size + 4 + 2 * worth / size),
           by_path = 2 / (pow(size + 1.3, 2) + worth),
           by_rank = lesser(2 * (worth - 2 + 1 / worth) / (pow(size + 2, 2) + worth), 1 - by_path);
    for (size_t i = 0; i < n; i++)
        c->path[i] = (1 - memory) * c->path[i] + sqrt(memory * (2 - memory) * worth) * step[i];
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            double sum = 0, *entry = &c->covariance[i * n + j];
            for (size_t k = 0; k < POPULATION; k++)
                sum += weights[k] * c->candidates[k * n + i] * c->candidates[k * n + j];
            *entry += by_path * (c->path[i] * c->path[j] - *entry) + by_rank * (sum - *entry);
        }
    memcpy(c->axes, c->covariance, n * n * sizeof *c->axes);
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', (int)n, c->axes, (int)n, c->lengths);
    for (size_t k = 0; k < n; k++) c->lengths[k] = sqrt(greater(c->lengths[k], 1e-30));
}

void learn_from(cma *c, const double *scores) {
    size_t n = c->size;
    double weights[POPULATION], worth = weigh_candidates(scores, weights),
                                *step = memset(c->scratch, 0, n * sizeof *step);
    for (size_t k = 0; k < POPULATION; k++)
        for (size_t i = 0; i < n; i++) {
            double *x = &c->candidates[k * n + i];
            *x = (*x - c->mean[i]) / c->spread;
            step[i] += weights[k] * *x;
        }
    for (size_t i = 0; i < n; i++) c->mean[i] += c->spread * step[i];
    adapt_spread(c, step, worth);
    adapt_covariance(c, step, weights, worth);
    c->generation++;
}
