/* A pose from a kn.drag. */
#ifndef BAKE_POSES_DRAG_H
#define BAKE_POSES_DRAG_H

#include "bake/body/model.h"

/* Changes `places`, the shape so far. `name` is what errors call the pose. */
bool apply_drag(model *m, const value *drag, const char *name, vec *places);

#endif
