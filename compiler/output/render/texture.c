#include "output/render/texture.h"

static image halve(arena *memory, image large) {
    image small = {(large.width + 1) / 2, (large.height + 1) / 2, NULL};
    small.pixels = NEW(memory, pixel, (size_t)small.width * small.height);
    for (size_t i = 0; i < (size_t)small.width * small.height; i++) {
        int x = 2 * (int)(i % small.width), y = 2 * (int)(i / small.width);
        const pixel *top = large.pixels + (size_t)y * large.width + x,
                    *bottom = y + 1 < large.height ? top + large.width : top;
        int right = x + 1 < large.width;
        for (int k = 0; k < 4; k++)
            small.pixels[i].rgba[k] = (uint8_t)((top->rgba[k] + top[right].rgba[k] +
                                                 bottom->rgba[k] + bottom[right].rgba[k] + 2) /
                                                4);
    }
    return small;
}

static const texture *load(arena *memory, const void *file, size_t size) {
    texture *t = NEW(memory, texture, 1);
    if (!decode_image(memory, file, size, t->levels)) return NULL;
    for (int i = 1; i < TEXTURE_LEVELS; i++) t->levels[i] = halve(memory, t->levels[i - 1]);
    for (int i = 0; i < 256; i++) t->linear[i] = (float)to_linear(i / 255.0);
    return t;
}

const texture *find_texture(arena *memory, texture_cache *cache, const kn_model *model,
                            uint32_t index) {
    size_t size;
    const void *file = kn_model_image(model, index, &size);
    if (!file) return NULL;
    uint32_t *known = table_slot(memory, &cache->index, (uintptr_t)file);
    if (*known == NO_INDEX) {
        *known = cache->textures.count;
        PUSH(memory, cache->textures, load(memory, file, size));
    }
    return cache->textures.at[*known];
}

static size_t wrapped(double texel, int size, kn_wrap wrap) {
    if (texel >= 0 && texel < size) return (size_t)texel;
    if (wrap == KN_WRAP_REPEAT) texel -= size * floor(texel / size);
    if (wrap == KN_WRAP_MIRROR)
        texel = size - 0.5 - fabs(texel + 0.5 - 2 * size * floor(texel / (2 * size)) - size);
    return (size_t)clamp(texel, 0, size - 1);
}

static vec sample_level(const texture *t, int index, const uint16_t wrap[2], vec uv) {
    const image *level = &t->levels[index];
    double x = uv.x * level->width - 0.5, y = uv.y * level->height - 0.5;
    double left = floor(x), top = floor(y);
    size_t columns[2], rows[2];
    for (int k = 0; k < 2; k++) {
        columns[k] = wrapped(left + k, level->width, wrap[0]);
        rows[k] = wrapped(top + k, level->height, wrap[1]);
    }
    vec sum = all(0);
    for (int i = 0; i < 4; i++) {
        const uint8_t *rgba = level->pixels[rows[i >> 1] * level->width + columns[i & 1]].rgba;
        sum = add_scaled(sum, xyz(t->linear[rgba[0]], t->linear[rgba[1]], t->linear[rgba[2]]),
                         (i & 1 ? x - left : 1 - x + left) * (i >> 1 ? y - top : 1 - y + top));
    }
    return sum;
}

vec sample_texture(const texture *t, const uint16_t wrap[2], vec uv, double footprint) {
    double level = clamp(0.5 * log2(footprint * t->levels->width * t->levels->height), 0,
                         TEXTURE_LEVELS - 1.001);
    vec color = sample_level(t, (int)level, wrap, uv);
    if (level == 0) return color;
    return mix(color, sample_level(t, (int)level + 1, wrap, uv), level - (int)level);
}
