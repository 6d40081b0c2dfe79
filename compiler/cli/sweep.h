/* `knead sweep`: a run for each point of a grid, and one table of how they ended. */
#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "cli/options.h"

bool sweep(arena *memory, const options *o, fault *error);

#endif
