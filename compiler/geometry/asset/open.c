#include "geometry/asset/open.h"

#include "geometry/asset/assimp.h"
#include "geometry/asset/fbx.h"
#include "geometry/asset/gltf.h"

static bool read_fbx(asset *a, const char *path, bool wants_parts, fault *error) {
    fbx_scene scene;
    asset meshes = empty_asset(a->memory);
    if (!read_fbx_scene(a, path, &scene, error)) return false;
    if (!wants_parts) return true;
    if (!read_with_assimp(&meshes, path, error)) return false;
    add_fbx_parts(a, &scene, &meshes);
    return true;
}

bool open_asset(asset *a, const char *path, bool wants_parts, fault *error) {
    if (has_extension(path, ".fbx")) return read_fbx(a, path, wants_parts, error);
    bool is_gltf = has_extension(path, ".gltf") || has_extension(path, ".glb");
    gltf_outcome outcome = is_gltf ? read_gltf(a, path, error) : GLTF_IS_VERSION_1;
    return outcome == GLTF_IS_VERSION_1 ? read_with_assimp(a, path, error) : outcome == GLTF_READ;
}
