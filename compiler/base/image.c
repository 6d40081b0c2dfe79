#include "base/image.h"

#include "base/child.h"

#include <limits.h>
#include <math.h>
#include <png.h>
#include <stb_image.h>
#include <string.h>
#include <webp/decode.h>

#define LIMITS ((child_limits){30, 4096 * MEGABYTE})

typedef struct source {
    const stbi_uc *at;
    size_t size;
} source;

static bool measure(const source *file, image *size) {
    return file->size <= INT_MAX &&
           (WebPGetInfo(file->at, file->size, &size->width, &size->height) ||
            stbi_info_from_memory(file->at, (int)file->size, &size->width, &size->height, NULL)) &&
           size->width <= LARGEST_IMAGE_SIDE && size->height <= LARGEST_IMAGE_SIDE;
}

static bool load(const source *file, image *i) {
    if (!measure(file, i)) return false;
    i->pixels = (pixel *)WebPDecodeRGBA(file->at, file->size, &i->width, &i->height);
    if (!i->pixels)
        i->pixels = (pixel *)stbi_load_from_memory(file->at, (int)file->size, &i->width, &i->height,
                                                   NULL, 4);
    return i->pixels != NULL;
}

static void decode_as_child(void *file, FILE *reply) {
    image i;
    if (!load(file, &i)) return;
    send_array(reply, (int[]){i.width, i.height}, 2, sizeof(int));
    send_array(reply, i.pixels, (size_t)i.width * i.height, sizeof(pixel));
}

bool decode_image(arena *memory, const void *file, size_t size, image *decoded) {
    arena scratch = {0};
    bytes reply;
    uint32_t count = 0;
    const int *sides =
        run_in_child(&scratch, decode_as_child, &(source){file, size}, LIMITS, &reply)
            ? receive_array(&scratch, &reply, &count, sizeof(int))
            : NULL;
    *decoded = (image){0};
    if (sides && count == 2)
        *decoded =
            (image){sides[0], sides[1], receive_array(memory, &reply, &count, sizeof(pixel))};
    arena_free(&scratch);
    return decoded->pixels && decoded->width > 0 && count > 0 &&
           count == (int64_t)decoded->width * decoded->height;
}

const char *portable_format(const void *file, size_t size) {
    if (size > 8 && memcmp(file, "\x89PNG\r\n\x1a\n", 8) == 0) return "png";
    return size > 3 && memcmp(file, "\xff\xd8\xff", 3) == 0 ? "jpeg" : NULL;
}

bytes encode_png(arena *memory, const image *i) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)i->width,
                     .height = (png_uint_32)i->height,
                     .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    char *roomy = NEW(memory, char, size);
    if (!png_image_write_to_memory(&png, roomy, &size, 0, i->pixels, 0, NULL)) run_out_of_memory();
    bytes file = {arena_copy(memory, roomy, size + 1, 1), size};
    arena_release(memory, roomy);
    return file;
}

/* Replies with a PNG, or with one byte if the file will do as it is. */
static void convert_as_child(void *context, FILE *reply) {
    const source *file = context;
    image i;
    if (!load(file, &i)) return;
    bytes png =
        portable_format(file->at, file->size) ? (bytes){"", 1} : encode_png(&(arena){0}, &i);
    fwrite(png.at, 1, png.size, reply);
}

bool make_portable(arena *memory, bytes *file) {
    bytes reply;
    if (!run_in_child(memory, convert_as_child, &(source){(stbi_uc *)file->at, file->size}, LIMITS,
                      &reply))
        return false;
    if (reply.size > 1) *file = reply;
    return reply.size > 0;
}

double to_linear(double encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

double to_srgb(double linear) {
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}
