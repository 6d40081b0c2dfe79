/* Normals for a collider, of which a world keeps only loose triangles. */
#ifndef RENDER_SMOOTHING_H
#define RENDER_SMOOTHING_H

#include "geometry/mesh.h"

typedef struct smooth_mesh {
    mesh mesh;    /* a point on a sharp edge is there once for each side */
    vec *normals; /* by point */
} smooth_mesh;

/* `corners` has nine floats for each triangle. */
smooth_mesh smooth_triangles(arena *memory, const float *corners, uint32_t count);

#endif
