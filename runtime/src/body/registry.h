/* The part of a world that every floor may read: its scene, its clock, and the table that gives its
 * bodies their ids. */
#ifndef KN_BODY_REGISTRY_H
#define KN_BODY_REGISTRY_H

#include "body/material.h"

typedef struct kn_entry {
    kn_body *body;        /* null when free */
    kn_body *replacement; /* only within kn_replace_bodies */
    bool is_new;          /* kn_replace_bodies has just created it, so it is still zeroed */
    uint32_t generation;  /* of its body, or of its last */
    uint32_t next_free;   /* when free: another free entry, or KN_NONE */

    /* What a call on one body has done to others waits here for the next step, since they may be
     * in use on other threads. */
    bool was_let_go, was_parted; /* a hold on it has ended, and one that tied it to another */
    bool has_vacated;
    double vacated[2][3]; /* the box that it has left */

    /* In this step */
    bool was_put_to_sleep, was_reset, is_irregular;
    kn_stepper stepper;
} kn_entry;

/* What a step reads of every entry. It lies apart, so that thousands stay in the cache. */
typedef struct kn_roll {
    const kn_blob *blob; /* of its body's model, or null when it is free */
    bool is_dormant;     /* see contact/dormancy.c */
} kn_roll;

struct kn_world {
    kn_world_info info;
    const kn_blob *blob;
    kn_lock lock; /* of holds, free entries, generations and the allocator */

    double clock;          /* in the scene's steps */
    double seconds;        /* the length of this step, or of the last */
    uint32_t passed_steps; /* whole ones of the scene, in this step */
    kn_surroundings surroundings;
    kn_stored_water water; /* these follow from that */
    kn_stored_wind wind, still_air;

    /* Each id takes the next generation, whatever is restored. The scene's all have the first, or
     * after a restore also that of the world that was saved. */
    uint32_t first_generation, last_generation, scene_generation;

    kn_blob no_blob; /* stands in for one */
    kn_stored_scene no_scene;

    kn_allocator allocator;
    kn_threads threads;
    kn_entry *entries;
    kn_roll *rolls; /* by entry */
    uint32_t entry_count, entry_capacity, first_free;
    uint32_t scene_body_count;
    kn_world_def created_as;
    uint64_t allocated, entries_allocated; /* bytes */

    struct kn_collision *collision;     /* its colliders and its holds */
    struct kn_broad_phase *broad_phase; /* lies with the entries */
    kn_glove_state gloves[];            /* as many as the scene has */
};

/* The first is under the lock, if calls may overlap. The second is for one that has been restored.
 */
uint32_t kn_take_generation(kn_world *world);
void kn_note_generation(kn_world *world, uint32_t generation);

static inline kn_body_id kn_id_of(const kn_world *world, uint32_t entry) {
    return (kn_body_id){entry, world->entries[entry].generation};
}

/* Null for none, and for one that went with a blob but is still to be removed. */
static inline kn_body *kn_body_at(const kn_world *world, uint32_t entry) {
    kn_body *body = world->entries[entry].body;
    return body && !body->uncut->blob->is_destroyed && !world->blob->is_destroyed ? body : NULL;
}

/* Null also for one that is dormant. */
static inline kn_body *kn_stirred_body(const kn_world *world, uint32_t entry) {
    return world->rolls[entry].is_dormant ? NULL : world->entries[entry].body;
}

/* Makes the next step look at an entry again, though its body may sleep on. */
static inline void kn_stir(const kn_world *world, uint32_t entry) {
    world->rolls[entry].is_dormant = false;
}

static inline void kn_wake(const kn_world *world, uint32_t entry) {
    world->entries[entry].body->rest.still_steps = 0;
    kn_stir(world, entry);
}

/* Null when the world is null or the id names no body. */
kn_body *kn_find_body(const kn_world *world, kn_body_id id);

/* As kn_find_body, and wakes it. */
kn_body *kn_find_and_wake(const kn_world *world, kn_body_id id);

/* Finds a body that must be made of `material`. */
kn_status kn_find_body_of(const kn_world *world, kn_body_id id, kn_material material,
                          kn_body **body);

#endif
