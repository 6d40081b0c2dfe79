/* Files that the Makefile compiles into the command. */
#ifndef BASE_ASSETS_H
#define BASE_ASSETS_H

#include "base/files.h"

typedef struct asset {
    const char *path;        /* from the project's folder, or from the build's */
    const unsigned char *at; /* a zero follows the last byte */
    size_t size;
} asset;

/* Ends with a null path. */
extern const asset assets[];

/* Null if this build lacks it. */
const asset *find_asset(const char *path);

#endif
