/* The scene, the mesh or the blob that a command works on. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "base/files.h"
#include "cli/options.h"

typedef struct input {
    bytes file;
    kn_blob *blob; /* the caller destroys it */
} input;

/* Bakes it, if it is a scene or a mesh. */
bool open_input(arena *memory, const options *o, input *opened, fault *error);

/* With the blob, the steps and the threads filled in. Close the threads with pool_close. */
run_plan plan_run(const options *o, const kn_blob *blob);

#endif
