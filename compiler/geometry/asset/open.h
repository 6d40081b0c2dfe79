/* Reads an asset by whichever reader its file needs. Libraries for them can crash, hang and print,
 * so call this only in a child process. */
#ifndef GEOMETRY_ASSET_OPEN_H
#define GEOMETRY_ASSET_OPEN_H

#include "base/fault.h"
#include "geometry/asset/asset.h"

/* Without `wants_parts` it may have only nodes and clips. */
bool open_asset(asset *a, const char *path, bool wants_parts, fault *error);

#endif
