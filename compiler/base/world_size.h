/* How large a world the command will step. A host has no such limit. */
#ifndef BASE_WORLD_SIZE_H
#define BASE_WORLD_SIZE_H

#include "base/files.h"
#include "knead.h"

/* Over all bodies. Each takes about 1 kB, and far more would have the system kill the process. */
enum { MOST_WORLD_NODES = 10000000 };

/* As kn_world_create. Null, with an error at `where`, if it is too large or is refused. */
kn_world *create_world(const kn_world_def *def, location where, fault *error);

#endif
