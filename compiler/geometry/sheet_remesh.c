/* Splits long edges, collapses short ones, flips and smooths, after Botsch and Kobbelt, "A
 * Remeshing Approach to Multiresolution Modeling". The surface may be open, and need not be a
 * manifold: an edge that has not just two triangles is a *rim*, and stays one. Each pass changes
 * only places that are apart, so its lists of triangles stay good throughout. */
#include "base/table.h"
#include "geometry/sheet.h"
#include "geometry/subdivide.h"
#include "geometry/weld.h"

#define EDGE 1.075  /* of an equilateral mesh, over the root of its area for each point */
#define LONGEST 1.4 /* of that, as are the next two */
#define SHORTEST 0.8
#define SPECK 0.4     /* a feature below this is not kept */
#define STRAIGHT 0.8  /* the cosine of a turn in a rim that is no corner */
#define AGREEMENT 0.3 /* the cosine between a triangle's normals before and after a change */

enum { ROUNDS = 6, MOST_PASSES = 100, FEWEST_TRIANGLES = 4 };

typedef enum point_kind { INNER, ON_RIM, AT_CORNER } point_kind;

typedef struct sheet_pass {
    arena scratch;
    mesh *mesh;
    double edge; /* m */
    node_lists triangles;
    point_kind *kinds;
    bool *is_touched;
} sheet_pass;

#define FOR_EACH_AT(t, p, point)                                                                   \
    for (const uint32_t *t = (p)->triangles.at + (p)->triangles.start[point];                      \
         (t) < (p)->triangles.at + (p)->triangles.start[(point) + 1]; (t)++)

static int corner_of(triangle t, uint32_t point) {
    return t.corner[0] == point ? 0 : t.corner[1] == point ? 1 : t.corner[2] == point ? 2 : -1;
}

static uint32_t count_sharers(const sheet_pass *p, uint32_t a, uint32_t b) {
    uint32_t count = 0;
    if (list_size(&p->triangles, a) > list_size(&p->triangles, b)) return count_sharers(p, b, a);
    FOR_EACH_AT(t, p, a) count += corner_of(p->mesh->triangles.at[*t], b) >= 0;
    return count;
}

static point_kind kind_of(const sheet_pass *p, uint32_t point) {
    vec sum = all(0);
    uint32_t rims = 0;
    FOR_EACH_AT(t, p, point)
    for (int k = 0; k < 3; k++) {
        uint32_t other = p->mesh->triangles.at[*t].corner[k],
                 sharers = other == point ? 2 : count_sharers(p, point, other);
        if (sharers == 2) continue;
        sum = add_scaled(sum, normalize(sub(p->mesh->points.at[other], p->mesh->points.at[point])),
                         1.0 / sharers);
        rims += 6 / sharers;
    }
    return rims == 0 ? INNER : rims <= 12 && square(sum) < 2 - 2 * STRAIGHT ? ON_RIM : AT_CORNER;
}

static sheet_pass begin_pass(mesh *m, double edge) {
    sheet_pass p = {.mesh = m, edge};
    p.triangles = elements_at_nodes(&p.scratch, m->points.count, (const uint32_t *)m->triangles.at,
                                    m->triangles.count, 3);
    p.kinds = NEW(&p.scratch, point_kind, m->points.count);
    p.is_touched = NEW(&p.scratch, bool, m->points.count);
    for (uint32_t i = 0; i < m->points.count; i++) p.kinds[i] = kind_of(&p, i);
    return p;
}

/* Whether the triangles at a point, but for those that have `other` too, can bear its move. */
static bool may_move(const sheet_pass *p, uint32_t point, uint32_t other, vec place,
                     double longest) {
    FOR_EACH_AT(t, p, point) {
        triangle own = p->mesh->triangles.at[*t];
        if (corner_of(own, other) >= 0) continue;
        int k = corner_of(own, point);
        facet f = {p->mesh->points.at[point], p->mesh->points.at[own.corner[(k + 1) % 3]],
                   p->mesh->points.at[own.corner[(k + 2) % 3]]},
              moved = {place, f.b, f.c};
        if (distance(place, f.b) > longest || distance(place, f.c) > longest ||
            (facet_quality(&f) > 0.01 &&
             dot(normalize(facet_area(&f)), normalize(facet_area(&moved))) < AGREEMENT))
            return false;
    }
    return true;
}

