/* tinygltf, from C. */
#ifndef GEOMETRY_ASSET_GLTF_SCENE_H
#define GEOMETRY_ASSET_GLTF_SCENE_H

#include "geometry/asset/asset.h"

typedef struct gltf_buffer {
    const char *at;
    size_t size;
} gltf_buffer;

/* Fills all of an asset but its images, which it has already. Gives what is wrong, or null. */
const char *read_gltf_scene(asset *a, const char *json, const gltf_buffer *buffers,
                            uint32_t buffer_count);

#endif
