/* Restores the sharp edges and corners that a grid has bevelled. */
#ifndef GEOMETRY_SHARPEN_H
#define GEOMETRY_SHARPEN_H

#include "geometry/mesh.h"
#include "geometry/solid.h"

/* `m` is a contour of the solid, on a grid of this cell. */
void sharpen(arena *memory, const solid *filled, double cell, mesh *m);

/* To be done before that: adds points on the faces that fell between the lines of the grid. */
void find_narrow_faces(arena *memory, const solid *filled, double cell, mesh *m);

#endif