/* Whether the ends have a neighbour in common that is in none of the edge's own triangles, or
 * that would be left with two. */
static bool would_pinch(const sheet_pass *p, uint32_t a, uint32_t b) {
    FOR_EACH_AT(t, p, a)
    for (int k = 0; k < 3; k++) {
        uint32_t other = p->mesh->triangles.at[*t].corner[k];
        bool is_wing = other == a || other == b || !count_sharers(p, b, other);
        FOR_EACH_AT(s, p, a)
        is_wing |= corner_of(p->mesh->triangles.at[*s], b) >= 0 &&
                   corner_of(p->mesh->triangles.at[*s], other) >= 0;
        if (!is_wing) return true;
        if (other != a && other != b && p->kinds[other] == INNER &&
            list_size(&p->triangles, other) <= 3 && count_sharers(p, b, other))
            return true;
    }
    return false;
}

static bool collapse(const sheet_pass *p, uint32_t kept, uint32_t gone) {
    vec *at = p->mesh->points.at;
    double size = distance(at[kept], at[gone]) / p->edge,
           longest = (size < SPECK ? 2 : LONGEST) * p->edge;
    if (p->is_touched[kept] || p->is_touched[gone] || size >= SHORTEST ||
        p->kinds[gone] > p->kinds[kept])
        return false;
    if (size >= SPECK && (p->kinds[gone] == AT_CORNER ||
                          (p->kinds[gone] == ON_RIM && count_sharers(p, kept, gone) == 2)))
        return false;
    vec place = p->kinds[gone] == p->kinds[kept] ? mix(at[kept], at[gone], 0.5) : at[kept];
    if (!may_move(p, kept, gone, place, longest) || !may_move(p, gone, kept, place, longest) ||
        would_pinch(p, gone, kept))
        return false;
    at[kept] = place;
    FOR_EACH_AT(index, p, gone) {
        triangle *t = &p->mesh->triangles.at[*index];
        for (int k = 0; k < 3; k++) p->is_touched[t->corner[k]] = true;
        if (corner_of(*t, kept) >= 0) *t = (triangle){{NO_INDEX, NO_INDEX, NO_INDEX}};
        else t->corner[corner_of(*t, gone)] = kept;
    }
    return true;
}

/* Gives how many changes it made, as does the next. */
static uint32_t collapse_some(const sheet_pass *p) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < 3 * p->mesh->triangles.count; i++) {
        uint32_t a = p->mesh->triangles.at[i / 3].corner[i % 3],
                 b = p->mesh->triangles.at[i / 3].corner[(i + 1) % 3];
        count += a != NO_INDEX && (collapse(p, a, b) || collapse(p, b, a));
    }
    return count;
}

static double worse_of(const mesh *m, triangle a, triangle b, double *agreement) {
    facet first = facet_of(m, a), second = facet_of(m, b);
    *agreement = dot(normalize(facet_area(&first)), normalize(facet_area(&second)));
    return lesser(facet_quality(&first), facet_quality(&second));
}

static bool flip(const sheet_pass *p, triangle *own, int k) {
    uint32_t a = own->corner[k], b = own->corner[(k + 1) % 3], c = own->corner[(k + 2) % 3];
    if (p->is_touched[a] || p->is_touched[b] || p->is_touched[c] || count_sharers(p, a, b) != 2)
        return false;
    FOR_EACH_AT(t, p, b) {
        triangle *twin = &p->mesh->triangles.at[*t];
        int j = corner_of(*twin, b);
        uint32_t d = twin->corner[(j + 2) % 3];
        if (twin->corner[(j + 1) % 3] != a || p->is_touched[d] || count_sharers(p, c, d)) continue;
        const triangle first = {{c, a, d}}, second = {{d, b, c}};
        double was_flat, is_flat, was = worse_of(p->mesh, *own, *twin, &was_flat);
        if (!(worse_of(p->mesh, first, second, &is_flat) > 1.01 * was &&
              is_flat > lesser(was_flat, STRAIGHT) - 0.1))
            return false;
        *own = first;
        *twin = second;
        return p->is_touched[a] = p->is_touched[b] = p->is_touched[c] = p->is_touched[d] = true;
    }
    return false;
}

static uint32_t flip_some(const sheet_pass *p) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < 3 * p->mesh->triangles.count; i++)
        count += flip(p, &p->mesh->triangles.at[i / 3], (int)(i % 3));
    return count;
}

