/* Runs a blob, to find the paths that its bodies take. */
#ifndef BAKE_RECORD_H
#define BAKE_RECORD_H

#include "base/files.h"
#include "script/value.h"

/* Where a body was at each step: its centre of mass, and its rotation from rest. */
typedef struct recording {
    LIST(vec) centers;
    LIST(quat) turns;
} recording;

/* Whether the body's trajectory is the path that it takes without its keyframes. */
bool holds_path(const value *body);

/* One for each of the scene's bodies, which is empty unless it holds its path. Null on failure. */
recording *record_paths(arena *memory, bytes blob, const value *scene, fault *error);

#endif
