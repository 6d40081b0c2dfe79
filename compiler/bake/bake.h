/* Compiles a scene script into a blob. */
#ifndef BAKE_BAKE_H
#define BAKE_BAKE_H

#include "base/files.h"

/* `settings` are "NAME=VALUE", for kn.param, and end with a null; there may be none.
 * `cache_folder` may be null. */
bool bake_scene(arena *memory, const char *path, const char *const *settings,
                const char *cache_folder, bytes *blob, fault *error);

/* The same for one creature alone, which is the blob's only body. See bake/gait/gait.h. */
struct lesson;
bool bake_lesson(arena *memory, const char *path, const char *const *settings,
                 const char *cache_folder, struct lesson *wanted, bytes *blob, fault *error);

#endif
