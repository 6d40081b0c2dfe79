/* Keeps results on disk from one run of the command to the next. It is only ever a shortcut: what
 * cannot be read or written is passed over in silence. */
#ifndef BASE_CACHE_H
#define BASE_CACHE_H

#include "base/files.h"

#define LARGEST_CACHED (48 * MEGABYTE)

/* The user's own, which is made if need be. Null if there is none. */
const char *find_cache_folder(arena *memory);

/* An entry serves only the build of the command that wrote it. */
bool read_cached(arena *memory, const char *folder, uint64_t key, bytes *data);
void write_cached(const char *folder, uint64_t key, bytes data);

#endif
