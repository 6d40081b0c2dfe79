/* Builds the shapes that a scene declares. */
#ifndef BAKE_SHAPES_H
#define BAKE_SHAPES_H

#include "geometry/shape.h"
#include "script/value.h"

const shape *build_shape(arena *memory, const value *declared);

/* From a list of {x, y, z}, or of {x, y}. */
vec_list as_points(arena *memory, const value *list);

#endif
