/* The small languages inside an SVG's attributes. */
#ifndef OUTLINE_SVG_PATH_H
#define OUTLINE_SVG_PATH_H

#include "outline/strands.h"

/* Moves past it, and past any separators before it. */
bool read_svg_number(const char **text, double *number);

/* Multiplies `map`, which works on (x, y, 1), by a list of transforms. */
bool read_svg_transform(const char *text, mat *map);

/* Appends a strand for each subpath. */
bool read_svg_path(arena *memory, const char *text, strand_list *strands);

#endif
