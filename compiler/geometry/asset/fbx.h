/* What an FBX file says that Assimp does not pass on, or passes on differently by version. */
#ifndef GEOMETRY_ASSET_FBX_H
#define GEOMETRY_ASSET_FBX_H

#include "base/files.h"
#include "geometry/asset/asset.h"

struct aiScene;
struct aiNode;

typedef LIST(const char *) name_list;

/* Assimp drops a property of a type that it does not know, as Visibility is. This rewrites that
 * type in the file's bytes, so that the property reaches a node's metadata. */
void expose_visibility(bytes file);

/* The names of the groups whose children are levels of detail. */
name_list find_detail_groups(arena *memory, bytes file);

bool is_hidden_in_fbx(const struct aiNode *node);

/* Hides all but the finest level: the first child of a group, or the least of "Name_LOD0" and its
 * like. */
void hide_coarse_levels(asset *a, name_list groups);

void read_fbx_frame(asset *a, const struct aiScene *scene);

#endif
