/* The part of a world that every floor may read: its scene, its clock, and the table that gives its
 * bodies their ids. */
#ifndef KN_BODY_REGISTRY_H
#define KN_BODY_REGISTRY_H

#include "body/material.h"

typedef enum kn_activity { KN_ALONE, KN_IN_CONTACT, KN_ASLEEP } kn_activity;

typedef struct kn_entry {
    kn_body *body;        /* null when free */
    kn_body *replacement; /* only within kn_replace_bodies */
    bool is_new;          /* kn_replace_bodies has just created it, so it is still zeroed */
    uint32_t generation;  /* how many bodies have had this index */
    uint32_t next_free;   /* when free: another free entry, or KN_NONE */

    /* In this step */
    bool was_reset, stays_awake, is_irregular;
    kn_activity activity;
    uint32_t first_pair, end_pair;
    uint32_t next; /* in its island, or KN_NONE */
} kn_entry;

struct kn_world {
    kn_world_info info;
    const kn_blob *blob;
    kn_allocator allocator;
    kn_threads threads;
    kn_entry *entries;
    uint32_t entry_count, entry_capacity, first_free;
    uint32_t scene_body_count;
    kn_world_def created_as;
    uint64_t allocated, entries_allocated; /* bytes */

    struct kn_collider *colliders; /* the scene's, then its hands' bones, and then the host's */
    struct kn_hold *holds;         /* one for each of the scene's events, and then the host's */
    uint32_t collider_count, hold_count; /* that there is room for */

    /* Scratch, which lies with the entries */
    uint32_t *parents; /* the islands, as disjoint sets of entries */
    struct kn_extent *extents[2];
    uint64_t *keys[2];
    const uint64_t *pairs; /* in order: an entry, and then what it may touch */
    uint32_t key_capacity;
    kn_glove_state gloves[]; /* as many as the scene has */
};

/* Null when the world is null or the id names no body. */
kn_body *kn_find_body(const kn_world *world, kn_body_id id);

/* As kn_find_body, and wakes it. */
kn_body *kn_find_and_wake(const kn_world *world, kn_body_id id);

void kn_wake_all(const kn_world *world);

/* Finds a body that must be made of `material`. */
kn_status kn_find_body_of(const kn_world *world, kn_body_id id, kn_material material,
                          kn_body **body);

#endif
