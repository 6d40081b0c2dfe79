/* What the drafts of all kinds have in common. */
#include "base/error.h"
#include "contact/level/geometry.h"

void *kn_allocate_for_draft(const kn_level_draft *d, uint64_t size, kn_error *error) {
    void *memory = kn_allocate(d->allocator, size);
    if (!memory)
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for %u bytes of a collider's triangles",
                size);
    return memory;
}

bool kn_open_draft(kn_level_draft *d, uint32_t points, uint32_t triangles, kn_error *error) {
    d->allocated =
        (uint64_t)points * sizeof *d->points + (uint64_t)triangles * sizeof *d->triangles;
    d->points = kn_allocate_for_draft(d, d->allocated, error);
    if (!d->points) return false;
    d->triangles = (kn_draft_triangle *)(d->points + points);
    d->point_count = points;
    d->triangle_count = triangles;
    return true;
}

void kn_close_draft(const kn_level_draft *d) {
    kn_release(d->allocator, d->points, d->allocated);
}

bool kn_read_draft_points(const kn_level_draft *d, const void *points, size_t stride,
                          kn_error *error) {
    float place[3];
    if (!points || !kn_settle_stride(&stride, sizeof place))
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "the collider needs points, with a stride of 0 or of at least 12 bytes");
    for (uint32_t i = 0; i < d->point_count; i++) {
        memcpy(place, (const char *)points + i * stride, sizeof place);
        if (!kn_floats_within(place, 3, KN_MAX_COORDINATE))
            return kn_fail(error, KN_ERROR_ARGUMENT,
                           "point %u is not finite, or is over 1000 km from the collider's origin",
                           (uint64_t)i);
        d->points[i] = kn_quad_of(kn_vec_of(place), 0);
    }
    return true;
}

float kn_grain_of(const kn_level_draft *d) {
    kn_box box = kn_box_of_points(d->points, d->point_count);
    float largest = 0, grain = 0x1p-40f; /* m: a picometre, for points that are all at the origin */
    for (int i = 0; i < 3; i++)
        largest = kn_max(kn_max(-kn_part(box.low, i), kn_part(box.high, i)), largest);
    while (grain * 0x1p24f <= largest) grain *= 2;
    return grain;
}

void kn_drop_unused_points(kn_level_draft *d, uint32_t *scratch) {
    uint32_t count = 0;
    memset(scratch, 0, d->point_count * sizeof *scratch);
    for (uint32_t i = 0; i < 3 * d->triangle_count; i++)
        scratch[d->triangles[i / 3].corners[i % 3]] = 1;
    for (uint32_t i = 0; i < d->point_count; i++) {
        if (!scratch[i]) continue;
        d->points[count] = d->points[i];
        scratch[i] = count++;
    }
    d->point_count = count;
    for (uint32_t i = 0; i < 3 * d->triangle_count; i++)
        d->triangles[i / 3].corners[i % 3] = scratch[d->triangles[i / 3].corners[i % 3]];
}

/* ---- Order: that of a k-d tree's leaves ---- */

static int longest_axis(const kn_draft_triangle *all, uint32_t count) {
    kn_box box = {kn_vec_of(all->center), kn_vec_of(all->center)};
    for (uint32_t i = 1; i < count; i++) box = kn_box_with(box, kn_vec_of(all[i].center));
    kn_vec size = kn_sub(box.high, box.low);
    return size.x >= kn_max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
}

/* Hoare's selection: none before `rank` is then past any from there on. Pivots are picked by a
 * hash, so that no regular mesh makes it slow. */
static void split_at(kn_draft_triangle *all, uint32_t count, int32_t rank, int axis) {
    int32_t first = 0, last = (int32_t)count - 1;
    for (uint64_t hash = count; first < last;) {
        hash = kn_hash_word(hash, 1);
        float pivot = all[first + (uint32_t)hash % (uint32_t)(last - first + 1)].center[axis];
        int32_t up = first, down = last;
        while (up <= down) {
            while (all[up].center[axis] < pivot) up++;
            while (all[down].center[axis] > pivot) down--;
            if (up > down) break;
            kn_draft_triangle held = all[up];
            all[up++] = all[down];
            all[down--] = held;
        }
        if (down < rank) first = up;
        if (rank < up) last = down;
    }
}

static void order_run(kn_draft_triangle *all, uint32_t count) {
    if (count <= KN_BLOCK) return;
    uint32_t half = KN_BLOCK;
    while (2 * half < count) half *= 2;
    split_at(all, count, (int32_t)half, longest_axis(all, count));
    order_run(all, half);
    order_run(all + half, count - half);
}

void kn_order_triangles(const kn_level_draft *d) {
    for (kn_draft_triangle *t = d->triangles; t < d->triangles + d->triangle_count; t++)
        kn_store(t->center, kn_weighted(d->points, t->corners, (const float[]){1, 1, 1}, 3));
    order_run(d->triangles, d->triangle_count);
}
