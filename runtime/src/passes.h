/* A body's step is a list of passes over its chunks, and within a pass no chunk reads what another
 * writes. Sums are kept by chunk and added in order, so a split among threads never shows. */
#ifndef KN_PASSES_H
#define KN_PASSES_H

#include "kernels.h"

typedef struct kn_stepper {
    kn_step step;
    const kn_kernels *kernels;
    const kn_threads *threads; /* null to stay on this thread */
    kn_kernel *pass[2];
} kn_stepper;

/* Runs one kernel and then another on each chunk. Either may be null. */
void kn_run_pass(kn_stepper *s, kn_kernel *first, kn_kernel *second);

/* The stages of a step that have files of their own. Each changes only velocities. */
void kn_accelerate_soft(kn_stepper *s);
void kn_accelerate_elastic(kn_stepper *s);
void kn_follow_pose(const kn_stepper *s);
void kn_follow_path(const kn_stepper *s);

/* After its step: turns more forces into the moves that they would add to it. */
void kn_respond_elastically(kn_body *body, kn_vectors vectors);

/* Also leaves the muscles' stretch. */
void kn_weigh_examples(kn_stepper *s);

/* The whole of a puppet's. */
void kn_step_puppet(kn_stepper *s);

#endif
