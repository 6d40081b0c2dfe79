/* Outlines from drawings. */
#ifndef OUTLINE_READ_H
#define OUTLINE_READ_H

#include "base/files.h"
#include "outline/outline.h"

/* From an SVG or a picture, whose page lies on `sheet`. `id` picks an SVG's shape or group, and may
 * be null. */
bool read_outline(arena *memory, const char *path, const char *id, page sheet, outline *found,
                  fault *error);

/* These give places on the page: from its middle, in lengths of its shorter side, with Y up. */
bool read_svg(arena *memory, const char *path, bytes file, const char *id, outline *found,
              fault *error);
bool read_picture(arena *memory, const char *path, bytes file, outline *found, fault *error);

#endif
