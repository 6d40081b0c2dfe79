/* Bakes one body's model. Each stage has its own file, and fills its own sections. */
#ifndef BAKE_MODEL_H
#define BAKE_MODEL_H

#include "bake/form.h"
#include "bake/writer.h"
#include "script/script.h"

typedef struct model {
    arena *memory; /* of the sections */
    arena *scratch;
    script *script;
    fault *error;
    shape_builder *shapes;
    const value *body;
    const form *form;

    /* Set by bake_cage */
    uint32_t node_count, block_count;
    double *masses; /* kg, by node */
    vec center;     /* of mass */

    kn_model_data data;
} model;

/* `m` has its memory, script, error, shapes, body and form. */
bool bake_model(model *m);

typedef bool bake_stage(model *m);
bake_stage bake_cage, bake_regions, bake_fans, bake_soft, bake_start, bake_grip, bake_muscles,
    bake_pins, bake_surface;

static inline void store_vector(kn_lanes xyz[3], uint32_t slot, vec v) {
    for (int i = 0; i < 3; i++) xyz[i][slot % KN_BLOCK] = (float)v.at[i];
}

/* The object's own name, or else its kind and its place in its list. */
void store_name(char name[KN_NAME_SIZE], const value *object, const char *kind, uint32_t index);

#endif