static void repeat(mesh *m, double edge, uint32_t change(const sheet_pass *)) {
    for (uint32_t pass = 0, count = 1; pass < MOST_PASSES && count > 0; pass++) {
        sheet_pass p = begin_pass(m, edge);
        count = change(&p);
        arena_free(&p.scratch);
        mesh_compact(m);
    }
}

/* To the middle of its triangles, and back onto the surface. */
static void smooth(mesh *m, const mesh_index *surface, double edge) {
    sheet_pass p = begin_pass(m, edge);
    for (uint32_t i = 0; i < 3 * m->points.count; i++) {
        uint32_t point = i % m->points.count;
        if (p.kinds[point] != INNER) continue;
        vec sum = all(0), normal = all(0);
        double area = 1e-300;
        FOR_EACH_AT(t, &p, point) {
            facet f = facet_at(m, *t);
            normal = add(normal, facet_area(&f));
            area += length(facet_area(&f));
            sum =
                add_scaled(sum, sub(facet_center(&f), m->points.at[point]), length(facet_area(&f)));
        }
        mesh_spot spot = nearest_on_mesh(
            surface, add_scaled(m->points.at[point], reject(sum, normalize(normal)), 1 / area),
            edge);
        if (spot.triangle != NO_INDEX && may_move(&p, point, NO_INDEX, spot.point, INFINITY))
            m->points.at[point] = spot.point;
    }
    arena_free(&p.scratch);
}

/* Without the triangles that have two corners at one place, or that repeat another's. */
static mesh welded_copy(arena *memory, const mesh *surface) {
    arena scratch = {0};
    const uint32_t *first = weld_points(&scratch, surface->points, WELDING);
    table seen = {0};
    mesh m = {0};
    for (uint32_t i = 0; i < surface->points.count; i++)
        PUSH(memory, m.points, surface->points.at[i]);
    for (const triangle *t = surface->triangles.at;
         t < surface->triangles.at + surface->triangles.count; t++) {
        uint32_t a = first[t->corner[0]], b = first[t->corner[1]], c = first[t->corner[2]],
                 *mark = table_slot(&scratch, &seen,
                                    scramble(a + 1) + scramble(b + 1) + scramble(c + 1));
        if (a != b && b != c && c != a && *mark == NO_INDEX)
            PUSH(memory, m.triangles, (triangle){{a, b, c}});
        *mark = 0;
    }
    arena_free(&scratch);
    mesh_compact(&m);
    return m;
}

/* Pieces with less area than a few triangles should have, and triangles with next to none. */
static void drop_scraps(mesh *m, double spacing) {
    arena scratch = {0};
    uint32_t *parents = NEW(&scratch, uint32_t, m->points.count);
    double *areas = NEW(&scratch, double, m->points.count);
    for (uint32_t i = 0; i < m->points.count; i++) parents[i] = i;
    for (uint32_t i = 0; i < 3 * m->triangles.count; i++)
        parents[root_of(parents, m->triangles.at[i / 3].corner[i % 3])] =
            root_of(parents, m->triangles.at[i / 3].corner[0]);
    for (int pass = 0; pass < 2; pass++)
        for (triangle *t = m->triangles.at; t < m->triangles.at + m->triangles.count; t++) {
            facet f = facet_of(m, *t);
            double *whole = &areas[root_of(parents, t->corner[0])],
                   own = length(facet_area(&f)) / (spacing * spacing / 2);
            if (pass == 0) *whole += own;
            else if (*whole < FEWEST_TRIANGLES || own < 1e-4) t->corner[0] = NO_INDEX;
        }
    arena_free(&scratch);
    mesh_compact(m);
}

mesh remesh_sheet(arena *memory, const mesh *surface, double spacing) {
    arena scratch = {0};
    mesh_index index = index_mesh(&scratch, surface);
    textured_mesh made = {welded_copy(memory, surface)};
    for (int round = 0; round < ROUNDS; round++) {
        subdivide(memory, &made, LONGEST * EDGE * spacing);
        repeat(&made.mesh, EDGE * spacing, collapse_some);
        repeat(&made.mesh, EDGE * spacing, flip_some);
        smooth(&made.mesh, &index, EDGE * spacing);
    }
    drop_scraps(&made.mesh, spacing);
    arena_free(&scratch);
    return made.mesh;
}
