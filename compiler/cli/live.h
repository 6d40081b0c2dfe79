/* Gloves that are worn now. */
#ifndef CLI_LIVE_H
#define CLI_LIVE_H

#include "cli/options.h"

/* `knead record`. `blob` is null if a device was named without a scene. */
bool record_take(arena *memory, const options *o, const kn_blob *blob, fault *error);

/* Reads the scene's serial gloves for as long as the run lasts, into the plan. */
bool perform(arena *memory, run_plan *plan, fault *error);

#endif
