/* One body's model while it is baked, and the helpers that its stages share. */
#ifndef BAKE_BODY_MODEL_H
#define BAKE_BODY_MODEL_H

#include "bake/blob/writer.h"
#include "bake/body/geometry.h"
#include "bake/solve/relax.h"
#include "script/script.h"

typedef struct model {
    arena *memory; /* of the sections */
    arena *scratch;
    script *script;
    fault *error;
    shape_builder *shapes;
    const value *body;
    const body_geometry *geometry;
    const kn_scene_data *scene; /* its gloves have been baked */

    /* Set by bake_cage */
    uint32_t node_count, block_count;
    const double *densities; /* by tet */
    double *masses;          /* kg, by node */
    vec center;              /* of mass */

    bool *is_pinned, *is_fixed; /* by node, set by bake_pins; the second is never released */
    relaxer *relaxer;           /* null until a pose needs it */

    /* For a trajectory that holds its path; null while that is made. */
    const struct recording *recording;

    double cargo; /* kg: for cloth, the heaviest thing in the scene that it may have to bear */
    struct lesson *lesson; /* null unless it is baked for training */

    kn_model_data data;
} model;

/* Fills its own sections of a model. False on failure. */
typedef bool bake_stage(model *m);

static inline void store_vector(kn_lanes xyz[3], uint32_t slot, vec v) {
    for (int i = 0; i < 3; i++) xyz[i][slot % KN_BLOCK] = (float)v.at[i];
}

/* Where each block's rows start, when every slot's list is padded to the block's longest. */
void start_rows(const model *m, const node_lists *lists, uint32_t *starts);

/* Fills one block for every KN_BLOCK slots from places by node, less the centre. */
void store_shape(const model *m, const vec *places, kn_vector_block *blocks);

/* Takes their mean shift and turn, by mass, out of small moves of its nodes. */
void remove_rigid_motion(const model *m, vec *moves);

/* The model's own relaxer, set to go from `start` to `rest`. */
relaxer *prepare_relaxer(model *m, const vec *rest, const vec *start);

/* The rad/s of the spring that a dial from 0 to 1 stands for, and the reverse. */
double rate_of_dial(double dial);
double dial_of(double rate);

/* A kn_stored_timeline's, from a dial that runs from 0 to 1. */
float firmness_of(const model *m, double dial);

static inline double step_of(const model *m) {
    return number_field(script_scene(m->script), "step");
}

/* The object's own name, or else its kind and its place in its list. */
void store_name(char name[KN_NAME_SIZE], const value *object, const char *kind, uint32_t index);

#endif
