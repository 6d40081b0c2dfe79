/* A loaded blob: checked views into the host's bytes. */
#ifndef KN_BLOB_H
#define KN_BLOB_H

#include "format.h"

struct kn_model {
    const kn_blob *blob;
    kn_model_data data;
    kn_model_info info;
    double step; /* s: what it was baked for */
    uint32_t block_count, slot_count, chunk_count;
    uint32_t example_count;        /* over all sets */
    const uint32_t *piece_of_slot; /* null before any cut */
    float thickest_skin;           /* m */
    uint32_t tallest_panel;        /* in tiles */
    kn_weave_info weave;
    void *mesh; /* a weave's triangles and colours, which are not stored */
    uint64_t mesh_size;
};

typedef struct kn_glove {
    kn_glove_info info;
    kn_hand_def placement;
} kn_glove;

struct kn_blob {
    uint64_t checksum;
    kn_scene_data data;
    kn_scene_info info;
    kn_model *models;
    kn_placement *placements;
    kn_glove *gloves;
    kn_allocator allocator;
    uint64_t allocated;
};

/* What is wrong with the sections, or null. Whatever passes is safe to step and to read. */
const char *kn_check_scene(const kn_scene_data *scene);
const char *kn_check_model(const kn_model_data *model);

/* Fills in the rest of a model whose data has passed. */
void kn_model_finish(kn_model *model, double step);

/* And then its weave, if it has one. False when memory runs out. */
bool kn_weave_finish(kn_model *model, const kn_allocator *allocator);

static inline const kn_muscle_block *kn_model_muscle_block(const kn_model *model, uint32_t muscle,
                                                           uint32_t slot) {
    return &model->data.muscle_fields.at[muscle * model->block_count + slot / KN_BLOCK];
}

static inline float kn_model_skin(const kn_model *model, uint32_t slot) {
    return model->data.nodes.at[slot / KN_BLOCK].skin[slot % KN_BLOCK];
}

static inline float kn_model_inverse_mass(const kn_model *model, uint32_t slot) {
    return model->data.nodes.at[slot / KN_BLOCK].inverse_mass[slot % KN_BLOCK];
}

static inline float kn_model_mass_share(const kn_model *model, uint32_t slot) {
    return model->data.nodes.at[slot / KN_BLOCK].mass_share[slot % KN_BLOCK];
}

#endif
