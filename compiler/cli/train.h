/* `knead train`: each gait of a scene in turn, here or as several seeds through a scheduler. */
#ifndef CLI_TRAIN_H
#define CLI_TRAIN_H

#include "cli/options.h"

bool train(arena *memory, const options *o, fault *error);

#endif
