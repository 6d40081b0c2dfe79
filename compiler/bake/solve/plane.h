/* Bends a plane as rigidly as possible, after Igarashi, Moscovich and Hughes, "As-Rigid-As-Possible
 * Shape Manipulation". */
#ifndef SOLVE_PLANE_H
#define SOLVE_PLANE_H

#include "geometry/mesh.h"
#include "outline/mask.h"
#include "outline/match.h"

/* Takes each pair's `from` to its `to`, and moves the x and y of `points` along. The plane is stiff
 * where it is `covered` or has a point, and gives way elsewhere, so that limbs move apart. */
void bend_plane(const mask *covered, pairing_list pairs, vec_list points);

#endif
