/* `knead fit`: muscles that reproduce an animation's change of shape, as a Lua module. */
#ifndef TRAIN_FIT_H
#define TRAIN_FIT_H

#include "base/files.h"
#include "knead.h"

/* `body` may be null. `most` may be 0, for as many as are worth having. It prints the error. */
bool fit_muscles(arena *memory, const kn_blob *blob, location where, const char *body,
                 uint32_t most, const char *path, fault *error);

#endif
