/* How a body bears its own weight, from which a material chooses its stiffness.
 *
 * The stiffness is a factor on `young`. For the soft material it is in 1/s^2: a node's acceleration
 * over its distance from the goal of one iteration. */
#ifndef BAKE_MATERIAL_STANDING_H
#define BAKE_MATERIAL_STANDING_H

#include "bake/body/model.h"

#define EARTH 9.81 /* m/s^2 */

typedef struct standing {
    /* Under Earth's gravity at a stiffness of 1, by linear theory: a share of its height on a level
     * floor, or of its longest side if it has pins. So the stiffness for a wanted sag is
     * sag / wanted. 0 if nothing is free to move. */
    double sag;

    /* The stiffness below which it buckles under Earth's gravity, with its feet or pins held; 0 if
     * it cannot. */
    double buckling;

    double size; /* m: what `sag` is a share of */

    /* As `sag`, but of a column whose centre of mass sinks as far. A drooping end hardly counts. */
    double slump;
} standing;

/* After bake_cage and bake_pins. `young` is by tet, in Pa, and the stiffness is a factor on it;
 * null for the soft material. `expected_sag` sets how much of it touches the floor. */
bool find_standing(model *m, const double *young, double poisson, double expected_sag,
                   standing *found);

#endif
