/* The state of one body. Arrays are by slot, and places are relative to `origin`. */
#ifndef KN_BODY_H
#define KN_BODY_H

#include "blob.h"
#include "meet/meet.h"

/* Up to 12 floats of one slot on one cache line, so that summing neighbours needs no shuffles. */
typedef struct kn_row {
    kn_quad quad[4];
} kn_row;

typedef struct kn_turn_block {
    kn_lanes xyzw[4];
} kn_turn_block;

typedef struct kn_muscle_state {
    double cycle; /* in [0, 1] */
    float gain, tempo;
    float effort; /* the gain after easing in */
} kn_muscle_state;

typedef struct kn_pin_state {
    double position[3];
    float rotation[4];
    bool held;
    kn_screw load; /* on it, in the last step */
} kn_pin_state;

/* Sums over nodes, weighted by their shares of the mass. Each is kept by lane, so that no vector
 * width changes its order. */
typedef enum kn_sum {
    KN_SUM_DRIFT,    /* changes of velocity by internal forces */
    KN_SUM_PLACE,    /* x */
    KN_SUM_VELOCITY, /* v */
    KN_SUM_ANGULAR,  /* x cross v */
    KN_SUM_SQUARES,  /* xx yy zz */
    KN_SUM_PRODUCTS, /* yz zx xy */
    KN_SUM_ENERGY,   /* not by mass: elastic energy, inertial energy, and the square of the residual
                      */
    KN_SUM_COUNT
} kn_sum;

typedef struct kn_sums {
    kn_vector_block of[KN_SUM_COUNT];
    _Alignas(KN_CACHE_LINE) bool is_irregular; /* a thread that worked on the chunk was: see
                                                  kn_floats_are_regular */
} kn_sums;

typedef struct kn_key_state {
    kn_quad *pose; /* the rest shape now; w as in position */
    float turn[4]; /* from the pose to the body, as `follow` last found it */

    /* For the soft material, each region's shape in the pose: */
    kn_turn_block *turns;     /* its rotation from the baked rest shape */
    kn_vector_block *offsets; /* as ring_offsets, with that rotation undone */
    kn_vector_block *centers;
} kn_key_state;

typedef struct kn_example_state {
    float *weights;          /* as they are applied */
    double *fits;            /* before `strength` */
    bool *is_hosted;         /* by set */
    kn_turn_block *turns[2]; /* each region's, in the body and in its keyed pose */
    kn_lanes *sums;          /* scratch: by chunk, and then by example */
} kn_example_state;

typedef struct kn_path_state {
    float turn[4];     /* from the rest shape to the body */
    double miss[2][3]; /* m, and half radians: what the body was left short of its trajectory by */
} kn_path_state;

typedef struct kn_glove_state {
    kn_hand hand;
    bool is_hosted;
} kn_glove_state;

typedef struct kn_body {
    const kn_model *model;
    const struct kn_kernels *kernels;
    kn_body_def spawned_as;
    uint64_t allocated; /* bytes, this struct and its arrays together */

    double origin[3]; /* follows the body, so that floats stay small wherever it goes */
    float center[3];  /* of mass */
    uint64_t age;     /* steps */

    /* position, velocity, goal and rows have one more slot than the model. It stays zero. */
    kn_quad *position; /* w: the node's region weight */
    kn_quad *velocity; /* m/s */
    kn_quad *force;    /* N, from the host; all zero unless is_forced */
    kn_quad *anchor;   /* where pins want each node; w: 1 if held. Only with pins. */
    kn_quad *tug; /* m that iterations have drawn each held node back by, in this step. The same. */
    kn_turn_block *turn;      /* each region's rotation from rest */
    kn_matrix_block *stretch; /* each region's rest shape, as direction has changed it */
    kn_muscle_state *muscles;
    kn_pin_state *pins;
    bool is_forced, is_pinned, anchors_are_stale;
    struct kn_solver *solver; /* null unless it is elastic */
    struct kn_cutter
        *cutter; /* null unless it can be cut; `model` is then in it after the first cut */
    struct kn_modal *modal; /* null unless it is */
    kn_row *tet_frames; /* null unless it is woven: each tet's three edges, and its first corner */
    struct kn_puppet *puppet;     /* null unless it is one; it then has no arrays here but `sums` */
    const kn_glove_state *gloves; /* the world's */
    uint32_t glove_count;
    kn_key_state keys;
    kn_example_state examples;
    kn_path_state path;
    kn_box bounds, speeds; /* of its nodes' places and velocities */
    bool is_sound;
    kn_company company;

    /* Scratch */
    kn_quad *goal; /* w as in position */
    kn_row *rows;
    kn_sums *sums; /* by chunk */
} kn_body;

/* Null when memory runs out. `def` has been checked. Reset it before use. */
kn_body *kn_body_create(const kn_body_def *def, const kn_allocator *allocator);
void kn_body_destroy(kn_body *body, const kn_allocator *allocator);

/* Makes it as kn_body_create did. */
void kn_body_wipe(kn_body *body);

/* s on the clock of its keyframes and trajectory, `steps` from now. */
static inline double kn_body_time(const kn_body *body, uint32_t steps) {
    return body->spawned_as.time_offset + (double)(body->age + steps) * body->model->step;
}

/* Puts the body as it was spawned. Gains and tempos stay. */
void kn_body_reset(kn_body *body);

/* Adds up their volume and their elastic energy. */
void kn_measure_tets(const kn_body *body, kn_measures *sums);

/* Brings `anchor` and `is_pinned` up to date with the pins and the origin. */
void kn_body_place_anchors(kn_body *body);

#endif
