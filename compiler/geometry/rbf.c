/* The basis is the distance itself, with a linear term. It has no width to choose, and does not
 * ring between samples. */
#include "geometry/rbf.h"

#include <lapacke.h>
#include <string.h>

#define SAME_PLACE 1e-6 /* of the samples' extent */

/* Below this share of their extent, samples count as flat: a slope across them would be noise. */
#define FLAT 0.02

static vec to_frame(const rbf *f, vec point) {
    return scale(sub(point, f->origin), 1 / f->size);
}

/* Gathers the distinct places, with the mean of the values at each. */
static void merge_samples(arena *memory, rbf *f, vec_list places, const double *values) {
    double *shares = NEW(memory, double, places.count);
    for (uint32_t i = 0; i < places.count; i++) {
        vec place = to_frame(f, places.at[i]);
        uint32_t at = 0;
        while (at < f->centers.count && distance(f->centers.at[at], place) > SAME_PLACE) at++;
        if (at == f->centers.count) PUSH(memory, f->centers, place);
        shares[at]++;
        double *mean = f->weights + (size_t)at * f->channels;
        for (int k = 0; k < f->channels; k++)
            mean[k] += (values[(size_t)i * f->channels + k] - mean[k]) / shares[at];
    }
}

static void find_axes(rbf *f) {
    for (f->axis_count = 0; f->axis_count < 3; f->axis_count++) {
        vec farthest = all(0);
        for (uint32_t i = 0; i < f->centers.count; i++) {
            vec offset = sub(f->centers.at[i], f->centers.at[0]);
            for (int k = 0; k < f->axis_count; k++) offset = reject(offset, f->axes[k]);
            if (square(offset) > square(farthest)) farthest = offset;
        }
        if (length(farthest) < FLAT) return;
        f->axes[f->axis_count] = normalize(farthest);
    }
}

/* The value at `place` of the function that weight `index` multiplies. */
static inline double basis(const rbf *f, size_t index, vec place) {
    if (index < f->centers.count) return distance(f->centers.at[index], place);
    return index == f->centers.count ? 1 : dot(f->axes[index - f->centers.count - 1], place);
}

static size_t weight_count(const rbf *f) {
    return (size_t)f->centers.count + 1 + f->axis_count;
}

rbf rbf_fit(arena *memory, vec_list places, const double *values, int channels) {
    box bounds = bounds_of(places);
    rbf f = {.origin = box_center(bounds),
             .channels = channels,
             .size = greater(length(box_size(bounds)), 1e-30),
             .weights = NEW(memory, double, ((size_t)places.count + 4) * channels)};
    merge_samples(memory, &f, places, values);
    find_axes(&f);

    arena scratch = {0};
    size_t n = weight_count(&f);
    double *system = NEW(&scratch, double, n *n);
    for (size_t row = 0; row < f.centers.count; row++)
        for (size_t column = row; column < n; column++)
            system[row * n + column] = basis(&f, column, f.centers.at[row]);
    /* Distinct places that span their axes always give a regular system. */
    LAPACKE_dsysv(LAPACK_ROW_MAJOR, 'U', (int)n, channels, system, (int)n,
                  NEW(&scratch, lapack_int, n), f.weights, channels);
    arena_free(&scratch);
    return f;
}

void rbf_evaluate(const rbf *f, vec point, double *values) {
    vec place = to_frame(f, point);
    memset(values, 0, f->channels * sizeof *values);
    for (size_t i = 0; i < weight_count(f); i++) {
        double amount = basis(f, i, place);
        for (int k = 0; k < f->channels; k++) values[k] += amount * f->weights[i * f->channels + k];
    }
}
