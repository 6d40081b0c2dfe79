/* Corotational tets and backward Euler, in plain C and doubles, by conjugate gradients. It shares
 * no code with the baker or the runtime. */
#ifndef SUPPORT_ELASTIC_REFERENCE_H
#define SUPPORT_ELASTIC_REFERENCE_H

#include "geometry/tets.h"

/* Of density 1000, under gravity along -Y, and clamped where x is 0. */
typedef struct elastic_reference {
    tet_mesh rest;
    double young, poisson, mass_damping;
    vec_list places;
    vec *velocities;
} elastic_reference;

elastic_reference open_elastic_reference(arena *memory, const tet_mesh *rest, double young,
                                         double poisson);

/* A very long step finds the shape at rest. */
void step_elastic_reference(elastic_reference *r, double seconds);

#endif
