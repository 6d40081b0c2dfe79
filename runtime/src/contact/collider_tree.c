/* The tree of a world's colliders. Its boxes are floats in the world, rounded outwards. */
#include "base/sort.h"
#include "contact/contact.h"
#include "contact/kernels.h"

#define ENDLESS 1e17f /* m */

kn_vec kn_half_size(const kn_collider *c) {
    const float *h = c->def.half;
    return c->def.shape == KN_SHAPE_SPHERE ? (kn_vec){h[0], h[0], h[0]}
           : c->def.shape == KN_SHAPE_CAPSULE
               ? (kn_vec){h[0], h[0] + kn_max(h[1], c->was_half), h[0]}
           : kn_is_plane(c) ? (kn_vec){ENDLESS, ENDLESS, ENDLESS}
                            : kn_vec_of(h);
}

kn_box kn_collider_box(const kn_collider *c, const float rotation[4], kn_vec center) {
    kn_vec half = kn_half_size(c), sum = {0};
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

static float rounded(double value, float sign) {
    float near = kn_within(value, ENDLESS) ? (float)value : value > 0 ? ENDLESS : -ENDLESS;
    return near + sign * 2e-7f * kn_abs(near);
}

static kn_box box_of(const kn_extent *e) {
    return (kn_box){{rounded(e->low[0], -1), rounded(e->low[1], -1), rounded(e->low[2], -1)},
                    {rounded(e->high[0], 1), rounded(e->high[1], 1), rounded(e->high[2], 1)}};
}

static void set_leaf(const kn_colliders *all, const kn_collider *c) {
    kn_extent e = kn_collider_extent(c);
    kn_set_box(all->tree.boxes, c->leaf, box_of(&e));
}

static kn_vec place_of(const kn_collider *c) {
    const double *p = c->def.position;
    return (kn_vec){rounded(p[0], 0), rounded(p[1], 0), rounded(p[2], 0)};
}

/* Along Morton's curve. Those that move or have no end go apart, where they swell no other's box.
 */
static uint32_t rank_of(const kn_collider *c, const kn_box *all) {
    kn_vec size = kn_sub(all->high, all->low), offset = kn_sub(place_of(c), all->low);
    float unit = 1023 / (kn_max(kn_max(size.x, size.y), size.z) + 1e-30f);
    uint32_t code = c->is_mobile || kn_is_plane(c) ? 1u << 30 : 0;
    for (int axis = 0; axis < 3; axis++) {
        uint32_t cell = (uint32_t)kn_min(kn_max(unit * kn_part(offset, axis), 0), 1023);
        for (int bit = 0; bit < 10; bit++) code |= (cell >> bit & 1) << (3 * bit + axis);
    }
    return code;
}

void kn_rebuild_collider_tree(kn_world *world) {
    kn_colliders *all = kn_colliders_of(world);
    kn_box places = {{ENDLESS, ENDLESS, ENDLESS}, {-ENDLESS, -ENDLESS, -ENDLESS}};
    uint32_t count = 0;
    for (uint32_t i = 0; i < all->count; i++) {
        if (!all->at[i].is_used || kn_has_mass(&all->at[i])) continue;
        places = kn_box_with(places, place_of(&all->at[i]));
        all->found[count++] = i;
    }
    for (uint32_t i = 0; i < count; i++)
        all->keys[0][i] = (uint64_t)rank_of(&all->at[all->found[i]], &places) << 32 | all->found[i];
    const uint64_t *order = kn_sort(all->keys[0], all->keys[1], count);
    for (uint32_t leaf = 0; leaf < count; leaf++) {
        kn_collider *c = &all->at[all->in_leaf[leaf] = (uint32_t)order[leaf]];
        c->leaf = leaf;
        set_leaf(all, c);
    }
    all->tree.count = count;
    kn_contact_kernels_for(world->info.isa)->fit_branches(&all->tree, 0, count);
}

void kn_refit_collider(const kn_world *world, const kn_collider *c) {
    set_leaf(kn_colliders_of(world), c);
    kn_contact_kernels_for(world->info.isa)
        ->fit_branches(&kn_colliders_of(world)->tree, c->leaf, c->leaf + 1);
}

uint32_t kn_find_colliders(const kn_world *world, const kn_extent *extent) {
    const kn_colliders *all = kn_colliders_of(world);
    kn_box box = box_of(extent);
    uint32_t count = kn_contact_kernels_for(world->info.isa)
                         ->find_leaves(&all->tree, &box, all->found, all->count);
    for (uint32_t i = 0; i < count; i++) all->found[i] = all->in_leaf[all->found[i]];
    return count;
}
