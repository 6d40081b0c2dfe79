/* Meshes for the tests to spoil and save. */
#ifndef SUPPORT_MODELS_H
#define SUPPORT_MODELS_H

#include "support/workbench.h"

/* From the origin to `size`, with `nodes` along each edge. */
mesh box_mesh(int nodes, vec size);

/* Of radius 1, round the origin, with `nodes` from pole to pole. */
mesh ball_mesh(int nodes);

void add_moved(mesh *whole, mesh part, vec shift);

/* These give the file's path. */
const char *write_obj_file(const char *name, const mesh *m);

/* Four pixels: red and green above, blue and white below. */
const char *write_swatch(const char *name);

/* tile.obj: a square from (0, 0, 0) to (1, 1, 0), over the whole of a swatch. */
const char *write_tile(void);

#endif
