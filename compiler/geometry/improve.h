/* Rids a cage of slivers. */
#ifndef GEOMETRY_IMPROVE_H
#define GEOMETRY_IMPROVE_H

#include "geometry/tets.h"

/* A cage need not follow its shape exactly, so boundary nodes move too, by up to `leeway`. */
void improve_tets(tet_mesh *m, double leeway);

#endif
