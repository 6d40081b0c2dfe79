/* The values that a sweep gives to its parameters. */
#ifndef CLI_GRID_H
#define CLI_GRID_H

#include "base/files.h"

enum { MOST_RUNS = 100000 };

typedef struct grid_axis {
    const char *name;
    LIST(const char *) values;
} grid_axis;

typedef struct grid {
    LIST(grid_axis) axes;
    uint32_t run_count;
} grid;

/* Each of `varied`, which ends with a null, is NAME=A,B,C or NAME=FROM:TO:COUNT. Commas within
 * braces do not part values. */
bool read_grid(arena *memory, const char *const *varied, grid *g, fault *error);

/* The last axis runs fastest. */
const char *grid_value(const grid *g, uint32_t run, uint32_t axis);

#endif
