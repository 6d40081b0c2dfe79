/* The shapes that an SVG draws. */
#ifndef OUTLINE_SVG_SHAPES_H
#define OUTLINE_SVG_SHAPES_H

#include "base/xml.h"
#include "outline/strands.h"

/* Places are from the page's middle, in lengths of its shorter side, with Y up. */
typedef struct drawing {
    strand_list strands;
    LIST(const xmlNode *) elements; /* which the strands name */
    double page_area;
} drawing;

/* Those that are not hidden, or with an `id`, all those in that shape or group. */
bool read_svg_shapes(arena *memory, const char *path, const xmlNode *root, const char *id,
                     drawing *found, fault *error);

#endif
