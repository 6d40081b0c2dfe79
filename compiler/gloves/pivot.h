/* Tables that have a row for each landmark. */
#ifndef GLOVES_PIVOT_H
#define GLOVES_PIVOT_H

#include "gloves/sheet.h"

/* Gives such a table a row for each hand in each frame. It keeps its columns, as the frame's first
 * row has them, and gains "x0", "y0", "z0", "x1" and so on. Any other table is left as it is. */
bool gather_landmarks(arena *memory, sheet *s, fault *error);

#endif
