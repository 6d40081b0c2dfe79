/* What the files of this floor share. */
#ifndef KN_WORLD_WORLD_H
#define KN_WORLD_WORLD_H

#include "contact/contact.h"

#define KN_SHORTEST_STEP 1e-3 /* of the scene's */

/* Describes an entry's body; its model is null for none. False, with an error, if it cannot. */
typedef bool kn_describe_entry(const kn_world *world, const void *context, uint32_t entry,
                               kn_body_def *def, kn_error *error);

/* Gives the world `count` entries, and keeps those bodies that have the right model already. Their
 * state, and the entries' generations, are then to be set. A failure changes nothing. */
bool kn_replace_bodies(kn_world *world, uint32_t count, kn_describe_entry *describe,
                       const void *context, kn_error *error);

/* Removes all bodies, and makes the rest as it was created. */
void kn_empty_world(kn_world *world);

/* Removes all that went with a blob which its host has destroyed. */
void kn_drop_destroyed(kn_world *world);

/* As the world's blob has them. */
void kn_reset_surroundings(kn_world *world);
void kn_serialize_surroundings(kn_archive *t, kn_world *world);

/* Also makes the rotation of unit length, and a scale of 0 one of 1. */
bool kn_check_body_def(const kn_world *world, kn_body_def *def, kn_error *error);

/* Null when memory runs out. `def` has been checked. The body is zeroed; reset it before use. */
kn_body *kn_body_create(const kn_body_def *def, const kn_allocator *allocator);
void kn_body_destroy(kn_body *body, const kn_allocator *allocator);

/* A copy of a model at another size. Without memory in `from`, it only measures. */
const kn_model *kn_lay_out_scaled_model(kn_arena *from, const kn_model *model, double scale);

/* Whether a step of the scene's would be done in a bearable time. */
bool kn_is_affordable(const kn_world *world, const kn_model *model, double scale, float stiffness);

/* Those that are not in its def. */
void kn_reset_settings(kn_body *body);
void kn_serialize_settings(kn_archive *t, const kn_world *world, kn_body *body);

/* What steps a body in place of its material, while it is rigid. */
extern const kn_material_table kn_rigid_stepping;

/* Makes it as kn_body_create did. */
void kn_body_wipe(kn_body *body);

/* Puts the body as it was spawned. Gains and tempos stay. */
void kn_body_reset(kn_body *body);

void kn_serialize_body(kn_archive *t, const kn_world *world, kn_body *body);

/* Those that fall between its clock and `end`. */
void kn_world_do_events(kn_world *world, double end);

/* After a step. */
void kn_tear_bodies(kn_world *world);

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
