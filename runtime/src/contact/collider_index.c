/* Keeps track of where colliders are, which of them move, and which places in their array are free.
 * All of it follows from the colliders' own state, so none of it is saved. */
#include "base/sort.h"
#include "contact/contact.h"

kn_vec kn_half_size(const kn_collider *c) {
    const float *h = c->def.half;
    return c->def.shape == KN_SHAPE_SPHERE ? (kn_vec){h[0], h[0], h[0]}
           : c->def.shape == KN_SHAPE_CAPSULE
               ? (kn_vec){h[0], h[0] + kn_max(h[1], c->was_half), h[0]}
           : kn_is_plane(c) ? (kn_vec){KN_ENDLESS, KN_ENDLESS, KN_ENDLESS}
                            : kn_vec_of(h);
}

/* The tiles of a level often share one origin, so a mesh's box is not centred on that. */
kn_box kn_collider_box(const kn_collider *c, const float rotation[4], kn_vec center) {
    kn_vec half = kn_half_size(c), sum = {0};
    if (c->bvh.tree.count) {
        kn_vec middle = kn_box_center(&c->bounds);
        half = kn_add_scaled(kn_sub(c->bounds.high, middle), half, 1e-6f); /* for rounding */
        center = kn_add(center, kn_rotate_vec(rotation, middle));
    }
    for (int i = 0; i < 3; i++) {
        kn_vec arm = kn_rotate_vec(rotation, kn_scale(kn_axis(i), kn_part(half, i)));
        sum = kn_add(sum, (kn_vec){kn_abs(arm.x), kn_abs(arm.y), kn_abs(arm.z)});
    }
    return (kn_box){kn_sub(center, sum), kn_add(center, sum)};
}

kn_extent kn_collider_extent(const kn_collider *c) {
    kn_box box = kn_box_union(
        kn_collider_box(c, c->was.rotation, (kn_vec){0}),
        kn_collider_box(c, c->def.rotation, kn_between(c->was.position, c->def.position)));
    kn_extent e = {0};
    kn_shift(e.low, c->was.position, box.low);
    kn_shift(e.high, c->was.position, box.high);
    return e;
}

static bool may_move(const kn_world *world, uint32_t index) {
    const kn_collider *c = &kn_colliders_of(world)->at[index];
    const kn_scene_data *data = &world->blob->data;
    if (!c->is_used) return false;
    if (c->has_moved || kn_has_mass(c)) return true;
    if (!c->is_hosted)
        return index >= data->colliders.count || data->colliders.at[index].pose_count > 1;
    bool is_due = false;
    for (int i = 0; i < 3; i++) is_due |= c->wanted.position[i] != c->def.position[i];
    for (int i = 0; i < 4; i++) is_due |= c->wanted.rotation[i] != c->def.rotation[i];
    return is_due;
}

static void set_bit(uint64_t *bits, uint32_t index, bool value) {
    bits[index / 64] = (bits[index / 64] & ~((uint64_t)1 << index % 64)) | (uint64_t)value
                                                                               << index % 64;
}

void kn_index_collider(const kn_world *world, uint32_t index) {
    kn_colliders *all = kn_colliders_of(world);
    const kn_collider *c = &all->at[index];
    kn_extent extent = c->is_used ? kn_collider_extent(c) : (kn_extent){0};
    kn_place_leaf(&all->tree, index, c->is_used ? &extent : NULL);

    bool is_taken = c->is_used || index < kn_first_host_collider(world);
    set_bit(all->taken, index, is_taken);
    if (!is_taken && index < all->first_free) all->first_free = index;

    if (all->is_listed[index] || !may_move(world, index)) return;
    all->is_listed[index] = true;
    all->is_unsorted |= all->mobile_count && all->mobile[all->mobile_count - 1] > index;
    all->mobile[all->mobile_count++] = index;
}

uint32_t kn_find_free_collider(kn_colliders *all) {
    while (all->first_free < all->count) {
        uint64_t word = all->taken[all->first_free / 64];
        if (!(word >> all->first_free % 64 & 1)) return all->first_free;
        all->first_free = word == UINT64_MAX ? (all->first_free | 63) + 1 : all->first_free + 1;
    }
    return KN_NONE;
}

void kn_tidy_mobile_colliders(const kn_world *world) {
    kn_colliders *all = kn_colliders_of(world);
    uint32_t count = 0;
    for (uint32_t i = 0; i < all->mobile_count; i++) {
        uint32_t index = all->mobile[i];
        all->is_listed[index] = may_move(world, index);
        if (all->is_listed[index]) all->keys[0][count++] = index;
    }
    const uint64_t *order =
        all->is_unsorted ? kn_sort(all->keys[0], all->keys[1], count) : all->keys[0];
    for (uint32_t i = 0; i < count; i++) all->mobile[i] = (uint32_t)order[i];
    all->mobile_count = count;
    all->is_unsorted = false;
}

uint32_t kn_find_colliders(const kn_world *world, const kn_extent *extent) {
    const kn_colliders *all = kn_colliders_of(world);
    uint32_t near = kn_search_collider_tree(&all->tree, extent, all->found), count = 0;
    for (uint32_t i = 0; i < near; i++)
        if (!kn_has_mass(&all->at[all->found[i]])) all->found[count++] = all->found[i];
    return count;
}
