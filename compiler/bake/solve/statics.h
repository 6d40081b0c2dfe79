/* A held body under its own weight, by linear theory. */
#ifndef SOLVE_STATICS_H
#define SOLVE_STATICS_H

#include "bake/solve/footing.h"
#include "base/fault.h"

typedef struct statics {
    double drop;      /* m: the greatest move of any node along gravity, at a stiffness of 1 */
    double mean_drop; /* the same, of the centre of mass */
    double buckling;  /* the stiffness below which it is unstable; 0 if there is none */
} statics;

/* `gravity` is in m/s^2. */
bool solve_statics(arena *memory, const specimen *s, const footing *f, vec gravity, location where,
                   statics *found, fault *error);

#endif
