/* A body's step is a list of passes over its chunks, and within a pass no chunk reads what another
 * writes. Sums are kept by chunk and added in order, so a split among threads never shows. */
#ifndef KN_BODY_STEP_H
#define KN_BODY_STEP_H

#include "body/body.h"

#define KN_FASTEST 1e4f /* m/s: a body with a faster node has flown apart, and meets nothing */

typedef struct kn_pose_blend {
    const kn_vector_block *from, *to; /* null if there are no keyframes */
    float share;                      /* of `to` */
} kn_pose_blend;

/* One body's step: what is the same for all of its nodes. */
typedef struct kn_step {
    kn_body *body;
    float seconds; /* of a substep */
    uint32_t substep, substep_count;
    uint32_t tick_count; /* in a substep: how often contact acts */
    bool is_viscous;     /* `relaxed` is in use */
    bool keeps_spin;     /* the torque that internal forces leave is taken back */
    bool may_touch;      /* contact may act on it in this step */

    bool is_falling_in_frame; /* a modal body's frame takes its gravity */

    float gravity[3];
    const kn_stored_water *water; /* null for none */
    const kn_stored_wind *wind;   /* null for none */
    const kn_stored_wind *air;    /* the wind, or else still air */
    float water_level;            /* relative to its origin */
    float gust_phases[KN_GUSTS];  /* cycles, at the origin */

    /* Set for the kernels that follow */
    const kn_quad *matched;     /* the shape that internal forces are found in */
    kn_pose_blend pose;         /* at the end of the substep */
    float velocity[3], spin[3]; /* a rigid motion: m/s at `center`, and rad/s */
    float center[3];
    float retention;  /* the share of its velocity that a node keeps */
    float backdating; /* s: see kn_backdating */
    kn_vec fall;      /* m/s that gravity adds */
    float viscous_gain[KN_ARMS],
        fading[KN_ARMS]; /* on the change of a force, and of `relaxed` towards it */
    kn_vec turn[3];      /* the body's rotation in one substep */
    kn_vec pivot;        /* the centre of mass, as the substep begins */
    kn_vec untwist;      /* rad/s that take back what the last substep's forces added */
    float pressure;      /* Pa of its gas, over the air's */
    kn_vec shift;        /* m: how far the origin moves in this step */
} kn_step;

/* Slots first..end-1: one chunk. */
typedef struct kn_span {
    uint32_t first, end;
    kn_sums *sums;
} kn_span;

typedef void kn_kernel(const kn_step *step, kn_span span);

typedef struct kn_stepper {
    kn_step step;
    const kn_threads *threads; /* null to stay on this thread */
    kn_kernel *pass[2];
} kn_stepper;

/* With the surroundings as the body finds them now, and one substep. */
kn_stepper kn_begin_step(const kn_world *world, kn_body *body, const kn_threads *threads);

/* Runs one kernel and then another on each chunk. Either may be null. */
void kn_run_pass(kn_stepper *s, kn_kernel *first, kn_kernel *second);

#endif
