/* Each point stands for a patch of the fine surface, and edges collapse in order of how badly one
 * point would stand for both patches. That is measured by distance from the patch's tangent planes,
 * after Garland and Heckbert, "Surface Simplification Using Quadric Error Metrics", and by distance
 * from the patch itself, which keeps triangles even. */
#include "geometry/remesh.h"

#include "geometry/editor.h"

#include <string.h>

#define CENTERING 0.003 /* places a point where its planes leave it free */
#define RELAXATION 0.02 /* how hard neighbours pull on a point, against its planes */
#define FAINT_PULL 1e-6 /* only keeps the system regular */

enum { SHARE_IN_A_ROUND = 5, POLISHING_ROUNDS = 3, MOST_ROUNDS = 200 };

/* Sums over a patch, weighted by area. Places are relative to the mesh's middle. */
typedef struct patch_sums {
    mat planes;     /* n n^T */
    vec offsets;    /* n (n . p) */
    double heights; /* (n . p)^2 */
    vec places;     /* p */
    double squares; /* p . p */
    double area;
} patch_sums;

typedef struct candidate {
    uint32_t cost; /* the bits of a positive float, which sort as it does */
    uint32_t kept, gone;
} candidate;

typedef struct remesher {
    editor editor;
    remeshing goal;
    patch_sums *patches;
    candidate *candidates, *spare;
    uint32_t *touched_in; /* the round in which each point last changed */
} remesher;

static inline patch_sums join(const patch_sums *a, const patch_sums *b) {
    patch_sums sum = {a->planes,
                      add(a->offsets, b->offsets),
                      a->heights + b->heights,
                      add(a->places, b->places),
                      a->squares + b->squares,
                      a->area + b->area};
    for (int i = 0; i < 3; i++)
        sum.planes.column[i] = add(a->planes.column[i], b->planes.column[i]);
    return sum;
}

/* Nearest to the patch's planes, while drawn towards `anchor`. */
static inline vec best_place(const patch_sums *p, vec anchor, double pull) {
    mat system = p->planes;
    for (int i = 0; i < 3; i++) system.column[i].at[i] += pull * p->area;
    mat inverse = inverse_transposed(&system);
    return add(anchor, apply(&inverse, sub(p->offsets, apply(&p->planes, anchor))));
}

static vec merged_place(const patch_sums *p) {
    return best_place(p, scale(p->places, 1 / p->area), CENTERING);
}

static double cost_at(const patch_sums *p, vec x, double evenness) {
    double off_planes = dot(x, apply(&p->planes, x)) - 2 * dot(x, p->offsets) + p->heights;
    double off_patch = p->area * square(x) - 2 * dot(x, p->places) + p->squares;
    return greater(off_planes + evenness * off_patch, 0);
}

/* A thin part shows an error that a broad one would hide, so curvature adds weight. */
static double *plane_weights(arena *memory, const mesh *m, remeshing goal) {
    const vec *normals = mesh_normals(memory, m);
    double *weights = NEW(memory, double, m->points.count),
           *spans = NEW(memory, double, m->points.count);
    for (uint32_t i = 0; i < m->triangles.count; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t a = m->triangles.at[i].corner[k], b = m->triangles.at[i].corner[(k + 1) % 3];
            weights[a] += square(sub(normals[a], normals[b]));
            spans[a] += square(sub(m->points.at[a], m->points.at[b]));
        }
    double edge_square = mesh_area(m) / goal.points;
    for (uint32_t i = 0; i < m->points.count; i++)
        weights[i] =
            1 + goal.delicacy * lesser(edge_square * weights[i] / greater(spans[i], 1e-300), 4);
    return weights;
}

static patch_sums *first_patches(arena *memory, const mesh *m, remeshing goal) {
    patch_sums *patches = NEW(memory, patch_sums, m->points.count);
    const double *weights = plane_weights(memory, m, goal);
    for (uint32_t i = 0; i < 3 * m->triangles.count; i++) {
        facet f = facet_at(m, i / 3);
        uint32_t point = m->triangles.at[i / 3].corner[i % 3];
        vec p = m->points.at[point], n = normalize(facet_area(&f));
        double area = dot(facet_area(&f), n) / 3 + 1e-30, weight = area * weights[point],
               height = dot(n, p);
        patch_sums third = {diagonal(all(0)), scale(n, weight * height), weight * height * height,
                            scale(p, area),   area * square(p),          area};
        add_outer(&third.planes, n, scale(n, weight));
        patches[point] = join(&patches[point], &third);
    }
    return patches;
}

/* By the upper half of each cost, which is as fine an order as is needed. */
static void sort_candidates(remesher *r, uint32_t count) {
    for (int shift = 16; shift < 32; shift += 8) {
        uint32_t start[257] = {0};
        for (uint32_t i = 0; i < count; i++) start[(r->candidates[i].cost >> shift & 255) + 1]++;
        for (int digit = 0; digit < 256; digit++) start[digit + 1] += start[digit];
        for (uint32_t i = 0; i < count; i++)
            r->spare[start[r->candidates[i].cost >> shift & 255]++] = r->candidates[i];
        memcpy(r->candidates, r->spare, count * sizeof *r->spare);
    }
}

