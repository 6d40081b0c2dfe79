/* Other ways to join the same nodes. */
#ifndef GEOMETRY_FLIP_H
#define GEOMETRY_FLIP_H

#include "geometry/slide.h"
#include "geometry/solid.h"

/* Removes an edge or a face of the tet, if that makes the cage better. An edge of the boundary
 * turns only if that takes it no further from `shape` than the tethers allow. */
void flip_tet(tuner *t, const solid *shape, const tether *tethers, uint32_t index);

#endif
