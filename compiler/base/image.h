/* Image files: PNG, JPEG, WebP, TGA, BMP, GIF and PSD. They are decoded in a child process. */
#ifndef BASE_IMAGE_H
#define BASE_IMAGE_H

#include "base/files.h"
#include "base/vec.h"

enum { LARGEST_IMAGE_SIDE = 16384 };

/* sRGB and alpha. */
typedef struct pixel {
    uint8_t rgba[4];
} pixel;

/* Each is clamped to lie from 0 to 1. */
static inline pixel to_pixel(vec color, double alpha) {
    pixel p;
    for (int i = 0; i < 4; i++)
        p.rgba[i] = (uint8_t)lround(255 * clamp(i < 3 ? color.at[i] : alpha, 0, 1));
    return p;
}

/* From the top row down. */
typedef struct image {
    int width, height;
    pixel *pixels;
} image;

bool decode_image(arena *memory, const void *file, size_t size, image *decoded);

bytes encode_png(arena *memory, const image *i);

/* "png" or "jpeg", or null for any other. */
const char *portable_format(const void *file, size_t size);

/* Leaves a PNG or a JPEG as it is, and makes any other image a PNG. False if it is no image. */
bool make_portable(arena *memory, bytes *file);

/* A channel of colour, from sRGB and back. */
double to_linear(double encoded);
double to_srgb(double linear);

#endif
