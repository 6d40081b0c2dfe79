/* Keeps a scene baked as its files change. */
#ifndef STUDIO_WATCH_H
#define STUDIO_WATCH_H

#include "base/files.h"

#include <jansson.h>

typedef struct watch {
    const char *scene, *cache_folder;
    json_t *settings; /* a list of "NAME=VALUE" */

    /* Of the last bake */
    json_t *report; /* its "serial", "error", "warnings" and "sources"; the last good "scene" and
                       "revision" */
    uint64_t stamp; /* of its sources; 0 bakes again */

    /* Of the last good bake */
    arena memory;
    bytes blob;
} watch;

/* Bakes if anything has changed, in a child process, so that no scene can stop the studio. True if
 * it did. */
bool keep_baked(watch *w);

/* Null if the scene names none. */
const char *edits_path(arena *memory, const watch *w);

#endif
