/* Spares a step from looking at sleeping bodies.
 *
 * A body that sleeps and keeps no time is left *dormant*: its extent goes into a tree, and steps
 * pass it by. It is *stirred* when anything that is not dormant comes near, or a host changes it,
 * and is then a party like any other. Stirring one needlessly changes no result, so none of this is
 * saved. */
#include "contact/contact.h"

/* Times the scene's step, for which the tree's extents hold. It allows for a dropped frame or two.
 * A longer step stirs everything. */
#define LONGEST 3

static double longest_step(const kn_world *world) {
    return LONGEST * world->blob->info.step;
}

uint32_t kn_stir_near(const kn_world *world, const kn_extent *extent, uint32_t *stirred) {
    const kn_broad_phase *b = world->broad_phase;
    uint32_t near = kn_search_collider_tree(&b->dormant, extent, b->found), count = 0;
    for (const uint32_t *entry = b->found; entry < b->found + near; entry++) {
        if (!world->rolls[*entry].is_dormant) continue;
        kn_extent own = kn_body_extent(world, world->entries[*entry].body, world->seconds);
        if (!kn_extents_overlap(&own, extent)) continue;
        kn_stir(world, *entry);
        stirred[count++] = *entry;
    }
    return count;
}

void kn_stir_for_step(const kn_world *world) {
    for (uint32_t i = 0; i < world->entry_count && world->seconds > longest_step(world); i++)
        kn_stir(world, i);
}

/* Each entry joins the queue once at most, as it is stirred. */
void kn_stir_neighbours(const kn_world *world) {
    const kn_colliders *all = kn_colliders_of(world);
    uint32_t *queue = world->broad_phase->stirred, count = 0;
    for (uint32_t i = 0; i < world->entry_count; i++)
        if (kn_stirred_body(world, i)) queue[count++] = i;
    if (count == world->info.body_count) return;
    for (uint32_t i = 0; i < all->mobile_count; i++) {
        const kn_collider *c = &all->at[all->mobile[i]];
        if (!kn_has_mass(c) && !c->has_moved) continue;
        kn_extent extent = kn_has_mass(c) ? kn_flying_extent(world, c) : kn_collider_extent(c);
        count += kn_stir_near(world, &extent, queue + count);
    }
    for (uint32_t i = 0; i < count; i++) {
        const kn_body *body = world->entries[queue[i]].body;
        if (!body->model->collides) continue;
        kn_extent extent = kn_body_extent(world, body, world->seconds);
        count += kn_stir_near(world, &extent, queue + count);
    }
}

/* Bodies in holds stay stirred, since a hold may move or end with no call on them. */
void kn_leave_dormant(const kn_world *world) {
    kn_broad_phase *b = world->broad_phase;
    const kn_collision *all = world->collision;
    if (world->seconds > longest_step(world)) return;
    for (uint32_t i = 0; i < b->party_count; i++) {
        const kn_party *p = b->parties[i];
        if (!kn_has_free_nodes(p->body) || !p->body->is_asleep || kn_keeps_time(p->body)) continue;
        kn_extent extent = kn_body_extent(world, p->body, longest_step(world));
        kn_place_leaf(&b->dormant, p->who, p->body->model->collides ? &extent : NULL);
        world->rolls[p->who].is_dormant = !world->entries[p->who].was_let_go;
    }
    for (const kn_hold *h = all->holds; h < all->holds + all->hold_count; h++) {
        if (h->count) kn_stir(world, h->body);
        if (h->count && h->other != KN_NONE) kn_stir(world, h->other);
    }
}
