/* Reads FBX. Assimp gives its meshes and materials. Its tree, skins and clips are read here, since
 * Assimp leaves out visibility, cubic keys, blend weights and scale that is not inherited, and each
 * of its versions treats units and pivots differently. */
#ifndef GEOMETRY_ASSET_FBX_H
#define GEOMETRY_ASSET_FBX_H

#include "geometry/asset/asset.h"
#include "geometry/asset/fbx_models.h"

typedef struct fbx_scene {
    fbx_document document;
    fbx_model_list models; /* by the asset's node */
} fbx_scene;

/* Fills all of an asset but its parts, materials and images. */
bool read_fbx_scene(asset *a, const char *path, fbx_scene *scene, fault *error);

/* Gives its nodes their parts. `meshes` is the same file as Assimp has read it. */
void add_fbx_parts(asset *a, const fbx_scene *scene, const asset *meshes);

#endif
