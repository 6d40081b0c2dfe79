/* A pose from a kn.sketch. */
#ifndef BAKE_POSES_SKETCH_H
#define BAKE_POSES_SKETCH_H

#include "bake/body/model.h"

/* Changes `places`, the shape so far. `name` is what errors call the pose. */
bool apply_sketch(model *m, const value *sketch, const char *name, vec *places);

#endif
