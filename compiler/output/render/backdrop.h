/* What lies behind the stage: the sky or deep water, and the floor with its shadows. */
#ifndef RENDER_BACKDROP_H
#define RENDER_BACKDROP_H

#include "output/render/lighting.h"

enum { LANES = 4 }; /* floats in the narrowest vector of any processor */

/* Linear red, green and blue, and a spare. */
typedef float radiance __attribute__((vector_size(LANES * sizeof(float))));

/* Fills row `y` of the picture. `scratch` has room for two floats a pixel, and LANES more. */
void shade_backdrop(const lighting *l, int y, radiance *row, float *scratch);

#endif
