/* Cuts a polygon into triangles. */
#ifndef GEOMETRY_POLYGON_H
#define GEOMETRY_POLYGON_H

#include "geometry/mesh.h"

/* Two fewer triangles than `rim` has points. It may be concave, and need not be flat. */
triangle *cut_polygon(arena *memory, vec_list rim);

#endif
