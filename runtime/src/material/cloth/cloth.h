/* Cloth: a sheet of faces, in explicit substeps.
 *
 * Four families of fibres run through each face: the warp, the weft, and two weak ones on the bias.
 * One that is stretched by s pulls with k (s - 1/s) / 2, which is never stiffer than at rest. It
 * hardly resists shortening, because real cloth then buckles in folds that are finer than a face.
 *
 * Bending is by each face's mean curvature, from the angles at its three edges (Gingold, Secord,
 * Han, Grinspun and Zorin, "A Discrete Model for Inelastic Deformation of Thin Shells"). It and the
 * air are far slower than the fibres, so they are found only now and then.
 *
 * Faces are in the order of `face_blocks`. Edge k runs from corner k to the next. Forces are over
 * the mass of a square metre, and lie in quads by block, then corner or edge, and then lane. */
#ifndef MATERIAL_CLOTH_CLOTH_H
#define MATERIAL_CLOTH_CLOTH_H

#include "body/material.h"

typedef struct kn_fiber_block {
    kn_lanes warp[2], weft[2]; /* each as a sum of the edges from corner 0 */
    kn_lanes stiffness;        /* k / 2, times the area */
} kn_fiber_block;

typedef struct kn_hinge_block {
    kn_link_row twins[3];  /* the same edge in the face beyond; at a rim, the quad past the last */
    kn_lanes angles[3];    /* radians at rest, above 0 where it is convex */
    kn_lanes stiffness[6]; /* turns angles into moments: xx yy zz yz zx xy */
    kn_lanes area;         /* twice that at rest */
} kn_hinge_block;

/* It all follows from the model and the pins, or is scratch. */
typedef struct kn_cloth {
    kn_fiber_block *fibers;
    kn_hinge_block *hinges;
    uint32_t *star_starts;
    kn_link_row *stars; /* each node's corners */
    uint32_t star_room;
    uint64_t pin_hash; /* of the nodes that were held as these were made */

    uint32_t *counts; /* by slot, as is the next */
    float *sharpness;
    kn_quad *corners, *moments;
    kn_vector_block *slow; /* m/s^2 of bending and air */
    float hold;            /* s for which those are kept */
} kn_cloth;

static inline kn_cloth *kn_cloth_of(const kn_body *body) {
    return body->material_state;
}

static inline uint32_t kn_corner_quad(uint32_t face, uint32_t corner) {
    return (face / KN_BLOCK * 3 + corner) * KN_BLOCK + face % KN_BLOCK;
}

/* Up to t = 1, the arctangent of t is t / (1 + this * t^2) to within 0.7%. Angles are found so,
 * from the tangents of their quarters. */
#define KN_ARCTANGENT_FIT 0.28f

uint64_t kn_hash_pins(const kn_body *body);

/* Fills the fibres, the hinges and the stars. */
void kn_link_cloth(kn_body *body);

void kn_measure_cloth(const kn_body *body, kn_measures *sums);

#endif
