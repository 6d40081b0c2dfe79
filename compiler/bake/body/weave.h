/* From a kn.weave to yarns. */
#ifndef BAKE_BODY_WEAVE_H
#define BAKE_BODY_WEAVE_H

#include "geometry/weave.h"
#include "script/value.h"

/* Before its own scale, rotation and position. */
bool build_weave(arena *memory, const value *declared, weave *cloth, fault *error);

/* The warp's fields for family 0, and the weft's for 1. */
const value *yarn_of(const value *declared, int family);

#endif
