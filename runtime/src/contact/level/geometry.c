/* Builds geometry from a draft. */
#include "contact/level/geometry.h"

#include "contact/kernels.h"

static void fill_faces(const kn_level_draft *d, kn_face_block *faces) {
    for (uint32_t i = 0; i < kn_blocks_for(d->triangle_count) * KN_BLOCK; i++) {
        const kn_draft_triangle *t =
            &d->triangles[i < d->triangle_count ? i : d->triangle_count - 1];
        for (int k = 0; k < 3; k++)
            faces[i / KN_BLOCK].corners[k].link[i % KN_BLOCK] =
                t->corners[k] * (uint32_t)sizeof(kn_quad);
    }
}

static uint64_t hash_of_words(uint64_t hash, const void *words, size_t size) {
    for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)words + at, sizeof word);
        hash = kn_hash_word(hash, word);
    }
    return hash;
}

static uint64_t hash_of(const kn_level_draft *d) {
    uint64_t hash = hash_of_words(d->shape, &d->grid, sizeof d->grid);
    hash = hash_of_words(hash, d->points, d->point_count * sizeof *d->points);
    for (uint32_t i = 0; i < d->triangle_count; i++)
        hash = hash_of_words(hash, &d->triangles[i], offsetof(kn_draft_triangle, center));
    return hash;
}

static kn_vec mean_of(const kn_level_draft *d) {
    double sum[3] = {0};
    for (uint32_t i = 0; i < d->point_count; i++) kn_shift(sum, sum, kn_xyz(d->points[i]));
    for (int i = 0; i < 3; i++) sum[i] /= d->point_count;
    return kn_between((const double[3]){0}, sum);
}

/* Without memory in `from`, it only measures. */
static kn_geometry *lay_out_geometry(kn_arena *from, const kn_level_draft *d) {
    uint32_t count = d->triangle_count;
    kn_geometry *g = kn_arena_take(from, 1, sizeof *g);
    kn_quad *points = kn_arena_take(from, d->point_count, sizeof *points);
    kn_face_block *faces = kn_arena_take(from, kn_blocks_for(count), sizeof *faces);
    kn_box_block *boxes = kn_arena_take(from, kn_box_blocks_for(count), sizeof *boxes);
    uint32_t *twins = kn_arena_take(from, count, 3 * sizeof *twins),
             *sources =
                 d->shape == KN_SHAPE_MESH ? kn_arena_take(from, count, sizeof *sources) : NULL;
    if (!from->memory) return NULL;
    *g = (kn_geometry){d->shape,
                       {points, faces, {boxes, count}, twins},
                       d->point_count,
                       sources,
                       kn_box_of_points(d->points, d->point_count),
                       mean_of(d),
                       d->grid,
                       hash_of(d),
                       from->used};
    g->bounds.low.y -= d->grid.depth;
    memcpy(points, d->points, d->point_count * sizeof *points);
    fill_faces(d, faces);
    for (uint32_t i = 0; i < count && sources; i++) sources[i] = d->triangles[i].source;
    return g;
}

kn_geometry *kn_build_geometry(const kn_level_draft *d, kn_isa isa, kn_error *error) {
    kn_arena measured = {0};
    lay_out_geometry(&measured, d);
    kn_arena from = {kn_allocate_for_draft(d, measured.used, error)};
    uint64_t size = (d->point_count + 3 * (uint64_t)d->triangle_count) * sizeof(uint32_t);
    uint32_t *scratch = from.memory ? kn_allocate_for_draft(d, size, error) : NULL;
    if (!scratch) {
        kn_release(d->allocator, from.memory, measured.used);
        return NULL;
    }
    kn_geometry *g = lay_out_geometry(&from, d);
    kn_find_twins(&g->bvh, g->point_count, scratch);
    kn_contact_kernels_for(isa)->fit_bvh(&g->bvh);
    kn_release(d->allocator, scratch, size);
    return g;
}

void kn_destroy_geometry(kn_geometry *g, const kn_allocator *allocator) {
    if (g) kn_release(allocator, g, g->allocated);
}

/* Sums over the tets between the origin and each face. */
kn_vec kn_solid_gyration(const kn_geometry *g) {
    double volume = 0, moments[3] = {0}; /* each is six times too large */
    for (uint32_t face = 0; face < g->bvh.tree.count; face++) {
        double p[3][3] = {{0}}, own = 0;
        for (uint32_t k = 0; k < 3; k++) {
            if (g->bvh.twins[3 * face + k] == KN_NONE) return (kn_vec){0};
            kn_shift(p[k], p[k], kn_corner_place(&g->bvh, face, k));
        }
        for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
            own += p[0][i] * (p[1][j] * p[2][k] - p[1][k] * p[2][j]);
        volume += own;
        for (int i = 0; i < 3; i++) {
            double a = p[0][i], b = p[1][i], c = p[2][i];
            moments[i] += own * (a * (a + b) + b * (b + c) + c * (c + a)) / 10;
        }
    }
    float gyration[3];
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
        double sum = moments[j] + moments[k];
        /* One that is inside out, or crosses itself, may give what no solid in its bounds can. */
        if (!(sum > 0 && sum < 2 * KN_MAX_COORDINATE * KN_MAX_COORDINATE * volume))
            return (kn_vec){0};
        gyration[i] = (float)(sum / volume);
    }
    return kn_vec_of(gyration);
}
