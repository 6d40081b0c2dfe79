/* The geometry of a world's colliders in a saved state. It comes before all else that is restored,
 * so that it can be built while a failure still changes nothing. */
#ifndef KN_CONTACT_LEVEL_SAVED_H
#define KN_CONTACT_LEVEL_SAVED_H

#include "base/archive.h"
#include "contact/contact.h"

/* Of the first `count` colliders. */
void kn_save_level(kn_archive *t, const kn_world *world, uint32_t count);

/* Makes a list of it, with the world's own geometry wherever that is the same. Settle the list
 * whether or not this fails. */
bool kn_read_level(kn_archive *t, const kn_world *world, uint32_t count, kn_geometry **list,
                   kn_error *error);

/* Puts the list in the place of the world's geometry, or else drops it. A null list that is taken
 * frees all. The colliders are then to be set. */
void kn_settle_level(const kn_world *world, kn_geometry *list, bool is_taken);

#endif
