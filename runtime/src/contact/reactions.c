/* What bodies did to colliders, holds and each other in the last step, for a host to read. */
#include "contact/contact.h"

static kn_vec force_of(const kn_world *world, const kn_cached_contact *c) {
    return kn_scale(c->impulse, (float)(1 / world->blob->info.step));
}

/* Adds what a party did to something, about a place. */
static kn_spatial add_reaction(const kn_world *world, kn_spatial sum, const kn_party *p,
                               uint32_t who, const double about[3]) {
    for (const kn_cached_contact *c = p->cache; c < p->cache + p->cache_count; c++)
        if (c->key >> 32 == who)
            sum = kn_add_load(sum, kn_add(kn_between(about, p->cache_origin), c->point),
                              kn_scale(force_of(world, c), -1));
    return sum;
}

kn_status kn_collider_read_load(const kn_world *world, kn_collider_id id, float force[3],
                                float torque[3]) {
    const kn_collider *c = kn_find_collider(world, id);
    if (!c) return KN_ERROR_NO_BODY;
    kn_spatial sum = {0};
    for (uint32_t i = 0; i < world->entry_count; i++)
        if (world->entries[i].body)
            sum = add_reaction(world, sum, world->entries[i].body->party, KN_A_COLLIDER + id.index,
                               c->def.position);
    return kn_write_load(sum, force, torque);
}

kn_status kn_hold_read_force(const kn_world *world, kn_hold_id hold, float force[3]) {
    const kn_hold *h = kn_find_hold(world, hold);
    if (!h) return KN_ERROR_NO_BODY;
    return kn_write_load(add_reaction(world, (kn_spatial){0}, kn_party_of(world, h->body),
                                      KN_A_HOLD + hold.index, h->place),
                         force, NULL);
}

uint32_t kn_world_read_contacts(const kn_world *world, kn_contact *contacts, uint32_t room,
                                size_t size) {
    uint32_t count = 0;
    for (uint32_t i = 0; world && i < world->entry_count; i++) {
        const kn_body *body = world->entries[i].body;
        for (uint32_t k = 0; body && k < body->party->cache_count; k++) {
            const kn_cached_contact *t = &body->party->cache[k];
            uint32_t who = (uint32_t)(t->key >> 32), index = who & KN_INDEX_BITS;
            if (who >= KN_A_HOLD || count++ >= room || !contacts) continue;
            kn_contact c = {{i, world->entries[i].generation}};
            if (who < KN_A_COLLIDER)
                c.other = (kn_body_id){index, world->entries[index].generation};
            else c.collider = (kn_collider_id){index, kn_colliders_of(world)->at[index].generation};
            kn_shift(c.point, body->party->cache_origin, t->point);
            kn_store(c.normal, t->normal);
            kn_store(c.force, force_of(world, t));
            memcpy((char *)contacts + (count - 1) * size, &c, size < sizeof c ? size : sizeof c);
        }
    }
    return count;
}
