/* Makes a fine closed mesh into a coarse one with well-shaped triangles. */
#ifndef GEOMETRY_REMESH_H
#define GEOMETRY_REMESH_H

#include "geometry/mesh.h"

typedef struct remeshing {
    uint32_t points;      /* how many to keep; more stay if the shape cannot do with fewer */
    double evenness;      /* 0 spends points on curves alone; 0.1 spreads them nearly evenly */
    double delicacy;      /* how much more a tight curve counts than a flat, beyond its error */
    double leeway;        /* how far a flip may move the surface, over the length of its edge */
    uint32_t guard_below; /* with fewer points than this, the surface may not cross itself */
} remeshing;

void remesh(mesh *m, remeshing goal);

#endif
