/* A pose from a kn.sculpt. */
#ifndef BAKE_POSES_SCULPT_H
#define BAKE_POSES_SCULPT_H

#include "bake/body/model.h"

/* Changes `places`, the shape so far. `name` is what errors call the pose. */
bool apply_sculpt(model *m, const value *sculpt, const char *name, vec *places);

#endif
