/* Makes a fine closed mesh into a coarse one with well-shaped triangles. */
#ifndef GEOMETRY_REMESH_H
#define GEOMETRY_REMESH_H

#include "geometry/mesh.h"

/* The part of the fine surface that a point stands for. */
typedef struct surface_patch {
    mat planes;       /* the mean of n n^T */
    double roughness; /* m: how far its planes miss one point; 0 on a flat face, edge or corner */
} surface_patch;

typedef LIST(surface_patch) patch_list;

typedef struct remeshing {
    uint32_t points;      /* how many to keep; more stay if the shape cannot do with fewer */
    double evenness;      /* 0 spends points on curves alone; 0.1 spreads them nearly evenly */
    double delicacy;      /* how much more a tight curve counts than a flat, beyond its error */
    double leeway;        /* how far a flip may move the surface, over the length of its edge */
    uint32_t guard_below; /* with fewer points than this, the surface may not cross itself */
    patch_list *patches;  /* if not null, gets one for each point, in `memory` */
    arena *memory;
} remeshing;

void remesh(mesh *m, remeshing goal);

#endif
