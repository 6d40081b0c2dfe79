/* Compiles a scene script into a blob. */
#ifndef BAKE_BAKE_H
#define BAKE_BAKE_H

#include "base/files.h"

/* `settings` are "NAME=VALUE", for kn.param, and end with a null; there may be none.
 * `cache_folder` may be null. */
bool bake_scene(arena *memory, const char *path, const char *const *settings,
                const char *cache_folder, bytes *blob, fault *error);

#endif
