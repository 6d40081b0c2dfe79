/* A trajectory that holds a body to a recorded path. */
#ifndef BAKE_DIRECTION_TRAJECTORY_H
#define BAKE_DIRECTION_TRAJECTORY_H

#include "base/arena.h"
#include "script/value.h"

/* Where a body was at each step: its centre of mass, and its rotation from rest. */
typedef struct recording {
    LIST(vec) centers;
    LIST(quat) rotations;
} recording;

/* Whether the body's trajectory is the path that it takes without its keyframes. */
bool holds_path(const value *body);

#endif
