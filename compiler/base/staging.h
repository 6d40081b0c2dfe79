/* Files are written beside their targets, and take their places together once all are whole. So a
 * failure or a signal leaves the old files as they were. */
#ifndef BASE_STAGING_H
#define BASE_STAGING_H

#include "base/files.h"

typedef struct staged_file {
    FILE *stream; /* null once closed */
    const char *target, *path;
    struct staged_file *older;
} staged_file;

/* Null on failure. `memory` and `target` must last until finish_staging. */
staged_file *stage_file(arena *memory, const char *target, fault *error);

/* Closes a file early, to spare descriptors. A failed write shows here, or in finish_staging. */
bool close_staged(staged_file *file, fault *error);

/* Moves all staged files into place if `is_complete`, and otherwise removes them. True if they
 * are in place. */
bool finish_staging(bool is_complete, fault *error);

/* One that is there already is no failure. */
bool make_folder(const char *path, fault *error);

#endif
