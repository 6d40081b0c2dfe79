/* Draco, from C. */
#ifndef GEOMETRY_ASSET_DRACO_H
#define GEOMETRY_ASSET_DRACO_H

#include "base/arena.h"

#include <stdbool.h>

typedef struct draco_attribute {
    uint32_t id, width;
    bool is_whole; /* it was stored as integers, which are not scaled here */
    float *values;
} draco_attribute;

typedef struct draco_mesh {
    uint32_t vertex_count, triangle_count, attribute_count;
    uint32_t *corners;
    draco_attribute *attributes;
} draco_mesh;

bool decode_draco(arena *memory, const char *packed, size_t size, draco_mesh *decoded);

#endif
