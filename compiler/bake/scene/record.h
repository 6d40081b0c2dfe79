/* Runs a blob, to find the paths that its bodies take. */
#ifndef BAKE_SCENE_RECORD_H
#define BAKE_SCENE_RECORD_H

#include "bake/direction/trajectory.h"
#include "base/files.h"

/* One for each of the scene's bodies, which is empty unless it holds its path. Null on failure. */
recording *record_paths(arena *memory, bytes blob, const value *scene, fault *error);

#endif
