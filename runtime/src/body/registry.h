/* The part of a world that every floor may read: its scene, its clock, and the table that gives its
 * bodies their ids. */
#ifndef KN_BODY_REGISTRY_H
#define KN_BODY_REGISTRY_H

#include "body/material.h"

typedef struct kn_entry {
    kn_body *body;        /* null when free */
    kn_body *replacement; /* only within kn_replace_bodies */
    bool is_new;          /* kn_replace_bodies has just created it, so it is still zeroed */
    uint32_t generation;  /* how many bodies have had this index */
    uint32_t next_free;   /* when free: another free entry, or KN_NONE */

    /* In this step */
    bool was_reset, is_irregular;
    kn_stepper stepper;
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

    struct kn_collision *collision;     /* its colliders and its holds */
    struct kn_broad_phase *broad_phase; /* lies with the entries */
    kn_glove_state gloves[];            /* as many as the scene has */
};

/* Null when the world is null or the id names no body. */
kn_body *kn_find_body(const kn_world *world, kn_body_id id);

/* As kn_find_body, and wakes it. */
kn_body *kn_find_and_wake(const kn_world *world, kn_body_id id);

/* Finds a body that must be made of `material`. */
kn_status kn_find_body_of(const kn_world *world, kn_body_id id, kn_material material,
                          kn_body **body);

#endif
