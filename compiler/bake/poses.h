/* Poses: a new place for each node. Results are in the model's scratch memory, and null on failure.
 * `name` is what errors call the pose. */
#ifndef BAKE_POSES_H
#define BAKE_POSES_H

#include "bake/model.h"

vec *find_pose(model *m, const value *pose, const char *name);

/* The same, for a pose that is to be a rest shape: no tet of it is flat or inside out. */
vec *find_rest_pose(model *m, const value *pose, const char *name);

/* The model's own, set to go from `start` to `rest`. */
relaxer *aim_at(model *m, const vec *rest, const vec *start);

/* Iterates until no node moves by much. */
bool settle(relaxer *r, int most_rounds);

/* Each takes the shape so far, and changes it. */
bool apply_drag(model *m, const value *drag, const char *name, vec *places);
bool apply_sculpt(model *m, const value *sculpt, const char *name, vec *places);
bool apply_sketch(model *m, const value *sketch, const char *name, vec *places);

#endif
