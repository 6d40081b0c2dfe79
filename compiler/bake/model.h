/* Bakes one body's model. Each stage has its own file, and fills its own sections. */
#ifndef BAKE_MODEL_H
#define BAKE_MODEL_H

#include "bake/form.h"
#include "bake/record.h"
#include "bake/solve/relax.h"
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
    const kn_scene_data *scene; /* its gloves have been baked */

    /* Set by bake_cage */
    uint32_t node_count, block_count;
    const double *densities; /* by tet */
    double *masses;          /* kg, by node */
    vec center;              /* of mass */

    bool *is_pinned, *is_fixed; /* by node, set by bake_pins; the second is never released */
    relaxer *relaxer;           /* null until a pose needs it */
    const recording *recording; /* for a trajectory that holds its path; null while that is made */

    kn_model_data data;
} model;

/* `m` has its memory, script, error, shapes, body and form. */
bool bake_model(model *m);

typedef bool bake_stage(model *m);
bake_stage bake_cage, bake_regions, bake_fans, bake_soft, bake_elastic, bake_modal, bake_examples,
    bake_puppet, bake_weave, bake_start, bake_keyframes, bake_trajectory, bake_grip, bake_muscles,
    bake_pins, bake_probes, bake_surface;

static inline void store_vector(kn_lanes xyz[3], uint32_t slot, vec v) {
    for (int i = 0; i < 3; i++) xyz[i][slot % KN_BLOCK] = (float)v.at[i];
}

/* Where each block's rows start, when every slot's list is padded to the block's longest. */
void start_rows(const model *m, const node_lists *lists, uint32_t *starts);

/* Fills one block for every KN_BLOCK slots from places by node, less the centre. */
void store_shape(const model *m, const vec *places, kn_vector_block *blocks);

/* A kn_stored_timeline's, from a dial that runs from 0 to 1. */
float firmness_of(const model *m, double dial);

static inline double step_of(const model *m) {
    return number_field(script_scene(m->script), "step");
}

/* The object's own name, or else its kind and its place in its list. */
void store_name(char name[KN_NAME_SIZE], const value *object, const char *kind, uint32_t index);

#endif
