/* Wakes what lay near something that has come or gone. */
#include "contact/contact.h"

void kn_wake_near(const kn_world *world, const kn_extent *extent) {
    kn_stir_near(world, extent, world->broad_phase->stirred);
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = kn_stirred_body(world, i);
        if (!body || !body->model->collides || !body->rest.still_steps) continue;
        kn_extent own = kn_body_extent(world, body, world->seconds);
        if (kn_extents_overlap(&own, extent)) kn_wake(world, i);
    }
    const kn_colliders *all = kn_colliders_of(world);
    for (uint32_t i = 0; i < all->loose_count; i++) { /* a host's rest on bodies alone */
        kn_collider *c = &all->at[all->loose[i]];
        kn_extent own = kn_collider_extent(c);
        if (kn_extents_overlap(&own, extent)) c->rest.still_steps = 0;
    }
}

void kn_vacate(const kn_world *world, uint32_t index) {
    kn_entry *entry = &world->entries[index];
    kn_stir(world, index);
    if (!entry->body->model->collides) return;
    kn_extent left = kn_body_extent(world, entry->body, world->seconds);
    for (int i = 0; i < 3; i++) {
        if (!entry->has_vacated || left.low[i] < entry->vacated[0][i])
            entry->vacated[0][i] = left.low[i];
        if (!entry->has_vacated || left.high[i] > entry->vacated[1][i])
            entry->vacated[1][i] = left.high[i];
    }
    entry->has_vacated = true;
}

static void wake_for_entry(const kn_world *world, uint32_t index) {
    kn_entry *entry = &world->entries[index];
    if (entry->has_vacated) {
        kn_extent left = {0};
        memcpy(left.low, entry->vacated[0], sizeof left.low);
        memcpy(left.high, entry->vacated[1], sizeof left.high);
        kn_wake_near(world, &left);
    }
    if (entry->body && entry->was_let_go) kn_wake(world, index);
    if (entry->body && entry->was_parted)
        entry->body->party->is_emerging = true; /* they may overlap */
    entry->has_vacated = entry->was_let_go = entry->was_parted = false;
}

void kn_wake_disturbed(const kn_world *world) {
    for (uint32_t i = 0; i < world->entry_count; i++)
        if (!world->rolls[i].is_dormant) wake_for_entry(world, i);
}
