/* Reads STL, glTF 1 and an FBX's meshes by Assimp. That can crash, hang and print, so it runs only
 * in a child process, and what it allocates is never freed. */
#ifndef GEOMETRY_ASSET_ASSIMP_H
#define GEOMETRY_ASSET_ASSIMP_H

#include "base/fault.h"
#include "geometry/asset/asset.h"

enum { STL_HEADER = 84, STL_TRIANGLE = 50 }; /* bytes */

bool read_with_assimp(asset *a, const char *path, fault *error);

#endif
