/* Poses: a new place for each node. Results are in the model's scratch memory, and null on failure.
 * `name` is what errors call the pose. */
#ifndef BAKE_POSES_POSES_H
#define BAKE_POSES_POSES_H

#include "bake/body/model.h"

vec *find_pose(model *m, const value *pose, const char *name);

/* The same, for a pose that is to be a rest shape: no tet of it is flat or inside out. */
vec *find_rest_pose(model *m, const value *pose, const char *name);

#endif
