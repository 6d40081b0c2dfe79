/* How quickly an elastic body can vibrate, which limits its explicit substeps. */
#ifndef BAKE_MATERIAL_PITCH_H
#define BAKE_MATERIAL_PITCH_H

#include "bake/material/moduli.h"

/* Squared frequencies, in 1/s^2. */
typedef struct pitch {
    double highest;
    double *by_node; /* of each alone, with the others held, and as a mean over directions */
} pitch;

/* `tets` are in N m, and `bulk` is as in kn_stored_stepping. */
pitch find_pitch(const model *m, const moduli *tets, double bulk);

/* The highest vibrations of a fitted cage squeeze a few awkward tets, and no eye could see them.
 * This gives moduli with less lambda in those. Their shear and every mass stay as they are. */
moduli *ease_pitch(const model *m, const moduli *whole, double highest);

#endif
