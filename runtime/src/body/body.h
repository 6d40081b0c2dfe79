/* The state of one body. Arrays are by slot, and places are relative to `origin`. */
#ifndef KN_BODY_BODY_H
#define KN_BODY_BODY_H

#include "base/vector.h"
#include "blob/blob.h"

typedef struct kn_muscle_state {
    double cycle; /* in [0, 1] */
    float gain, tempo;
    float effort; /* the gain after easing in */
    float tone;   /* from a gait: the logarithm of a steady stretch along its fibres */
} kn_muscle_state;

typedef struct kn_pin_state {
    double position[3];
    float rotation[4];
    bool held;
    kn_spatial load; /* on it, in the last step */
} kn_pin_state;

/* Sums over nodes, weighted by their shares of the mass. Each is kept by lane, so that no vector
 * width changes its order. */
typedef enum kn_sum {
    KN_SUM_DRIFT,    /* changes of velocity by internal forces */
    KN_SUM_TORQUE,   /* x cross those */
    KN_SUM_PLACE,    /* x */
    KN_SUM_VELOCITY, /* v */
    KN_SUM_ANGULAR,  /* x cross v */
    KN_SUM_SQUARES,  /* xx yy zz */
    KN_SUM_PRODUCTS, /* yz zx xy */
    KN_SUM_RESIDUAL, /* not by mass: its square in x, and the energy in y */
    KN_SUM_COUNT
} kn_sum;

typedef struct kn_sums {
    kn_vector_block of[KN_SUM_COUNT];
    _Alignas(KN_CACHE_LINE) bool is_irregular; /* a thread that worked on the chunk was: see
                                                  kn_floats_are_regular */
} kn_sums;

typedef struct kn_key_state {
    kn_quad *pose;     /* the rest shape now; w as in position */
    float rotation[4]; /* from the pose to the body, as `follow` last found it */

    /* For the soft material, each region's shape in the pose: */
    kn_rotation_block *rotations; /* its rotation from the baked rest shape */
    kn_vector_block *offsets;     /* as ring_offsets, with that rotation undone */
    kn_vector_block *centers;
} kn_key_state;

typedef struct kn_example_state {
    float *weights;                  /* as they are applied */
    double *fits;                    /* before `strength` */
    bool *is_hosted;                 /* by set */
    kn_rotation_block *rotations[2]; /* each region's, in the body and in its keyed pose */
    kn_lanes *sums;                  /* scratch: by chunk, and then by example */
} kn_example_state;

typedef struct kn_path_state {
    float rotation[4]; /* from the rest shape to the body */
    double miss[2][3]; /* m, and half radians: what the body was left short of its trajectory by */
} kn_path_state;

typedef struct kn_glove_state {
    kn_hand hand;
    bool is_hosted;
} kn_glove_state;

enum { KN_LANDMARKS = 8 };

/* As counts of still steps */
#define KN_READY_TO_SLEEP KN_NONE
#define KN_PUT_TO_SLEEP (KN_NONE - 1) /* by the host */

/* The w of a node's anchor. It is held if that is above 0. */
enum { KN_HOST_RELEASED = -1, KN_SCENE_PINNED = 1, KN_HOST_PINNED = 2 };

/* How nearly something has come to rest. See contact/sleep.c. */
typedef struct kn_rest {
    uint32_t still_steps;           /* in a row; kn_wake sets it to 0 */
    float drift;                    /* m: the farthest that a landmark has been from its place */
    float last_growth;              /* m that this grew by in the window before */
    float reached;                  /* what it was as this window began */
    double origin[3];               /* as the landmarks were placed */
    kn_vec landmarks[KN_LANDMARKS]; /* from that */
} kn_rest;

