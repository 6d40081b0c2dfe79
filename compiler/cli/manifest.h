/* A manifest says what a run was made from and how it ended, so that it can be repeated. */
#ifndef CLI_MANIFEST_H
#define CLI_MANIFEST_H

#include "cli/input.h"

#include <jansson.h>

bool write_manifest(arena *memory, const options *o, const input *in, const run_plan *plan,
                    fault *error);

/* Null on failure. Release it with json_decref. */
json_t *read_manifest(arena *memory, const char *path, fault *error);

/* Prints each file that has changed since the manifest at `path` was written, unless `out` is null.
 * Gives their count. */
int list_changed_files(arena *memory, const char *path, const json_t *manifest, FILE *out);

/* `knead verify`. */
bool verify_manifest(arena *memory, const options *o, fault *error);

#endif
