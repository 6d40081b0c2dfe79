/* A world: bodies in numbered seats, and what they share. */
#ifndef KN_WORLD_H
#define KN_WORLD_H

#include "passes.h"

typedef struct kn_seat {
    kn_body *body;       /* null when free */
    uint32_t generation; /* how many bodies have sat here */
    uint32_t next_free;  /* when free: another free seat, or KN_NONE */
    bool was_reset;      /* in this step */
} kn_seat;

struct kn_world {
    kn_world_info info;
    const kn_blob *blob;
    const kn_kernels *kernels;
    kn_allocator allocator;
    kn_threads threads;
    kn_seat *seats;
    uint32_t seat_count, seat_capacity, first_free;
    uint32_t scene_body_count;
    uint64_t allocated;
    kn_glove_state gloves[]; /* as many as the scene has */
};

/* Puts the hands as they are at the end of a step, and sets the gains that they drive. */
void kn_world_move_gloves(kn_world *world, uint64_t step);

/* With the surroundings as the body finds them now. */
kn_stepper kn_begin_step(const kn_world *world, kn_body *body, const kn_threads *threads);

/* Null when the world is null or the id names no body. */
kn_body *kn_world_find(const kn_world *world, kn_body_id id);

#endif
