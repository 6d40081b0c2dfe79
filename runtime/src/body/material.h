/* What a material does, as a table of functions. No other folder asks a body what it is made of.
 * A member under "Optional" may be null. */
#ifndef KN_BODY_MATERIAL_H
#define KN_BODY_MATERIAL_H

#include "base/archive.h"
#include "body/output.h"
#include "body/step.h"

typedef struct kn_material_table {
    kn_material kind;
    bool has_cage;       /* without one, a body has no arrays but `sums` */
    bool has_free_nodes; /* it takes direction, pins and holds */
    bool can_be_cut;

    /* What is wrong with its own sections, or null. Those of the cage have passed. */
    const char *(*check)(const kn_model_data *model);
    /* Takes all the memory that it will need, and gives `material_state`. See kn_arena. */
    void *(*lay_out)(kn_arena *from, const kn_model *model, kn_body *body);
    /* Finds the velocities for a substep. */
    void (*substep)(kn_stepper *s);

    /* Optional */
    void (*begin_step)(kn_stepper *s);
    void (*end_substep)(kn_stepper *s); /* moves the nodes, for a model that has a frame */
    void (*describe)(kn_model *model);  /* its part of the model's counts */
    void (*reset)(kn_body *body, const float rotation[4]); /* after the nodes have been placed */
    void (*turn)(kn_body *body, const float rotation[4]);  /* its own state, in a teleport */
    void (*take_cut)(kn_body *body);                       /* its model has changed */
    void (*serialize)(kn_archive *t, kn_body *body);
    uint64_t (*hash)(const kn_body *body, uint64_t hash);    /* of more than its nodes */
    void (*measure)(const kn_body *body, kn_measures *sums); /* mends the energies */
    bool (*is_fixed)(const kn_body *body, uint32_t slot);    /* it can never be released */
    void (*find_stress)(const kn_body *body, uint32_t tet, double stress[3][3]);
    kn_solve_info *(*solve_info)(const kn_body *body);

    /* Optional, for nodes that are not free. The last follows the others. */
    bool (*set_velocity)(kn_body *body, const float velocity[3], const float spin[3]);
    void (*take_impulse)(kn_body *body, uint32_t slot, kn_vec impulse);
    void (*place_nodes)(kn_body *body);

    /* For a body without a cage. Places are relative to its origin. */
    uint32_t (*count_vertices)(const kn_model_data *model);
    kn_vec (*vertex_at)(const kn_body *body, uint32_t vertex);
    void (*read_vertices)(const kn_body *body, const kn_target *target);
    void (*take_hands)(kn_body *body); /* a host has set a hand */
} kn_material_table;

static inline const kn_material_table *kn_material_of(const kn_body *body) {
    return body->model->material;
}

static inline bool kn_has_free_nodes(const kn_body *body) {
    return body && kn_material_of(body)->has_free_nodes;
}

#endif
