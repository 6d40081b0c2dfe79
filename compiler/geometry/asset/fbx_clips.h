/* An FBX's takes, as clips. Its curves are of Euler angles and pivots, so they are sampled. */
#ifndef GEOMETRY_ASSET_FBX_CLIPS_H
#define GEOMETRY_ASSET_FBX_CLIPS_H

#include "geometry/asset/asset.h"
#include "geometry/asset/fbx_models.h"

/* `models` are the asset's nodes. False if the clips are too long to hold. */
bool read_fbx_clips(asset *a, const fbx_document *d, fbx_model_list models);

#endif
