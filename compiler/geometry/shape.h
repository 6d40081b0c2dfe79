/* Shapes, as a tree of signed distances. */
#ifndef GEOMETRY_SHAPE_H
#define GEOMETRY_SHAPE_H

#include "geometry/chain.h"
#include "geometry/import.h"

typedef enum shape_kind {
    SHAPE_ELLIPSOID,
    SHAPE_BOX,
    SHAPE_CYLINDER, /* a capsule is one that is fully rounded */
    SHAPE_TORUS,
    SHAPE_LATHE,
    SHAPE_TUBE,
    SHAPE_MESH,
    SHAPE_UNION,
    SHAPE_SUBTRACT,
    SHAPE_INTERSECT
} shape_kind;

typedef struct shape {
    shape_kind kind;
    vec half;        /* half of its size; for a torus, of the circle in its tube */
    double rounding; /* the radius of edges or of a torus's tube, or the width of a blend */
    chain chain;
    const imported_mesh *imported;
    struct shape *parts;
    uint32_t part_count;
    vec scale, position;
    quat rotation;
    tint tint;

    /* Set by shape_finish, in the frame of what holds it */
    box bounds;
    double finest;
    bool is_smooth, has_mesh;
    double fidelity; /* the least ratio of the distance that it gives to the true one */
    mat to_local;
    double least_scale;
} shape;

/* Call on its parts first. */
void shape_finish(shape *s);

/* Its own scale and rotation. */
mat shape_matrix(const shape *s);

solid shape_as_solid(const shape *s);

/* Where parts meet sharply, their colours blend over `softness`. */
tint shape_tint(const shape *s, vec point, double softness);

#endif
