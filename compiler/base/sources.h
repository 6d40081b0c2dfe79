/* Lists the files that a bake reads. */
#ifndef BASE_SOURCES_H
#define BASE_SOURCES_H

#include "base/files.h"

typedef struct digest {
    char hex[65]; /* SHA-256, as sha256sum prints it */
} digest;

digest digest_of(bytes file);

typedef struct source {
    const char *path;
    digest digest;
} source;

typedef LIST(source) source_list;

/* Forgets the list, and from now on adds each file that is read, once. */
void start_listing_sources(void);
void stop_listing_sources(void);

/* Good until the next start. */
source_list listed_sources(void);

void list_source(const char *path, bytes file);

#endif
