/* Stores a factor as the runtime reads it. */
#ifndef SOLVE_PANELS_H
#define SOLVE_PANELS_H

#include "bake/blob/writer.h"
#include "bake/solve/system.h"

/* Spoils the system's factor. */
void store_panels(arena *memory, sparse_system *s, const uint32_t *slot_of, kn_model_data *data);

#endif
