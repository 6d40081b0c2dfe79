#include "outline/read.h"

#include "base/image.h"

#define LARGEST_DRAWING (64 * MEGABYTE)

bool read_outline(arena *memory, const char *path, svg_choice choice, page sheet, outline *found,
                  fault *error) {
    bytes file;
    if (!read_file(memory, path, LARGEST_DRAWING, &file, error)) return false;
    bool is_svg = has_extension(path, ".svg") && !portable_format(file.at, file.size);
    if (!(is_svg ? read_svg(memory, path, file, choice, found, error)
                 : read_picture(memory, path, file, found, error)))
        return false;
    for (uint32_t i = 0; i < found->count; i++)
        found->at[i] = add_scaled(sheet.center, found->at[i], sheet.side);
    return true;
}
