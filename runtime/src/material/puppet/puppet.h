/* A puppet: a mesh in a space that handles bend, by compactly supported radial basis functions,
 * after Sato, Savchenko and Ohbuchi, "3D Freeform Design: Puppet Animation by the Use of
 * CyberGlove". Its slots hold vertices, in blocks. Places are in the model's frame, relative to its
 * centre. */
#ifndef KN_PUPPET_PUPPET_H
#define KN_PUPPET_PUPPET_H

#include "body/material.h"

enum { KN_HANDLE_GROUP = 16 }; /* handles that are near in `handle_order` share a box */

typedef struct kn_triple {
    double at[3];
} kn_triple;

typedef struct kn_handle {
    kn_vec start, place; /* its control vector */
    kn_vec coefficient;
    float radius;
    kn_vec hosted_place;
    bool is_hosted;
    double nugget;
} kn_handle;

typedef struct kn_pair {
    uint32_t row, column;
    double value;
} kn_pair;

typedef struct kn_puppet {
    kn_vector_block *base, *places; /* the same, if it sculpts */
    kn_box *chunk_boxes;            /* of `base` */
    kn_handle *handles;
    kn_box *group_boxes; /* of all that each group's starts reach */
    kn_vec linear[4];    /* the affine term, as factors on x, y and z, and a constant */
    uint32_t next_action;
    bool is_lifted;
    bool has_baked_starts, has_baked_base;
    bool is_prepared; /* for the present starts */
    bool is_current;  /* `places` are those for the present handles */

    /* The system */
    double *dense;  /* for few handles: its factor, and then A */
    kn_pair *pairs; /* for many: A, if it fits */
    uint64_t pair_count, pair_capacity;
    kn_vec middle, axes[3]; /* the span of the starts */
    int axis_count;
    kn_triple *solved_span[2]; /* A^-1 of 1, and of the coordinates along the axes */
    kn_triple *moves, *work[5];

    kn_vec *normal_sums; /* by normal group */
} kn_puppet;

static inline kn_box kn_reach_of(const kn_handle *h) {
    kn_vec radius = {h->radius, h->radius, h->radius};
    return (kn_box){kn_sub(h->start, radius), kn_add(h->start, radius)};
}

static inline uint32_t kn_group_end(uint32_t first, uint32_t count) {
    return count - first < KN_HANDLE_GROUP ? count : first + KN_HANDLE_GROUP;
}

static inline kn_puppet *kn_puppet_of(const kn_body *body) {
    return body->material_state;
}

const char *kn_check_puppet(const kn_model_data *model);
void kn_puppet_reset(kn_body *body);
void kn_step_puppet(kn_stepper *s);
void kn_puppet_skin(const kn_body *body, const kn_target *target);

/* Before its first step: starts each handle where its glove is now. */
void kn_puppet_start_handles(kn_body *body);

void kn_puppet_act(kn_body *body, kn_action action);

/* From the world to the puppet's frame. */
kn_vec kn_puppet_local(const kn_body *body, const double place[3]);

/* Sets the coefficients and the affine term for the present control vectors. */
void kn_puppet_solve(const kn_body *body);

/* Solves A x = `values` in place. Overwrites `work`. */
void kn_system_prepare(const kn_body *body);
void kn_system_solve(const kn_body *body, kn_triple *values);

#endif
