/* The elastic material: Neo-Hookean tets with lumped masses, as the body of Kondo, Kanai and Anjyo,
 * "Elastic Body Animation Using Physics-Oriented Interpolation". law.h has the energy.
 *
 * The bake chooses one of two paths by cost. explicit.c takes many cheap substeps, and implicit.c
 * one that goes through a baked factor. Both find forces with the same kernel, sixteen tets to a
 * block, and sum them at each node's star. Vectors have three floats for each slot, in blocks. */
#ifndef KN_ELASTIC_ELASTIC_H
#define KN_ELASTIC_ELASTIC_H

#include "body/frame.h"
#include "body/material.h"

enum { KN_HISTORY = 6 }; /* iterations that L-BFGS remembers */

typedef kn_vector_block *kn_vectors;

/* What the law needs of a tet's rest shape, as direction has changed it. D holds its rest edges. */
typedef struct kn_rest_block {
    kn_lanes metric[6];    /* mu D^-1 D^-T: xx yy zz yz zx xy */
    kn_lanes inverse_size; /* det D^-1 */
    kn_lanes mu, lambda;
    kn_lanes limit; /* the most stiffness that its pressure may have */
} kn_rest_block;

/* Only on the implicit path. */
typedef struct kn_implicit {
    kn_vectors support; /* N of contact that the solve bears; kept from step to step */
    bool is_supported;  /* else those are all 0 */

    bool is_unfinished; /* the last solve ran out of iterations */

    kn_vectors move;     /* the unknown: each node's displacement in this substep */
    kn_vectors inertial; /* what it would be without elastic forces */
    kn_vectors guess, gradient, direction, push, response, arms;
    kn_vectors steps[KN_HISTORY], changes[KN_HISTORY]; /* of move, and of gradient */
    kn_vec inverse_inertia[3]; /* in the units of kn_elastic_block's `mass` */
    uint32_t panel_size;       /* in lanes */
    kn_quad *values;           /* what is being substituted */
    float *panel;              /* the rows of the panel in hand */
} kn_implicit;

typedef struct kn_elastic {
    kn_solve_info info;
    kn_matrix_block *inverses; /* each D^-1; null unless it is directed, or is clay */
    kn_matrix_block *plastic;  /* of clay: D^-1 is the baked one times this */
    double healing;            /* s until that is the identity again, or 0 */

    /* Scratch */
    kn_rest_block *rests,
        *old_rests;   /* the second as the step began; null unless they are blended */
    float blend;      /* the share of `rests` in this substep */
    bool is_prepared; /* `rests` are those of `inverses` */
    kn_quad *corner_forces;
    kn_implicit implicit;
} kn_elastic;

static inline kn_elastic *kn_elastic_of(const kn_body *body) {
    return body->material_state;
}

static inline kn_implicit *kn_implicit_of(const kn_body *body) {
    return &kn_elastic_of(body)->implicit;
}

static inline const kn_matrix_block *kn_inverses_of(const kn_body *body) {
    return kn_elastic_of(body)->inverses ? kn_elastic_of(body)->inverses
                                         : body->model->data.rest_inverses.at;
}

/* s: what the baked forces are scaled for. */
static inline float kn_baked_substep(const kn_model *model) {
    return (float)(model->step / model->stepping.substeps);
}

/* s: the same at the body's own stiffness and scale. */
static inline float kn_solved_seconds(const kn_body *body) {
    return kn_baked_substep(body->model) / body->quickness;
}

/* Of a solve, on the implicit path. */
static inline float kn_share_taken(const kn_step *step) {
    return step->seconds / kn_solved_seconds(step->body);
}

const char *kn_check_elastic(const kn_model_data *model);

/* Brings the rest shape up to date with muscles, examples and `keys.pose`. */
void kn_direct_tets(kn_stepper *s);

/* From `matched` to `corner_forces`. */
void kn_find_corner_forces(kn_stepper *s);

/* In place of kn_direct_tets, in each substep. */
void kn_shape_clay(kn_stepper *s);

/* After a cut, while `inverses` are still as they were before it. */
void kn_relax_cut_clay(const kn_body *body);

void kn_begin_explicit_step(kn_stepper *s);
void kn_explicit_substep(kn_stepper *s);
void kn_implicit_substep(kn_stepper *s);
void kn_end_implicit_substep(kn_stepper *s);

/* Finds `move` from `inertial` and `guess`. See solve.c. `floor` is an error in metres that is
 * always allowed. */
void kn_solve_implicit(kn_stepper *s, float floor);

/* Takes the rigid part out of some moves, or the part that would cause one out of some forces. */
void kn_take_out_rigid(const kn_body *body, kn_vectors vectors, bool are_moves);

/* For a host, in doubles. */
void kn_find_elastic_stress(const kn_body *body, uint32_t tet, double stress[3][3]);
void kn_measure_elastic(const kn_body *body, kn_measures *sums);

#endif