typedef struct kn_body {
    const kn_model *model;
    const kn_model *uncut; /* the one that it was spawned from, or a scaled copy of that */
    kn_isa isa;
    kn_body_def spawned_as;   /* but for teleports and settings */
    float stiffness, damping; /* as in kn_body_settings */
    float quickness;          /* the factor on its frequencies, by its stiffness and its scale */
    bool is_rigid;
    uint64_t allocated; /* bytes, this struct and its arrays together */
    uint64_t
        zeroed; /* the first so many. The rest is room for contacts, and is written as needed. */

    double origin[3];     /* follows the body, so that floats stay small wherever it goes */
    float center[3];      /* of mass */
    double age;           /* in its model's steps */
    double seconds, span; /* the length of this step or the last, and the same in those */

    /* position, velocity, goal and rows have one more slot than the model. It stays zero. */
    kn_quad *position; /* w: the node's region weight */
    kn_quad *velocity; /* m/s; w: 1/kg, and 0 where the node is pinned. See also kn_frame. */
    kn_quad *previous; /* position before the last step, if `has_previous` */
    double previous_origin[3];
    kn_box previous_bounds;
    bool has_previous;
    kn_quad *force;        /* N, from the host; all zero unless is_forced */
    kn_quad *anchor;       /* where pins want each node. Only for nodes that are free. */
    kn_quad *pin_reaction; /* m/s that pins have taken from each node in this step. The same. */
    kn_vector_block
        *relaxed;     /* by arm: internal forces as they lately were; null without viscosity */
    bool has_relaxed; /* false until a substep has set them */
    kn_rotation_block *rotations; /* each region's rotation from rest */
    kn_matrix_block *stretch;     /* each region's rest shape, as direction has changed it */
    kn_muscle_state *muscles;
    kn_pin_state *pins;
    bool is_forced, is_pinned, anchors_are_stale;
    bool has_host_pins; /* a host has pinned or released a node */
    kn_row *tet_frames; /* null unless it is woven: see measure_tets */

    const kn_glove_state *gloves; /* the world's */
    uint32_t glove_count;
    kn_key_state keys;
    struct kn_rig_state *rig;   /* null unless it has a skeleton */
    struct kn_gait_state *gait; /* null unless it has one */
    struct kn_gas_state *gas;   /* the same */
    kn_example_state examples;
    kn_path_state path;
    kn_box bounds, speeds; /* of its nodes' places and velocities */
    bool is_sound, is_asleep;
    kn_rest rest;

    /* What the floors above keep for it */
    void *material_state;
    struct kn_cutter
        *cutter; /* null unless it can be cut; `model` is then in it after the first cut */
    struct kn_party *party;

    /* Scratch */
    struct kn_frame *frame;       /* null unless the model has one, or it is rigid */
    struct kn_frame *other_frame; /* what that is swapped with as `is_rigid` changes */
    struct kn_piece *pieces;      /* null unless it can be cut */
    kn_quad *goal;                /* w as in position */
    kn_row *rows;
    kn_sums *sums; /* by chunk */
} kn_body;

static inline kn_vec kn_model_rest(const kn_model *model, uint32_t slot) {
    return kn_get_lane(model->data.nodes.at[slot / KN_BLOCK].rest, slot);
}

/* s on the clock of its keyframes and trajectory, `steps` from now. */
static inline double kn_body_time(const kn_body *body, uint32_t steps) {
    return body->spawned_as.time_offset + (body->age + steps * body->span) * body->model->step;
}

/* How many times its baked substeps it needs in this step. */
static inline double kn_workload(const kn_body *body) {
    return body->span * body->quickness;
}

static inline bool kn_is_put_to_sleep(const kn_body *body) {
    return body->rest.still_steps == KN_PUT_TO_SLEEP;
}

/* Whether anything that directs it goes on while it sleeps. If not, it does not age then. */
static inline bool kn_keeps_time(const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    return body->rig || body->gait || data->muscles.count || data->keys.count ||
           data->waypoints.count || data->gas.count;
}

/* Without any gravity, Y. */
static inline kn_vec kn_up_against(const float gravity[3]) {
    return kn_unit(kn_scale(kn_vec_of(gravity), -1), kn_axis(1));
}

/* What a share of its velocity that is baked to go in one step comes to in this one. */
float kn_share_damped(const kn_body *body, float baked);

/* Sets `seconds` and `span`. */
void kn_time_body(kn_body *body, double seconds);

void kn_turn_regions(const kn_model *model, kn_rotation_block *blocks, const float rotation[4]);

/* Viscosity starts afresh. */
void kn_forget_forces(kn_body *body);

/* Whether pins or bones push on it, so that it need not keep its momentum. */
static inline bool kn_is_held(const kn_body *body) {
    return body->is_pinned || body->rig;
}

/* The slots that may have an anchor. */
static inline uint32_t kn_pinnable_count(const kn_body *body) {
    return body->has_host_pins ? body->model->info.node_count : body->model->data.pin_slots.count;
}

static inline uint32_t kn_pinnable_slot(const kn_body *body, uint32_t index) {
    return body->has_host_pins ? index : body->model->data.pin_slots.at[index];
}

/* Where the centre of a model lies in the world, when the model is placed so. */
void kn_place_center(const kn_model *model, const double position[3], const float rotation[4],
                     double center[3]);

/* An embedding, by slots, that would bridge two pieces keeps only its heaviest node. */
void kn_mend_embedding(const kn_body *body, kn_embedding *e);

/* A host's forces last for one step. */
void kn_clear_forces(kn_body *body);

#endif
