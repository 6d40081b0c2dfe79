/* How bodies meet each other, colliders and holds.
 *
 * Once every body has found the velocities that it would have alone, each looks for what its nodes
 * are about to reach. Bodies that are linked so make an island, whose constraints are solved
 * together. Forces are kept times the square of the step, in kg m, so that over a mass they are
 * moves. */
#ifndef KN_CONTACT_CONTACT_H
#define KN_CONTACT_CONTACT_H

#include "body/registry.h"
#include "contact/bvh.h"

/* What a body meets is a body's entry, or one of these plus an index. They sort in this order. */
enum {
    KN_A_COLLIDER = 1 << 28,
    KN_A_HOLD = 2 << 28,
    KN_A_SUPPORT = 3 << 28,
    KN_INDEX_BITS = (1 << 28) - 1
};

enum { KN_HOLD_POINTS = 48, KN_HAND_BONES = 20 };

/* A point of a body. */
typedef struct kn_side {
    struct kn_body *body; /* null for the world */
    uint32_t count, slots[4];
    float weights[4];
    kn_vec arm; /* from the centre of a body with a frame */
} kn_side;

/* Keeps the first side from passing the second, or ties it to that. */
typedef struct kn_constraint {
    kn_side sides[2];
    uint64_t key;  /* what is met, and then by which part of the first side */
    kn_vec normal; /* towards the first side; zero for a tie */
    kn_vec bias;   /* m: what the gap will be if neither side moves */
    kn_vec force;
    float normal_mass, tangent_mass;
    float friction;                /* for a tie, the most force */
    float depth;                   /* m */
    float old_size;                /* of the force in the last step */
    kn_vec round_force, round_gap; /* as a round of the solver began */
} kn_constraint;

/* What is kept of a constraint. A body's are in order of key. */
typedef struct kn_cached_contact {
    uint64_t key;
    kn_vec point, normal; /* the first from the body's `cache_origin` */
    kn_vec force;
    float warm_start; /* the share of that which the next step starts from */
} kn_cached_contact;

typedef struct kn_body_contacts {
    kn_bvh bvh;
    kn_cached_contact *cache;
    uint32_t cache_count, capacity;
    double cache_origin[3];
    float deepest;          /* m, of its nodes in anything, in the last step */
    bool is_emerging;       /* it may be deep inside a body that it was spawned in */
    kn_spatial ground_load; /* on it, about `cache_origin` */

    /* Scratch */
    kn_constraint *constraints;
    uint32_t count, dropped, *near_slots;
    bool stays_emerging;
    bool has_frame; /* some of each force moves it as a whole: it is elastic, or solid */
    kn_rigid_inverse_mass inverse_mass; /* of that frame, with a node's mean mass as the unit */
    kn_spatial motion; /* m and radians: what the island's solver has moved it by */
} kn_body_contacts;

typedef struct kn_collider {
    kn_collider_def def; /* at the end of the step */
    kn_pose was, wanted; /* at its start, and the host's for the next */
    float was_half;      /* a bone's `half[1]` */
    uint32_t generation;
    bool is_used, is_hosted, has_moved;
    kn_bvh bvh;
} kn_collider;

typedef struct kn_hold_point {
    kn_embedding own, other; /* by slot */
    kn_vec offset;           /* from a grab's place */
} kn_hold_point;

typedef struct kn_hold {
    uint32_t generation, count;        /* the second is of ties, and 0 if it is free */
    uint32_t body, other;              /* entries; the second is KN_NONE for a grab */
    double start[3], was[3], place[3]; /* of a grab: at first, and at each end of the step */
    kn_hold_point points[KN_HOLD_POINTS];
} kn_hold;

/* What a body or a collider may reach in this step. */
typedef struct kn_extent {
    double low[3], high[3];
    uint32_t who, groups, meets;
} kn_extent;

void kn_lay_out_contacts(kn_arena *from, uint32_t nodes, uint32_t faces, kn_body *body);
void kn_reset_contacts(kn_body *body);

/* The world's entries and colliders have been serialized. */
void kn_serialize_contacts(kn_archive *t, const kn_world *world, kn_body *body);
void kn_serialize_collider(kn_archive *t, kn_collider *c, bool is_baked);
void kn_serialize_hold(kn_archive *t, const kn_world *world, kn_hold *h);

/* For the scene's timed grabs and attachments. */
void kn_begin_timed_hold(kn_world *world, const kn_stored_event *event, kn_hold *h);
void kn_end_hold(const kn_world *world, kn_hold *h);

/* After a cut. */
void kn_mend_holds(kn_world *world, uint32_t entry);

/* The stages of a step in which bodies meet, in order. */
void kn_world_move_colliders(kn_world *world, uint64_t step);
bool kn_run_broad_phase(kn_world *world); /* false if no body has any */
void kn_find_constraints(const kn_world *world, uint32_t entry);
void kn_find_islands(kn_world *world);
void kn_solve_island(const kn_world *world, uint32_t first_entry);

/* Before a body moves, notes what it does to its pins and to the ground. */
void kn_measure_supports(const kn_step *step);

/* Places the scene's colliders. Without memory in `from`, it only measures. */
void kn_lay_out_colliders(kn_arena *from, const kn_blob *blob, kn_world *world);

void kn_release_holds(kn_world *world, uint32_t entry);

/* Null when the world is null or the id names none. */
kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id);
kn_hold *kn_find_hold(const kn_world *world, kn_hold_id id);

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

#endif