static uint32_t list_candidates(remesher *r) {
    const editor *e = &r->editor;
    uint32_t count = 0;
    for (uint32_t corner = 0; corner < 3 * e->mesh->triangles.count; corner++) {
        uint32_t a = point_after(e, corner, 0), b = point_after(e, corner, 1);
        if (a >= b) continue;
        patch_sums both = join(&r->patches[a], &r->patches[b]);
        float cost = (float)cost_at(&both, merged_place(&both), r->goal.evenness);
        r->candidates[count] = (candidate){0, a, b};
        memcpy(&r->candidates[count++].cost, &cost, sizeof cost);
    }
    sort_candidates(r, count);
    return count;
}

/* Collapses the cheapest edges, no two at one point. */
static void collapse_some(remesher *r, uint32_t round) {
    editor *e = &r->editor;
    uint32_t count = list_candidates(r), excess = e->point_count - r->goal.points;
    uint32_t quota = 1 + (uint32_t)lesser((double)e->point_count / SHARE_IN_A_ROUND, excess / 2.0);
    for (const candidate *c = r->candidates; c < r->candidates + count && quota > 0; c++) {
        if (r->touched_in[c->kept] == round || r->touched_in[c->gone] == round) continue;
        patch_sums both = join(&r->patches[c->kept], &r->patches[c->gone]);
        vec middle = mix(e->mesh->points.at[c->kept], e->mesh->points.at[c->gone], 0.5);
        if (!editor_collapse(e, c->kept, c->gone, merged_place(&both)) &&
            !editor_collapse(e, c->kept, c->gone, best_place(&both, middle, 1)))
            continue;
        r->patches[c->kept] = both;
        r->touched_in[c->kept] = r->touched_in[c->gone] = round;
        quota--;
    }
}

static void flip_edges(remesher *r) {
    editor *e = &r->editor;
    for (uint32_t corner = 0; corner < 3 * e->mesh->triangles.count; corner++)
        if (point_after(e, corner, 0) < point_after(e, corner, 1))
            editor_flip(e, corner, r->goal.leeway);
}

static void relax_points(remesher *r) {
    editor *e = &r->editor;
    for (uint32_t point = 0; point < e->mesh->points.count; point++) {
        vec sum = all(0);
        int count = 0;
        FOR_EACH_CORNER(corner, e, point) {
            sum = add(sum, e->mesh->points.at[point_after(e, corner, 1)]);
            count++;
        }
        if (count == 0) continue;
        vec anchor = mix(e->mesh->points.at[point], scale(sum, 1.0 / count), 0.5);
        editor_move(e, point, best_place(&r->patches[point], anchor, RELAXATION));
    }
}

static void reduce(remesher *r) {
    editor *e = &r->editor;
    uint32_t guarded_at = UINT32_MAX;
    for (uint32_t round = 1; round <= MOST_ROUNDS && e->point_count > r->goal.points; round++) {
        uint32_t before = e->point_count;
        if (before < r->goal.guard_below && before < guarded_at / 2) {
            editor_guard(e);
            guarded_at = before;
        }
        collapse_some(r, round);
        if (round % 4 == 0) flip_edges(r);
        if (e->point_count == before) break;
    }
}

/* In the order that closing the editor leaves the points in. */
static void report_patches(const remesher *r, double size) {
    const editor *e = &r->editor;
    for (uint32_t point = 0; point < e->mesh->points.count; point++) {
        bool is_used = false;
        FOR_EACH_CORNER(corner, e, point) is_used = true;
        if (!is_used) continue;
        const patch_sums *p = &r->patches[point];
        double missed = cost_at(p, best_place(p, e->mesh->points.at[point], FAINT_PULL), 0);
        surface_patch patch = {.roughness = size * sqrt(missed / p->area)};
        for (int i = 0; i < 3; i++)
            patch.planes.column[i] = scale(p->planes.column[i], 1 / p->area);
        PUSH(r->goal.memory, *r->goal.patches, patch);
    }
}

void remesh(mesh *m, remeshing goal) {
    arena scratch = {0};
    box bounds = bounds_of(m->points);
    vec middle = box_center(bounds);
    double size = length(box_size(bounds)); /* at unit size, every cost fits a float */
    for (uint32_t i = 0; i < m->points.count; i++)
        m->points.at[i] = scale(sub(m->points.at[i], middle), 1 / size);
    size_t edges = 3 * (size_t)m->triangles.count / 2;
    remesher r = {editor_open(&scratch, m),         goal,
                  first_patches(&scratch, m, goal), NEW(&scratch, candidate, edges),
                  NEW(&scratch, candidate, edges),  NEW(&scratch, uint32_t, m->points.count)};
    reduce(&r);
    if (goal.guard_below > 0) editor_guard(&r.editor);
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
        relax_points(&r);
        flip_edges(&r);
    }
    if (goal.patches) report_patches(&r, size);
    editor_close(&r.editor);
    for (uint32_t i = 0; i < m->points.count; i++)
        m->points.at[i] = add_scaled(middle, m->points.at[i], size);
    arena_free(&scratch);
}
