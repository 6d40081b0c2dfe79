/* Says in a kn_shading's terms what a glTF material says in others, by making new images. */
#ifndef GEOMETRY_ASSET_RETOUCH_H
#define GEOMETRY_ASSET_RETOUCH_H

#include "geometry/asset/asset.h"

/* Afterwards the material's shading is all of it. `path` is the asset's file. */
void retouch_material(asset *a, const char *path, asset_material *material);

#endif
