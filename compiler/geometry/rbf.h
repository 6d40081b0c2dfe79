/* Spreads values from a few places through space, by radial basis functions. */
#ifndef GEOMETRY_RBF_H
#define GEOMETRY_RBF_H

#include "geometry/mesh.h"

enum { RBF_MOST_SAMPLES = 2000, RBF_MOST_CHANNELS = 6 };

typedef struct rbf {
    vec_list centers; /* in the frame below */
    vec origin, axes[3];
    int axis_count; /* of directions in which the samples are spread out */
    int channels;
    double size;
    double *weights; /* for each centre, then the constant, then each axis: one for each channel */
} rbf;

/* `values` has `channels` for each place. Samples at one place are averaged. The result passes
 * through the samples, and is exact for a linear field. */
rbf rbf_fit(arena *memory, vec_list places, const double *values, int channels);

void rbf_evaluate(const rbf *f, vec point, double *values);

#endif
