/* A body's figures, by the names that tables have for them. */
#ifndef OUTPUT_MEASURES_H
#define OUTPUT_MEASURES_H

#include "base/arena.h"
#include "knead.h"

typedef struct figure {
    const char *name;
    double value;
} figure;

typedef LIST(figure) figure_list;

/* Of the scene's body at `index`. */
figure_list measure_body(arena *memory, const kn_blob *blob, const kn_world *world, uint32_t index);

#endif
