/* What a world keeps for contact, and the stages of a step in which things touch. party.h has the
 * method. */
#ifndef KN_CONTACT_CONTACT_H
#define KN_CONTACT_CONTACT_H

#include "contact/colliders.h"

enum { KN_HOLD_POINTS = 48 };

typedef struct kn_hold_point {
    kn_embedding own, other; /* by slot */
    kn_vec offset;           /* from a grab's place */
} kn_hold_point;

typedef struct kn_hold {
    uint32_t generation, count;        /* the second is of points, and 0 if it is free */
    uint32_t body, other;              /* entries; the second is KN_NONE for a grab */
    double start[3], was[3], place[3]; /* of a grab: at first, and at each end of the step */
    kn_hold_point points[KN_HOLD_POINTS];
} kn_hold;

/* Parties that may touch. Their step is independent of all else. */
typedef struct kn_island {
    kn_party **parties;
    uint32_t count;
    bool is_awake;
    float work; /* roughly, in nodes and substeps */
} kn_island;

/* Scratch, which grows with the entries. */
typedef struct kn_broad_phase {
    kn_party **parties, **by_island;
    kn_island *islands;
    uint32_t party_count, island_count;
    uint32_t *parents; /* disjoint sets of parties */
    kn_extent *extents[2];
    uint64_t *keys[2];
    const uint64_t *pairs; /* in order: a party's index, and then what it may touch */
    uint32_t key_capacity;
    kn_collider_tree dormant;  /* by entry; the leaves of those that have been stirred are stale */
    uint32_t *found, *stirred; /* entries */
} kn_broad_phase;

/* Two things that touch. */
typedef struct kn_touching_pair {
    kn_contact contact;
    float strongest; /* N at its point */
    bool is_in_both; /* steps */
} kn_touching_pair;

/* See pairs.c. */
typedef struct kn_pairs {
    kn_touching_pair *at[2]; /* in the last step, and in the one before */
    uint32_t counts[2], room;
    bool are_heard;  /* the world has paused since */
    uint32_t *table; /* scratch */
} kn_pairs;

typedef struct kn_collision {
    kn_pairs pairs;
    kn_colliders colliders;
    kn_hold *holds;      /* one for each of the scene's events, and then the host's */
    uint32_t hold_count; /* that there is room for */
} kn_collision;

static inline kn_colliders *kn_colliders_of(const kn_world *world) {
    return &world->collision->colliders;
}

/* Null for what nothing moves. */
static inline kn_party *kn_party_of(const kn_world *world, uint32_t who) {
    if (who < KN_A_COLLIDER) return world->entries[who].body->party;
    kn_collider *c = &kn_colliders_of(world)->at[who & KN_INDEX_BITS];
    return kn_has_mass(c) ? &c->party : NULL;
}

/* ---- Memory and state ---- */

kn_collision *kn_lay_out_collision(kn_arena *from, const kn_world_def *def);
kn_broad_phase *kn_lay_out_broad_phase(kn_arena *from, uint32_t entries, uint64_t things);
kn_party *kn_lay_out_body_party(kn_arena *from, uint32_t nodes, uint32_t faces, bool is_sheet);
void kn_lay_out_pairs(kn_arena *from, uint32_t room, kn_pairs *pairs);
void kn_reset_party(kn_party *p);

/* The world's entries have been serialized. */
void kn_serialize_party(kn_archive *t, const kn_world *world, kn_body *body);
void kn_serialize_collider(kn_archive *t, const kn_world *world, uint32_t index);
void kn_serialize_pairs(kn_archive *t, kn_pairs *pairs);
void kn_serialize_hold(kn_archive *t, const kn_world *world, kn_hold *h);

/* ---- Holds ---- */

/* For the scene's timed grabs and attachments, within a step. */
void kn_begin_timed_hold(kn_world *world, const kn_stored_event *event, kn_hold *h);
void kn_end_hold(const kn_world *world, kn_hold *h);

/* After a cut. */
void kn_mend_holds(kn_world *world, uint32_t entry);
void kn_release_holds(kn_world *world, uint32_t entry);

/* Null when the id names none. Take the lock first. */
kn_hold *kn_find_hold(const kn_world *world, kn_hold_id id);

/* ---- A step ---- */

/* Finds the parties, their pairs and their islands, and which of those sleep. */
void kn_run_broad_phase(kn_world *world);

/* What they may reach in a step of that many seconds. The collider has a mass, and is launched. */
kn_extent kn_body_extent(const kn_world *world, const kn_body *body, double seconds);
kn_extent kn_flying_extent(const kn_world *world, const kn_collider *c);

static inline bool kn_extents_overlap(const kn_extent *a, const kn_extent *b) {
    bool is_near = true;
    for (int i = 0; i < 3; i++) is_near &= (a->low[i] <= b->high[i]) & (b->low[i] <= a->high[i]);
    return is_near;
}

/* In order: once the step has its length, before the broad phase, and after the step. */
void kn_stir_for_step(const kn_world *world);
void kn_stir_neighbours(const kn_world *world);
void kn_leave_dormant(const kn_world *world);

/* Stirs the dormant bodies that reach an extent, and writes their entries. Gives their count. */
uint32_t kn_stir_near(const kn_world *world, const kn_extent *extent, uint32_t *stirred);

/* Before a body leaves its place: the next step will wake what lay near it. */
void kn_vacate(const kn_world *world, uint32_t entry);
void kn_wake_disturbed(const kn_world *world);

/* One of a body's cached contacts, for a host. False if it is a hold's. */
bool kn_describe_contact(const kn_world *world, uint32_t entry, const kn_cached_contact *cached,
                         kn_contact *contact);

/* After a step. */
void kn_follow_pairs(kn_world *world);

/* These count the step towards that. */
bool kn_is_ready_to_sleep(const kn_world *world, kn_body *body);
bool kn_is_collider_ready_to_sleep(const kn_world *world, kn_collider *c);

/* How many times in a step a party should look round, for the speed of what is near it. */
float kn_refreshes_needed(const kn_world *world, const kn_party *p, float time);

/* The narrow phase. The party and all that it is paired with have taken snapshots. */
void kn_refresh_constraints(const kn_world *world, kn_party *p, uint32_t tick, uint32_t tick_count);

#endif
