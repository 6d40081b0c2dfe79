/* Lays out, resets and saves what contact keeps. */
#include "contact/contact.h"

/* The constraints come last, since most of them are never touched. */
void kn_lay_out_contacts(kn_arena *from, uint32_t nodes, uint32_t faces, kn_body *body) {
    kn_body_contacts c = {.capacity = 2 * nodes + 2 * KN_HOLD_POINTS};
    body->contacts = kn_arena_take(from, 1, sizeof c);
    if (!nodes) return;
    c.bvh.boxes = kn_arena_take(from, kn_box_blocks_for(kn_blocks_for(faces)), sizeof *c.bvh.boxes);
    c.near_slots = kn_arena_take(from, nodes + KN_BLOCK, sizeof *c.near_slots);
    c.cache = kn_arena_take(from, c.capacity, sizeof *c.cache);
    c.constraints = kn_arena_take(from, c.capacity, sizeof *c.constraints);
    if (body->contacts) *body->contacts = c;
}

void kn_reset_contacts(kn_body *body) {
    kn_body_contacts *c = body->contacts;
    c->cache_count = 0;
    c->deepest = 0;
    c->is_emerging = true;
    c->ground_load = (kn_spatial){0};
}

void kn_serialize_contacts(kn_archive *t, const kn_world *world, kn_body *body) {
    kn_body_contacts *c = body->contacts;
    KN_SERIALIZE(t, c->cache_origin);
    KN_SERIALIZE(t, c->deepest);
    KN_SERIALIZE(t, c->ground_load);
    KN_SERIALIZE(t, body->still_steps);
    kn_serialize_flag(t, &c->is_emerging);
    kn_serialize_count(t, &c->cache_count, c->capacity);
    KN_SERIALIZE_ALL(t, c->cache, c->cache_count);
    for (uint32_t i = 0; i < c->cache_count; i++) {
        uint32_t who = (uint32_t)(c->cache[i].key >> 32);
        kn_expect(t, who >= KN_A_HOLD ||
                         (who & KN_INDEX_BITS) <
                             (who < KN_A_COLLIDER ? world->entry_count : world->collider_count));
    }
}

void kn_serialize_collider(kn_archive *t, kn_collider *c, bool is_baked) {
    kn_collider_def *def = &c->def;
    uint32_t shape = def->shape;
    if (!is_baked) kn_serialize_count(t, &shape, KN_SHAPE_BOX);
    if (t->in) {
        def->size = sizeof *def;
        def->shape = (kn_shape)shape;
    }
    KN_SERIALIZE(t, def->half);
    KN_SERIALIZE(t, def->position);
    KN_SERIALIZE(t, def->rotation);
    KN_SERIALIZE(t, def->friction);
    KN_SERIALIZE(t, def->groups);
    KN_SERIALIZE(t, def->meets);
    KN_SERIALIZE(t, def->color);
    KN_SERIALIZE(t, c->was);
    KN_SERIALIZE(t, c->wanted);
    KN_SERIALIZE(t, c->was_half);
    KN_SERIALIZE(t, c->generation);
    kn_serialize_flag(t, &c->is_used);
    kn_serialize_flag(t, &c->is_hosted);
    kn_serialize_flag(t, &c->has_moved);
}

static bool can_be_held(const kn_world *world, uint32_t entry, const kn_embedding *e) {
    const kn_body *body = entry < world->entry_count ? world->entries[entry].body : NULL;
    for (int k = 0; k < 4; k++)
        if (!kn_can_collide(body) || e->nodes[k] >= body->model->info.node_count) return false;
    return true;
}

void kn_serialize_hold(kn_archive *t, const kn_world *world, kn_hold *h) {
    KN_SERIALIZE(t, h->generation);
    kn_serialize_count(t, &h->count, KN_HOLD_POINTS);
    if (!h->count) return;
    KN_SERIALIZE(t, h->body);
    KN_SERIALIZE(t, h->other);
    KN_SERIALIZE(t, h->start);
    KN_SERIALIZE(t, h->was);
    KN_SERIALIZE(t, h->place);
    KN_SERIALIZE_ALL(t, h->points, h->count);
    for (const kn_hold_point *point = h->points; point < h->points + h->count; point++)
        kn_expect(t, can_be_held(world, h->body, &point->own) &&
                         (h->other == KN_NONE || can_be_held(world, h->other, &point->other)));
}
