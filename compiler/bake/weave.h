/* From a kn.weave to yarns. */
#ifndef BAKE_WEAVE_H
#define BAKE_WEAVE_H

#include "geometry/weave.h"
#include "script/value.h"

/* Before its own scale, rotation and position. */
bool build_weave(arena *memory, const value *declared, weave *cloth, fault *error);

#endif
