/* Outlines from drawings. */
#ifndef OUTLINE_READ_H
#define OUTLINE_READ_H

#include "base/files.h"
#include "outline/outline.h"

/* What to take from an SVG. All zero is its topmost shape. */
typedef struct svg_choice {
    const char *id; /* of a shape or a group; null for any */
    bool is_whole;  /* the silhouette of all the shapes */
} svg_choice;

/* From an SVG or a picture, whose page lies on `sheet`. */
bool read_outline(arena *memory, const char *path, svg_choice choice, page sheet, outline *found,
                  fault *error);

/* These give places on the page: from its middle, in lengths of its shorter side, with Y up. */
bool read_svg(arena *memory, const char *path, bytes file, svg_choice choice, outline *found,
              fault *error);
bool read_picture(arena *memory, const char *path, bytes file, outline *found, fault *error);

#endif
