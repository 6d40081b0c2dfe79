/* Bends, twists, squashes and tapers space along an axis, after Barr, "Global and Local
 * Deformations of Solid Primitives". */
#ifndef GEOMETRY_DEFORM_H
#define GEOMETRY_DEFORM_H

#include "base/vec.h"

typedef struct deformer {
    vec axis;      /* of unit length */
    vec base;      /* on the axis, where it starts to act; what lies before that stays as it is */
    double length; /* over which it acts; what lies beyond is carried along */
    double amount; /* radians, or a ratio */
    vec toward;    /* for a bend: of unit length, across the axis */
    bool keeps_volume; /* for a squash */
} deformer;

typedef vec deformation(const deformer *d, vec point);
deformation bend, twist, squash, taper;

#endif
