/* Keeps a scene baked as its files change. */
#ifndef STUDIO_WATCH_H
#define STUDIO_WATCH_H

#include "base/child.h"

#include <jansson.h>

typedef struct watch {
    const char *scene, *cache_folder;
    json_t *settings; /* a list of "NAME=VALUE" */

    /* Of the last bake */
    json_t *report; /* its "serial", "error", "warnings", "settings" and "sources"; the last good
                       "scene" and "revision" */
    uint64_t stamp; /* of the sources of that, or of the bake under way; 0 bakes again */

    /* Of the last good bake */
    arena memory;
    bytes blob;

    background_child baker; /* so that no scene can stop the studio, or hold it up */
} watch;

/* Never waits. Starts a bake if anything has changed, in place of one that is under way. True if a
 * bake has just ended. */
bool keep_baked(watch *w);

static inline bool is_baking(const watch *w) {
    return w->baker.id != 0;
}

/* Null if the scene names none. */
const char *edits_path(arena *memory, const watch *w);

#endif
