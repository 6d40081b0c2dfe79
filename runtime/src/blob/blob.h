/* A loaded blob: checked views into the host's bytes. */
#ifndef KN_BLOB_BLOB_H
#define KN_BLOB_BLOB_H

#include "base/lock.h"

#include "blob/format.h"

enum { KN_MAX_PIECES = 256 }; /* that cuts may leave */

struct kn_model {
    const kn_blob *blob;
    const struct kn_material_table *material;
    kn_model_data data;
    kn_model_info info;
    double step; /* s: what it was baked for */
    kn_stored_stepping stepping;
    uint32_t arm_count;         /* of those that have a viscosity */
    uint32_t touching_substeps; /* the fewest while contact may act on it */
    float touching_stiffness;   /* a factor on the soft material's, the same */
    bool collides, has_frame;   /* see kn_frame */
    bool is_scaled;
    const double *center; /* in the rest frame; stored places are relative to it */
    uint32_t block_count, slot_count, chunk_count;
    uint32_t example_count;        /* over all sets */
    const uint32_t *piece_of_slot; /* null before any cut */
    float spacing;                 /* its cage's */
    float thickest_skin;           /* m */
    float overhang;                /* m that a drawn vertex lies outside its tet, at the most */

    kn_rig_info rig;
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

    /* All that ever changes. It does not point to its users, since a host may drop their memory. */
    kn_lock lock;
    uint64_t user_count;  /* its host, and the worlds and bodies that read it */
    bool is_destroyed;    /* its host has left, and may have freed its bytes */
    uint32_t world_count; /* that have been created from it */
};

/* Checks the header and the scene, and points each model's arrays at its sections. The models
 * themselves are still to be checked. Null on failure. */
kn_blob *kn_blob_open(const void *bytes, size_t size, const kn_allocator *allocator,
                      kn_error *error);

/* Any number of threads may call these at once. The last to leave frees it. */
void kn_use_blob(const kn_blob *blob);
void kn_leave_blob(const kn_blob *blob);
uint32_t kn_take_serial(const kn_blob *blob);

/* Gives null, for a caller to return. */
kn_blob *kn_refuse_malformed(const char *problem, kn_error *error);

/* Fills in what all materials share, for a model whose data has passed. */
void kn_model_finish(kn_model *model, double step);

/* And then its weave, if it has one. False when memory runs out. */
bool kn_weave_finish(kn_model *model, const kn_allocator *allocator);

static inline const kn_muscle_block *kn_model_muscle_block(const kn_model *model, uint32_t muscle,
                                                           uint32_t slot) {
    return &model->data.muscle_fields.at[muscle * model->block_count + slot / KN_BLOCK];
}

/* Whether it is a cut or a scaled body's. */
static inline bool kn_model_is_own(const kn_model *model) {
    return model->info.cut_count || model->is_scaled;
}

/* Whether its cage is of faces alone. */
static inline bool kn_is_sheet(const kn_model *model) {
    return model->data.cloth.count > 0;
}

/* Whether keyframes or a skeleton give it a rest shape. */
static inline bool kn_model_is_posed(const kn_model *model) {
    return model->data.keys.count || model->data.rig.count;
}

/* Whether muscles or a gait stretch its regions. */
static inline bool kn_model_is_flexed(const kn_model *model) {
    return model->data.muscles.count || model->data.gait.count;
}

/* kg */
static inline float kn_model_mean_mass(const kn_model *model) {
    return (float)model->info.mass / (float)model->info.node_count;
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

static inline void kn_model_set_block_count(kn_model *model, uint32_t count) {
    model->block_count = count;
    model->slot_count = count * KN_BLOCK;
    model->chunk_count = (model->slot_count + KN_CHUNK - 1) / KN_CHUNK;
}

#endif
