/* Follows which pairs touch from one step to the next, so that a host can hear of the changes. */
#include "contact/contact.h"

_Static_assert(sizeof(kn_contact) == 72, "no padding");

void kn_lay_out_pairs(kn_arena *from, uint32_t room, kn_pairs *pairs) {
    *pairs = (kn_pairs){.room = room};
    for (int i = 0; i < 2; i++) pairs->at[i] = kn_arena_take(from, room, sizeof(kn_touching_pair));
    pairs->table = kn_arena_take(from, room ? kn_table_size_for(room) : 0, sizeof *pairs->table);
}

static uint64_t word_of(uint32_t index, uint32_t generation) {
    return (uint64_t)index << 32 | generation;
}

static void name_pair(const kn_contact *c, uint64_t name[3]) {
    name[0] = word_of(c->body.index, c->body.generation);
    name[1] = word_of(c->other.index, c->other.generation);
    name[2] = word_of(c->collider.index, c->collider.generation);
}

/* The place in the table that has the pair among those of the last step, or where it would go. */
static uint32_t *look_up(const kn_pairs *pairs, uint32_t mask, const kn_contact *c) {
    uint64_t name[3], tried[3];
    name_pair(c, name);
    for (uint32_t at = (uint32_t)kn_hash_word(kn_hash_word(0, name[0]), name[1] ^ name[2]);; at++) {
        uint32_t *place = &pairs->table[at & mask];
        if (*place == KN_NONE) return place;
        name_pair(&pairs->at[0][*place].contact, tried);
        if (tried[0] == name[0] && tried[1] == name[1] && tried[2] == name[2]) return place;
    }
}

/* Which of two bodies keeps their contacts may change with a cut, so the lower is put first. */
static void put_in_order(kn_contact *c) {
    if (!c->other.generation || c->body.index < c->other.index) return;
    kn_body_id first = c->other;
    c->other = c->body;
    c->body = first;
    kn_store(c->normal, kn_scale(kn_vec_of(c->normal), -1));
    kn_store(c->force, kn_scale(kn_vec_of(c->force), -1));
}

/* False if there is no room. */
static bool add_contact(kn_pairs *pairs, uint32_t mask, kn_contact c) {
    put_in_order(&c);
    uint32_t *index = look_up(pairs, mask, &c);
    float strength = kn_length(kn_vec_of(c.force));
    if (*index == KN_NONE) {
        if (pairs->counts[0] == pairs->room) return false;
        pairs->at[0][ *index = pairs->counts[0]++] = (kn_touching_pair){c, strength};
        return true;
    }
    kn_touching_pair *pair = &pairs->at[0][*index];
    kn_vec sum = kn_add(kn_vec_of(pair->contact.force), kn_vec_of(c.force));
    if (strength > pair->strongest) *pair = (kn_touching_pair){c, strength};
    kn_store(pair->contact.force, sum);
    return true;
}

void kn_follow_pairs(kn_world *world) {
    kn_pairs *pairs = &world->collision->pairs;
    if (!pairs->room) return;
    *pairs = (kn_pairs){
        {pairs->at[1], pairs->at[0]}, {0, pairs->counts[0]}, pairs->room, false, pairs->table};
    uint32_t mask = kn_table_size_for(pairs->room) - 1;
    memset(pairs->table, 0xff, (mask + 1) * sizeof *pairs->table);
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = world->entries[i].body;
        kn_contact c;
        for (uint32_t k = 0; body && k < body->party->cache_count; k++)
            if (body->party->cache[k].key >> 32 != i &&
                kn_describe_contact(world, i, &body->party->cache[k], &c))
                world->info.dropped_count += !add_contact(pairs, mask, c);
    }
    for (kn_touching_pair *old = pairs->at[1]; old < pairs->at[1] + pairs->counts[1]; old++) {
        uint32_t index = *look_up(pairs, mask, &old->contact);
        old->is_in_both = index != KN_NONE;
        if (old->is_in_both) pairs->at[0][index].is_in_both = true;
    }
}

/* A world with less room than the saved one takes what it can. */
void kn_serialize_pairs(kn_archive *t, kn_pairs *pairs) {
    if (t->version >= 3) kn_serialize_flag(t, &pairs->are_heard);
    for (int step = 0; step < 2; step++) {
        uint32_t count = t->in ? 0 : pairs->counts[step];
        if (t->version >= 3) KN_SERIALIZE(t, count);
        if (t->in) pairs->counts[step] = count < pairs->room ? count : pairs->room;
        for (uint32_t i = 0; i < count && !t->is_malformed; i++) {
            kn_touching_pair spare = {0}, *pair = i < pairs->room ? &pairs->at[step][i] : &spare;
            KN_SERIALIZE(t, pair->contact);
            kn_serialize_flag(t, &pair->is_in_both);
        }
    }
}
