/* Reads glTF 2. gltf.c opens the container, gltf_unpack.c undoes compression, and tinygltf parses
 * the plain document that is left. */
#ifndef GEOMETRY_ASSET_GLTF_H
#define GEOMETRY_ASSET_GLTF_H

#include "base/fault.h"
#include "geometry/asset/asset.h"

typedef enum gltf_outcome { GLTF_READ, GLTF_REFUSED, GLTF_IS_VERSION_1 } gltf_outcome;

gltf_outcome read_gltf(asset *a, const char *path, fault *error);

#endif
