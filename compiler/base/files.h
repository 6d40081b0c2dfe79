/* Finds files, and reads them whole. */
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

/* The same for what is no source of a scene: see sources.h. */
bool read_unlisted(arena *memory, const char *path, size_t limit, bytes *file, fault *error);

/* Whether this process has read the file, under any name. */
bool has_read(const char *path);

/* For a file that is ours to write again. */
void forget_read(const char *path);

/* Makes UTF-8 or UTF-16 with any line ends into UTF-8 with "\n" and no byte-order mark. False, and
 * no change, for a binary file. */
bool decode_text(arena *memory, bytes *text);

/* Reads and decodes. */
bool read_text(arena *memory, const char *path, size_t limit, bytes *text, fault *error);

/* Where `path` leads when it is written inside the file `from`. */
const char *path_beside(arena *memory, const char *from, const char *path);

/* The reverse: how to write `path` inside `from`. The folders of both must exist. */
const char *path_from(arena *memory, const char *from, const char *path);

/* From the root, with the links among its folders followed. `path` itself if its folder is not
 * there. */
const char *whole_path(arena *memory, const char *path);

/* A file that `from` names as another machine knew it: with backslashes, in another case, or in
 * folders that did not come along. Null if it is not found. */
const char *find_companion(arena *memory, const char *from, const char *written);

/* These point into `path`. An extension has its dot, and is "" if there is none. */
const char *name_of(const char *path);
const char *extension_of(const char *path);

bool has_extension(const char *path, const char *extension);

#endif
