#ifndef SUPPORT_LAYERS_H
#define SUPPORT_LAYERS_H

#include "support/workbench.h"

/* How many times an edge of a mesh goes through one of its triangles. */
uint32_t count_crossings(mesh m);

#endif
