/* Drafts a host's triangles. Points that lie together are welded, since an edge catches on things
 * unless it knows the face beyond it. */
#include "base/error.h"
#include "contact/level/geometry.h"

#define WELD 4 /* grains: what a transform or two leave between copies of a point */
#define CELL 4 /* welding distances: few points fit in one, and most search only one or two */

/* A hash table of cells, each with a chain of the points that have been kept. */
typedef struct welder {
    const kn_quad *points;
    uint32_t *heads, *next, mask;
    float reach; /* m */
} welder;

/* It is centred on a round number, as so many points are. */
static uint64_t cell_of(const welder *w, float coordinate, float offset) {
    return (uint64_t)(((double)coordinate + offset) / (CELL * w->reach) + 0x1p24 + 0.5);
}

static uint32_t *head_of(const welder *w, uint64_t x, uint64_t y, uint64_t z) {
    return &w->heads[kn_hash_word(kn_hash_word(kn_hash_word(0, x), y), z) & w->mask];
}

static uint32_t find_in_chain(const welder *w, uint32_t point, kn_vec place) {
    for (; point != KN_NONE; point = w->next[point]) {
        kn_vec gap = kn_sub(kn_xyz(w->points[point]), place);
        if (kn_max(kn_max(kn_abs(gap.x), kn_abs(gap.y)), kn_abs(gap.z)) <= w->reach) break;
    }
    return point;
}

/* Gives the point that stands for this one. */
static uint32_t weld_point(const welder *w, uint32_t point) {
    kn_vec p = kn_xyz(w->points[point]);
    for (uint64_t x = cell_of(w, p.x, -w->reach); x <= cell_of(w, p.x, w->reach); x++)
        for (uint64_t y = cell_of(w, p.y, -w->reach); y <= cell_of(w, p.y, w->reach); y++)
            for (uint64_t z = cell_of(w, p.z, -w->reach); z <= cell_of(w, p.z, w->reach); z++) {
                uint32_t found = find_in_chain(w, *head_of(w, x, y, z), p);
                if (found != KN_NONE) return found;
            }
    uint32_t *head = head_of(w, cell_of(w, p.x, 0), cell_of(w, p.y, 0), cell_of(w, p.z, 0));
    w->next[point] = *head;
    return *head = point;
}

/* One that is no wider than a grain or so has a normal that is only rounding. */
static bool has_area(const welder *w, const uint32_t corners[3]) {
    kn_vec a = kn_xyz(w->points[corners[0]]), first = kn_sub(kn_xyz(w->points[corners[1]]), a),
           second = kn_sub(kn_xyz(w->points[corners[2]]), a);
    return kn_length(kn_cross(first, second)) >
           w->reach / 2 * kn_max(kn_length(first), kn_length(second));
}

static bool weld(kn_level_draft *d, kn_error *error) {
    uint32_t slots = 1, kept = 0;
    while (slots < d->point_count) slots *= 2;
    uint64_t size = (slots + 2 * (uint64_t)d->point_count) * sizeof(uint32_t);
    uint32_t *welded = kn_allocate_for_draft(d, size, error);
    if (!welded) return false;
    welder w = {d->points, welded + 2 * (size_t)d->point_count, welded + d->point_count, slots - 1,
                WELD * kn_grain_of(d)};
    memset(w.heads, 0xff, slots * sizeof *w.heads);
    for (uint32_t i = 0; i < d->point_count; i++) welded[i] = weld_point(&w, i);
    for (uint32_t i = 0; i < d->triangle_count; i++) {
        kn_draft_triangle t = d->triangles[i];
        for (int k = 0; k < 3; k++) t.corners[k] = welded[t.corners[k]];
        if (has_area(&w, t.corners)) d->triangles[kept++] = t;
    }
    d->triangle_count = kept;
    kn_drop_unused_points(d, welded);
    kn_release(d->allocator, welded, size);
    return kept || kn_fail(error, KN_ERROR_ARGUMENT, "none of the mesh's triangles has any area");
}

static bool read_triangles(const kn_level_draft *d, const uint32_t *corners, kn_error *error) {
    for (uint32_t i = 0; i < 3 * d->triangle_count; i++) {
        uint32_t point = corners ? corners[i] : i;
        if (point >= d->point_count)
            return kn_fail(error, KN_ERROR_ARGUMENT,
                           "triangle %u names point %u, but the mesh has only %u", (uint64_t)i / 3,
                           (uint64_t)point, (uint64_t)d->point_count);
        d->triangles[i / 3].corners[i % 3] = point;
        d->triangles[i / 3].source = i / 3;
    }
    return true;
}

bool kn_draft_mesh(kn_level_draft *d, const kn_mesh_def *mesh, kn_error *error) {
    kn_mesh_def own = kn_default_mesh_def(NULL, 0, NULL, 0);
    if (!kn_read_sized(&own, sizeof own, mesh, KN_SIZE_THROUGH(kn_mesh_def, triangle_count)) ||
        own.triangle_count < 1 || own.triangle_count > KN_MAX_TRIANGLES || own.point_count < 3 ||
        own.point_count > 3 * KN_MAX_TRIANGLES)
        return kn_fail(
            error, KN_ERROR_ARGUMENT,
            "a mesh needs a def from kn_default_mesh_def, with 1 to %u triangles and 3 to "
            "%u points",
            (uint64_t)KN_MAX_TRIANGLES, 3 * (uint64_t)KN_MAX_TRIANGLES);
    d->shape = KN_SHAPE_MESH;
    if (!kn_open_draft(d, own.point_count, own.triangle_count, error) ||
        !kn_read_draft_points(d, own.points, own.stride, error) ||
        !read_triangles(d, own.triangles, error) || !weld(d, error))
        return false;
    kn_order_triangles(d);
    return true;
}
