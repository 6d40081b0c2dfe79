/* Calls to the runtime that are drawn at random, as a careless host might make them. */
#ifndef SUPPORT_RANDOM_CALLS_H
#define SUPPORT_RANDOM_CALLS_H

#include "knead.h"

/* Two of these with the same `luck` make the same calls. */
typedef struct caller {
    kn_world *world;
    const kn_blob *const *blobs; /* to spawn from; the list ends with a null */
    uint64_t luck;
    kn_hold_id hold;
    kn_collider_id collider;
} caller;

uint32_t draw_below(caller *c, uint32_t count);

/* One that may overlap those on other bodies. */
void call_on_body(caller *c, kn_body_id id);

/* One that needs the world to itself, which may be a step. */
void call_on_world(caller *c);

#endif
