/* Makes a cage symmetric, by fitting one half of it and reflecting that. */
#ifndef GEOMETRY_MIRROR_H
#define GEOMETRY_MIRROR_H

#include "geometry/solid.h"
#include "geometry/tets.h"

enum { NO_MIRROR = -1 };

/* A plane across an axis. */
typedef struct mirror {
    int axis; /* or NO_MIRROR */
    double place;
} mirror;

/* The mean distance from its reflection to a surface, over its size. */
double mirror_miss(const mesh *surface, mirror plane);

/* The plane through the middle of its box that a surface is most nearly symmetric in, if any. */
mirror find_mirror(const mesh *surface);

/* What lies above the plane of a solid and of its reflection, and `overhang` m past the plane. */
solid halve_solid(arena *memory, const solid *whole, mirror plane, double overhang);

/* Puts points that are below the plane onto it. Gives the area that then lies in it. */
double press_onto_mirror(mesh *surface, mirror plane);

/* Nodes of the half's boundary that are within `reach` of the plane go onto it, and are shared. */
void reflect_tets(arena *memory, tet_mesh *half, mirror plane, double reach);

#endif
