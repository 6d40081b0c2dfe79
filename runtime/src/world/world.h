/* What the files of this floor share. */
#ifndef KN_WORLD_WORLD_H
#define KN_WORLD_WORLD_H

#include "contact/contact.h"

/* Describes an entry's body; its model is null for none. False, with an error, if it cannot. */
typedef bool kn_describe_entry(const kn_world *world, const void *context, uint32_t entry,
                               kn_body_def *def, kn_error *error);

/* Gives the world `count` entries, and keeps those bodies that have the right model already. Their
 * state, and the entries' generations, are then to be set. A failure changes nothing. */
bool kn_replace_bodies(kn_world *world, uint32_t count, kn_describe_entry *describe,
                       const void *context, kn_error *error);

/* Removes all bodies, and makes the rest as it was created. */
void kn_empty_world(kn_world *world);

/* Also makes the rotation of unit length. */
bool kn_check_body_def(const kn_world *world, kn_body_def *def, kn_error *error);

/* Null when memory runs out. `def` has been checked. The body is zeroed; reset it before use. */
kn_body *kn_body_create(const kn_body_def *def, const kn_allocator *allocator);
void kn_body_destroy(kn_body *body, const kn_allocator *allocator);

/* Makes it as kn_body_create did. */
void kn_body_wipe(kn_body *body);

/* Puts the body as it was spawned. Gains and tempos stay. */
void kn_body_reset(kn_body *body);

void kn_serialize_body(kn_archive *t, const kn_world *world, kn_body *body);

void kn_world_do_events(kn_world *world);

/* After their carriers have moved. */
void kn_move_mounts(const kn_world *world);

/* A large body shares each pass among the host's threads. Below this many slots, a pass is shorter
 * than handing it out. */
enum { KN_LARGE_BODY = 8 * KN_CHUNK };

/* A body's step, in order. Its party's `stride` says how many of the island's ticks make a substep.
 */
void kn_begin_body_step(const kn_world *world, kn_entry *entry, uint32_t tick_count);
void kn_begin_body_tick(kn_entry *entry, uint32_t tick);
void kn_end_body_substep(kn_entry *entry);
void kn_end_body_step(kn_entry *entry);

/* `threads` is null to stay on this thread. */
void kn_step_island(const kn_world *world, const kn_island *island, const kn_threads *threads);

#endif
