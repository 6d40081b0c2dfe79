#include "contact/level/saved.h"

#include "base/error.h"

/* A height field's heights follow it, or else points and then triangles. */
typedef struct saved_geometry {
    uint64_t hash;
    uint32_t owner, shape, point_count, triangle_count;
    kn_grid grid;
    uint32_t zero;
} saved_geometry;

_Static_assert(sizeof(saved_geometry) == 48, "no padding");

enum { POINT_SIZE = 3 * sizeof(float), TRIANGLE_SIZE = offsetof(kn_draft_triangle, center) };

static uint64_t size_after(const saved_geometry *s) {
    return s->shape == KN_SHAPE_HEIGHT_FIELD
               ? (uint64_t)s->grid.columns * s->grid.rows * sizeof(float)
               : (uint64_t)s->point_count * POINT_SIZE +
                     (uint64_t)s->triangle_count * TRIANGLE_SIZE;
}

static void write_geometry(char *out, const kn_geometry *g) {
    if (g->shape == KN_SHAPE_HEIGHT_FIELD) {
        for (uint32_t i = 0; i < g->point_count; i++, out += sizeof(float))
            memcpy(out, &g->bvh.points[i].y, sizeof(float));
        return;
    }
    for (uint32_t i = 0; i < g->point_count; i++, out += POINT_SIZE)
        memcpy(out, &g->bvh.points[i], POINT_SIZE);
    for (uint32_t i = 0; i < g->bvh.tree.count; i++, out += TRIANGLE_SIZE) {
        kn_draft_triangle t = {
            {kn_corner(&g->bvh, i, 0), kn_corner(&g->bvh, i, 1), kn_corner(&g->bvh, i, 2)},
            g->sources ? g->sources[i] : 0};
        memcpy(out, &t, TRIANGLE_SIZE);
    }
}

void kn_save_level(kn_archive *t, const kn_world *world, uint32_t count) {
    kn_geometry *const *all = kn_colliders_of(world)->geometry;
    uint32_t used = 0;
    for (uint32_t i = 0; i < count; i++) used += all[i] != NULL;
    KN_SERIALIZE(t, used);
    for (uint32_t i = 0; i < count; i++) {
        const kn_geometry *g = all[i];
        if (!g) continue;
        saved_geometry saved = {g->hash, i, g->shape, g->point_count, g->bvh.tree.count, g->grid};
        KN_SERIALIZE(t, saved);
        if (t->out) write_geometry(t->out + t->at, g);
        t->at += size_after(&saved);
    }
}

/* A mesh or a hull comes back just as it was: neither welded nor ordered again. */
static bool draft_saved(kn_level_draft *d, const saved_geometry *s, const char *in,
                        kn_error *error) {
    const kn_grid *grid = &s->grid;
    if (s->shape == KN_SHAPE_HEIGHT_FIELD)
        return kn_draft_height_field(d,
                                     &(kn_height_field_def){sizeof(kn_height_field_def),
                                                            in,
                                                            0,
                                                            grid->columns,
                                                            grid->rows,
                                                            {grid->spacing[0], grid->spacing[1]},
                                                            grid->depth},
                                     error);
    if ((s->shape != KN_SHAPE_MESH && s->shape != KN_SHAPE_HULL) || !s->triangle_count ||
        s->triangle_count > KN_MAX_TRIANGLES || !s->point_count ||
        s->point_count > 3 * s->triangle_count)
        return false;
    d->shape = (kn_shape)s->shape;
    if (!kn_open_draft(d, s->point_count, s->triangle_count, error) ||
        !kn_read_draft_points(d, in, 0, error))
        return false;
    in += (size_t)s->point_count * POINT_SIZE;
    for (uint32_t i = 0; i < d->triangle_count; i++, in += TRIANGLE_SIZE) {
        memcpy(&d->triangles[i], in, TRIANGLE_SIZE);
        for (int k = 0; k < 3; k++)
            if (d->triangles[i].corners[k] >= d->point_count) return false;
    }
    return true;
}

static kn_geometry *find_or_build(const kn_world *world, const saved_geometry *s, const char *in,
                                  kn_error *error) {
    kn_geometry *own = kn_colliders_of(world)->geometry[s->owner];
    if (own && own->hash == s->hash) return own;
    kn_level_draft d = {&world->allocator};
    own = draft_saved(&d, s, in, error) ? kn_build_geometry(&d, world->info.isa, error) : NULL;
    kn_close_draft(&d);
    return own;
}

bool kn_read_level(kn_archive *t, const kn_world *world, uint32_t count, kn_geometry **list,
                   kn_error *error) {
    kn_error own = {KN_OK};
    uint32_t used = 0, least = kn_first_host_collider(world);
    if (t->version > 1) kn_serialize_count(t, &used, count);
    for (uint32_t i = 0; i < used; i++) {
        saved_geometry s = {0};
        KN_SERIALIZE(t, s);
        const char *in = t->in + t->at;
        /* The first test keeps the size from wrapping round. */
        if (kn_expect(t,
                      s.grid.rows <= KN_MAX_SAMPLES_ACROSS && s.owner >= least && s.owner < count))
            kn_skip(t, size_after(&s));
        kn_geometry *g = t->is_malformed ? NULL : find_or_build(world, &s, in, &own);
        if (!kn_expect(t, g != NULL) || !g) break;
        g->owner = s.owner;
        g->next = NULL;
        *list = g;
        list = &g->next;
        least = s.owner + 1;
    }
    if (own.status == KN_ERROR_MEMORY) return kn_fail(error, own.status, "%s", own.message);
    return !t->is_malformed || kn_fail(error, KN_ERROR_MALFORMED,
                                       "the triangles of the state's colliders are malformed");
}

void kn_settle_level(const kn_world *world, kn_geometry *list, bool is_taken) {
    const kn_colliders *all = kn_colliders_of(world);
    for (uint32_t i = 0; i < all->count; i++) {
        kn_geometry *saved = list && list->owner == i ? list : NULL;
        if (saved) list = saved->next;
        if (saved == all->geometry[i]) continue;
        kn_destroy_geometry(is_taken ? all->geometry[i] : saved, &world->allocator);
        if (is_taken) all->geometry[i] = saved;
    }
}
