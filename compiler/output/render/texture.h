/* Images made ready to look up at any scale. */
#ifndef RENDER_TEXTURE_H
#define RENDER_TEXTURE_H

#include "base/image.h"
#include "base/table.h"
#include "knead.h"

enum { TEXTURE_LEVELS = 15 };

typedef struct texture {
    image levels[TEXTURE_LEVELS]; /* each half the size of the one before */
    float linear[256];            /* of each value of a channel */
} texture;

/* All zero is an empty cache. */
typedef struct texture_cache {
    table index; /* by the address of an image's file */
    LIST(const texture *) textures;
} texture_cache;

/* Null if the model has no such image, or it cannot be decoded. */
const texture *find_texture(arena *memory, texture_cache *cache, const kn_model *model,
                            uint32_t index);

/* Linear. `footprint` is the area, in UV, that one pixel covers. */
vec sample_texture(const texture *t, const uint16_t wrap[2], vec uv, double footprint);

#endif
