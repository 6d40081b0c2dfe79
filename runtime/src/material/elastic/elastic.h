/* The state of an elastic body's solver. Its vectors have three floats for each slot, in blocks. */
#ifndef KN_ELASTIC_ELASTIC_H
#define KN_ELASTIC_ELASTIC_H

#include "body/material.h"

enum { KN_HISTORY = 6 }; /* iterations that L-BFGS remembers */

typedef kn_vector_block *kn_vectors;

/* A node that the ground or a releasable pin may push on. */
typedef struct kn_ground_contact {
    uint32_t slot;
    bool is_pin;
    kn_vec arm; /* m from the centre of mass */
    kn_vec gap; /* m from where it would be held: for the ground, on it and without sliding */
    kn_vec compliance; /* its own compliance along each axis */
    kn_vec force, first_force;
    float normal_mass, tangent_mass;   /* 1 over its compliance with the body's rigid motion */
    float x, z;                        /* the direction of its grip */
    float forward, backward, sideways; /* coefficients of friction */
} kn_ground_contact;

typedef struct kn_solver {
    kn_solve_info info;

    /* Kept from step to step */
    kn_rotation_block *tet_rotations;
    kn_strain_block *old_strains, *strains; /* only with stiffness damping */
    kn_vectors support;                     /* the forces of the ground and of releasable pins */
    kn_vectors outer; /* those of all else that it meets, as the last step left them */
    bool has_outer;
    float outer_compliance;   /* as contact_give, for those */
    float past_support;       /* their sum of squares a step earlier */
    float contact_compliance; /* a factor on the baked compliances, as they were last found to be */
    float stored_energy;      /* elastic */
    bool is_touching;
    bool is_wild; /* the last solve failed, and gained energy */

    /* Scratch */
    kn_rigid_inverse_mass
        inverse_mass; /* of the body as a whole, with a node's mean mass as the unit */
    kn_matrix_block
        *inverses; /* of each tet's rest edges, as direction has changed them; or null */
    kn_quad *corner_forces;
    kn_vectors move;     /* the unknown: each node's displacement in this step */
    kn_vectors inertial; /* what it would be without elastic forces */
    kn_vectors guess, gradient, direction, push, response, arms, old_support;
    kn_vectors steps[KN_HISTORY], changes[KN_HISTORY]; /* of move, and of gradient */
    kn_ground_contact *contacts;
    uint32_t panel_size; /* in lanes */
    kn_quad *values;     /* what is being substituted */
    float *panel;        /* the rows of the panel in hand */
} kn_solver;

/* Null unless the body is elastic. */
static inline kn_solver *kn_solver_of(const kn_body *body) {
    return kn_material_of(body)->kind == KN_MATERIAL_ELASTIC ? body->material_state : NULL;
}

const char *kn_check_elastic(const kn_model_data *model);

/* Changes only velocities. */
void kn_accelerate_elastic(kn_stepper *s);

/* After its step: turns more forces into the moves that they would add to it. */
void kn_respond_elastically(kn_body *body, kn_vectors vectors);

#endif
