/* The files that an asset names. */
#ifndef GEOMETRY_ASSET_COMPANIONS_H
#define GEOMETRY_ASSET_COMPANIONS_H

#include "base/files.h"

#define LARGEST_ASSET_FILE (1024 * MEGABYTE)

/* The name as it is written if there is such a file, and else with %20 and its like undone. */
const char *companion_name(arena *memory, const char *from, const char *uri);

#endif
