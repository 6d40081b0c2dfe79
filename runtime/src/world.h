/* A world: bodies in numbered seats, and what they share. */
#ifndef KN_WORLD_H
#define KN_WORLD_H

#include "passes.h"

typedef enum kn_standing { KN_ALONE, KN_IN_COMPANY, KN_ASLEEP } kn_standing;

typedef struct kn_seat {
    kn_body *body;       /* null when free */
    kn_body *heir;       /* only within kn_reseat */
    uint32_t generation; /* how many bodies have sat here */
    uint32_t next_free;  /* when free: another free seat, or KN_NONE */

    /* In this step */
    bool was_reset, is_restless, is_irregular;
    kn_standing standing;
    uint32_t first_pair, end_pair;
    uint32_t parent,
        next; /* in its island: towards the first seat, and the one after it or KN_NONE */
} kn_seat;

/* What a body or a collider may reach in this step. */
typedef struct kn_extent {
    double low[3], high[3];
    uint32_t who, groups, meets;
} kn_extent;

struct kn_world {
    kn_world_info info;
    const kn_blob *blob;
    const kn_kernels *kernels;
    kn_allocator allocator;
    kn_threads threads;
    kn_seat *seats;
    uint32_t seat_count, seat_capacity, first_free;
    uint32_t scene_body_count;
    kn_world_def created_as;
    uint64_t allocated, seats_allocated; /* bytes */

    kn_collider *colliders; /* the scene's, then its hands' bones, and then the host's */
    kn_hold *holds;         /* one for each of the scene's events, and then the host's */
    uint32_t collider_count, hold_count; /* that there is room for */

    /* Scratch, which lies with the seats */
    kn_extent *extents[2];
    uint64_t *keys[2];
    const uint64_t *pairs; /* in order: a seat, and then what it may meet */
    uint32_t key_room;
    kn_glove_state gloves[]; /* as many as the scene has */
};

/* Describes a seat's body; its model is null for none. False, with an error, if it cannot. */
typedef bool kn_seating(const kn_world *world, const void *context, uint32_t seat, kn_body_def *def,
                        kn_error *error);

/* Gives the world `count` seats, and keeps those bodies that have the right model already. Their
 * state, and the seats' generations, are then to be set. A failure changes nothing. */
bool kn_reseat(kn_world *world, uint32_t count, kn_seating *describe, const void *context,
               kn_error *error);

/* Removes all bodies, and makes the rest as it was created. */
void kn_empty_world(kn_world *world);

/* Also makes the rotation of unit length. */
bool kn_check_body_def(const kn_world *world, kn_body_def *def, kn_error *error);

/* Puts the hands as they are at the end of a step, and sets the gains that they drive. */
void kn_world_move_gloves(kn_world *world, uint64_t step);

/* With the surroundings as the body finds them now. */
kn_stepper kn_begin_step(const kn_world *world, kn_body *body, const kn_threads *threads);

/* The stages of a step in which bodies meet, in order. */
void kn_world_move_colliders(kn_world *world, uint64_t step);
void kn_world_do_events(kn_world *world);
bool kn_find_company(kn_world *world); /* false if no body has any */
void kn_find_constraints(const kn_world *world, uint32_t seat);
void kn_find_islands(kn_world *world);
void kn_solve_island(const kn_world *world, uint32_t first_seat);

/* Before a body moves, notes what it does to its pins and to the ground. */
void kn_weigh_supports(const kn_step *step);

/* Places the scene's colliders. Without memory in `from`, it only measures. */
void kn_lay_out_colliders(kn_carver *from, const kn_blob *blob, kn_world *world);

void kn_release_holds(kn_world *world, uint32_t seat);
void kn_wake_all(const kn_world *world);

/* Null when the world is null or the id names none. */
kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id);
kn_hold *kn_find_hold(const kn_world *world, kn_hold_id id);

/* As kn_world_find, and wakes it. */
kn_body *kn_world_rouse(const kn_world *world, kn_body_id id);

static inline bool kn_can_meet(const kn_body *body) {
    return body && !body->puppet && !body->modal;
}

/* A body with pins, or in pieces, does not move as a whole. */
static inline float kn_solidity(const kn_body *body) {
    const kn_model *m = body->model;
    return m->data.soft.count && !m->data.pins.count && m->info.piece_count == 1
               ? m->data.soft.at->solidity
               : 0;
}

static inline bool kn_groups_meet(uint32_t groups, uint32_t meets, uint32_t other_groups,
                                  uint32_t other_meets) {
    return (groups & other_meets) && (meets & other_groups);
}

/* Null when the world is null or the id names no body. */
kn_body *kn_world_find(const kn_world *world, kn_body_id id);

#endif
