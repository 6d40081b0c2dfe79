/* The small languages inside an SVG's attributes. */
#ifndef OUTLINE_SVG_PATH_H
#define OUTLINE_SVG_PATH_H

#include "outline/outline.h"

/* Moves past it, and past any separators before it. */
bool read_svg_number(const char **text, double *number);

/* Multiplies `map`, which works on (x, y, 1), by a list of transforms. */
bool read_svg_transform(const char *text, mat *map);

/* Gives the subpath that encloses most. */
bool read_svg_path(arena *memory, const char *text, outline *largest);

#endif
