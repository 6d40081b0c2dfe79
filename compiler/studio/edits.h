/* The one file that the studio writes: data, as Lua. */
#ifndef STUDIO_EDITS_H
#define STUDIO_EDITS_H

#include "base/sources.h"

#include <jansson.h>

/* Of the file as it is now; empty if there is none. */
digest revision_of(const char *path);

/* The file is whole on the disk, old or new, whenever the machine stops. */
bool save_edits(const char *path, json_t *edits, fault *error);

#endif
