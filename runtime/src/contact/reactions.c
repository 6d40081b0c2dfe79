/* What bodies did to colliders, holds and each other in the last step, for a host to read. */
#include "contact/contact.h"

/* Adds what a party did to something, about a place. */
static kn_spatial add_reaction(kn_spatial sum, const kn_party *p, uint32_t who,
                               const double about[3]) {
    for (const kn_cached_contact *c = p->cache; c < p->cache + p->cache_count; c++)
        if (c->key >> 32 == who)
            sum = kn_add_load(sum, kn_add(kn_between(about, p->cache_origin), c->point),
                              kn_scale(c->impulse, -p->cache_rate));
    return sum;
}

kn_status kn_collider_read_load(const kn_world *world, kn_collider_id id, float force[3],
                                float torque[3]) {
    const kn_collider *c = kn_find_collider(world, id);
    if (!c) return KN_ERROR_NO_BODY;
    kn_spatial sum = {0};
    for (uint32_t i = 0; i < world->entry_count; i++)
        if (kn_body_at(world, i))
            sum = add_reaction(sum, world->entries[i].body->party, KN_A_COLLIDER + id.index,
                               c->def.position);
    return kn_write_load(sum, force, torque);
}

kn_status kn_hold_read_force(const kn_world *world, kn_hold_id hold, float force[3]) {
    if (!world) return KN_ERROR_NO_BODY;
    kn_take_lock(&world->lock);
    const kn_hold *h = kn_find_hold(world, hold);
    if (h)
        kn_write_load(add_reaction((kn_spatial){0}, kn_party_of(world, h->body),
                                   KN_A_HOLD + hold.index, h->place),
                      force, NULL);
    kn_free_lock(&world->lock);
    return h ? KN_OK : KN_ERROR_NO_BODY;
}

bool kn_describe_contact(const kn_world *world, uint32_t entry, const kn_cached_contact *cached,
                         kn_contact *contact) {
    const kn_party *p = world->entries[entry].body->party;
    uint32_t who = (uint32_t)(cached->key >> 32), index = who & KN_INDEX_BITS;
    if (who >= KN_A_HOLD) return false;
    *contact = (kn_contact){kn_id_of(world, entry)};
    if (who < KN_A_COLLIDER) contact->other = kn_id_of(world, index);
    else contact->collider = (kn_collider_id){index, kn_colliders_of(world)->at[index].generation};
    kn_shift(contact->point, p->cache_origin, cached->point);
    kn_store(contact->normal, cached->normal);
    kn_store(contact->force, kn_scale(cached->impulse, p->cache_rate));
    return true;
}

/* A host's list. */
typedef struct contact_list {
    char *at;
    uint32_t room;
    size_t size;
    uint32_t count;
} contact_list;

static void list_contact(contact_list *list, const kn_contact *c) {
    if (list->at && list->count < list->room)
        memcpy(list->at + list->count * list->size, c,
               list->size < sizeof *c ? list->size : sizeof *c);
    list->count++;
}

uint32_t kn_world_read_contacts(const kn_world *world, kn_contact *contacts, uint32_t room,
                                size_t size) {
    contact_list list = {(char *)contacts, room, size};
    kn_contact c;
    for (uint32_t i = 0; world && i < world->entry_count; i++) {
        const kn_body *body = kn_body_at(world, i);
        for (uint32_t k = 0; body && k < body->party->cache_count; k++)
            if (kn_describe_contact(world, i, &body->party->cache[k], &c)) list_contact(&list, &c);
    }
    return list.count;
}

static uint32_t list_changes(const kn_world *world, int steps_back, contact_list list) {
    for (uint32_t i = 0; world && i < world->collision->pairs.counts[steps_back]; i++) {
        const kn_touching_pair *pair = &world->collision->pairs.at[steps_back][i];
        if (!pair->is_in_both && !world->collision->pairs.are_heard)
            list_contact(&list, &pair->contact);
    }
    return list.count;
}

uint32_t kn_world_read_begun_contacts(const kn_world *world, kn_contact *contacts, uint32_t room,
                                      size_t size) {
    return list_changes(world, 0, (contact_list){(char *)contacts, room, size});
}

uint32_t kn_world_read_ended_contacts(const kn_world *world, kn_contact *contacts, uint32_t room,
                                      size_t size) {
    return list_changes(world, 1, (contact_list){(char *)contacts, room, size});
}
