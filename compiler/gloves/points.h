/* Settles what the points of a take mean. */
#ifndef GLOVES_POINTS_H
#define GLOVES_POINTS_H

#include "gloves/take.h"

/* Turns a picture's coordinates into metres, with the first wrist at the origin, and leaves the
 * world's as they are. `glove` is a kn.glove whose source is the take. */
bool settle_points(arena *memory, const char *path, const value *glove, const layout *l, take *t,
                   fault *error);

#endif
