/* Reads whole files, and writes files so that a failure leaves the old one as it was. */
#ifndef BASE_FILES_H
#define BASE_FILES_H

#include "base/arena.h"
#include "base/fault.h"

#include <stdio.h>

/* A zero follows the last byte. */
typedef struct bytes {
    char *at;
    size_t size;
} bytes;

#define MEGABYTE ((size_t)1 << 20)

/* Refuses what is not a regular file, or is larger than `limit` bytes. */
bool read_file(arena *memory, const char *path, size_t limit, bytes *file, fault *error);

/* Gives UTF-8 with "\n" line ends and no byte-order mark, from UTF-8 or UTF-16 with any line ends.
 * Refuses binary files. */
bool read_text(arena *memory, const char *path, size_t limit, bytes *text, fault *error);

/* Where `path` leads when it is written inside the file `from`. */
const char *path_beside(arena *memory, const char *from, const char *path);

/* With its dot; "" if there is none. Points into `path`. */
const char *extension_of(const char *path);
bool has_extension(const char *path, const char *extension);

/* A file that is written beside its target, and takes its place only when it is whole. */
typedef struct staged_file {
    FILE *stream;
    const char *target;
    char *path;
} staged_file;

bool stage_file(arena *memory, const char *target, staged_file *file, fault *error);

/* Both close the stream and leave no temporary file. */
bool commit_file(staged_file *file, fault *error);
void abandon_file(staged_file *file);

#endif
