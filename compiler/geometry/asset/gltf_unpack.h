/* Rewrites a glTF document so that nothing in it is compressed. */
#ifndef GEOMETRY_ASSET_GLTF_UNPACK_H
#define GEOMETRY_ASSET_GLTF_UNPACK_H

#include "base/files.h"

#include <jansson.h>

typedef struct gltf_file {
    arena *memory;
    const char *path;
    json_t *document;
    LIST(bytes) buffers;
    fault *error;
} gltf_file;

/* A member that is a whole number from 0 up. SIZE_MAX if it is any other, or is missing and has no
 * default. */
size_t gltf_size(const json_t *object, const char *key, size_t otherwise);

/* What `range` names by its buffer, byteOffset and byteLength. False if that is not all there. */
bool gltf_bytes(const gltf_file *f, const json_t *range, bytes *data);

/* What is decoded goes into new buffers. */
bool unpack_gltf(gltf_file *f);

#endif
