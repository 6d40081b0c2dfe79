/* An edge whose ends lie on different faces is split where their planes meet, after Attene,
 * Falcidieno, Rossignac and Spagnuolo, "Edge-Sharpener". That needs a point on every face, so an
 * edge that passes over a face narrower than a cell is first split on that face. */
#include "geometry/sharpen.h"

#include "base/table.h"

#define FLAT 0.99    /* cosine: a point whose neighbours' normals agree so is near no crease */
#define CREASE 0.9   /* cosine: normals further apart may be of different faces */
#define REACH 3      /* cells that a new point may lie from its edge */
#define SHALLOW 0.05 /* cells: an edge that keeps so near the surface hides no face */

enum {
    MOST_PASSES = 4, /* each can find one more face between two that are known */
    STEPS = 8,       /* to a cell, in the search for the surface */
    HALVINGS = 8
};

typedef struct sharpener {
    arena scratch, *memory;
    const solid *solid;
    double cell;
    mesh *mesh;
    const vec *rough; /* the normals of the mesh */
    vec *normals;     /* zero away from creases */
    table splits;     /* from an edge to its new point */
    bool seeks_faces; /* and not yet creases */
} sharpener;

static void find_normals(sharpener *s) {
    mesh *m = s->mesh;
    const vec *rough = s->rough = mesh_normals(&s->scratch, m);
    s->normals = NEW(&s->scratch, vec, m->points.count);
    for (uint32_t i = 0; i < 3 * m->triangles.count; i++) {
        const uint32_t *corner = m->triangles.at[i / 3].corner, a = corner[i % 3];
        if (dot(rough[a], rough[corner[(i + 1) % 3]]) > FLAT || square(s->normals[a]) > 0) continue;
        m->points.at[a] = solid_settle(s->solid, m->points.at[a], s->cell);
        s->normals[a] = solid_normal(s->solid, m->points.at[a], s->cell);
    }
}

/* Where the planes of some points meet, if the surface is there. On a smooth curve it is not: their
 * intersection lies as far outside as their middle lies inside. */
static bool find_intersection(const sharpener *s, const uint32_t *points, int count, vec *found) {
    mat planes = diagonal(all(1e-6));
    vec middle = all(0), offsets = all(0);
    for (int i = 0; i < count; i++)
        middle = add_scaled(middle, s->mesh->points.at[points[i]], 1.0 / count);
    for (int i = 0; i < count; i++) {
        vec n = s->normals[points[i]];
        add_outer(&planes, n, n);
        offsets = add_scaled(offsets, n, dot(n, sub(s->mesh->points.at[points[i]], middle)));
    }
    mat inverse = inverse_transposed(&planes);
    *found = add(middle, apply(&inverse, offsets));
    return distance(*found, middle) < REACH * s->cell &&
           fabs(solid_distance(s->solid, *found)) <=
               0.3 * fabs(solid_distance(s->solid, middle)) + 1e-3 * s->cell;
}

/* Where the surface is met from the middle of an edge, straight out from the edge or in. */
static bool find_face(const sharpener *s, const uint32_t ends[2], vec *found) {
    vec a = s->mesh->points.at[ends[0]], b = s->mesh->points.at[ends[1]], near = mix(a, b, 0.5);
    /* The two sides of a wall say nothing of where its rim is, but the mesh's own normals do. */
    vec through = normalize(sub(s->normals[ends[0]], s->normals[ends[1]]));
    vec out = normalize(reject(add(s->rough[ends[0]], s->rough[ends[1]]), through));
    double depth = solid_distance(s->solid, near);
    if (fabs(depth) < SHALLOW * s->cell) return false;
    vec step = scale(out, (depth < 0 ? 1 : -1) * s->cell / STEPS);
    for (int i = 0; solid_distance(s->solid, add(near, step)) * depth > 0; i++) {
        if (i == REACH * STEPS) return false;
        near = add(near, step);
    }
    for (int i = 0; i < HALVINGS; i++) {
        step = scale(step, 0.5);
        if (solid_distance(s->solid, add(near, step)) * depth > 0) near = add(near, step);
    }
    *found = near;
    return true;
}

static uint32_t add_split(sharpener *s, const uint32_t *points, int count) {
    vec place;
    bool is_crease = find_intersection(s, points, count, &place);
    if (s->seeks_faces ? is_crease || count > 2 || !find_face(s, points, &place) : !is_crease)
        return NO_INDEX;
    PUSH(s->memory, s->mesh->points, place);
    return s->mesh->points.count - 1;
}

static uint32_t split_of(sharpener *s, uint32_t a, uint32_t b) {
    if (square(s->normals[a]) == 0 || square(s->normals[b]) == 0 ||
        dot(s->normals[a], s->normals[b]) > CREASE)
        return NO_INDEX;
    uint32_t *split =
        table_slot(&s->scratch, &s->splits, (uint64_t)(a < b ? a : b) << 32 | (a < b ? b : a));
    if (*split == NO_INDEX) *split = add_split(s, (uint32_t[]){a < b ? a : b, a < b ? b : a}, 2);
    return *split;
}

static void split_triangle(sharpener *s, uint32_t index) {
    triangle t = s->mesh->triangles.at[index];
    uint32_t split[3], rim[6], rim_count = 0, split_count = 0;
    for (int k = 0; k < 3; k++) {
        rim[rim_count++] = t.corner[k];
        split[k] = split_of(s, t.corner[k], t.corner[(k + 1) % 3]);
        if (split[k] != NO_INDEX) rim[rim_count++] = split[k];
        split_count += split[k] != NO_INDEX;
    }
    if (split_count == 0) return;
    s->mesh->triangles.at[index].corner[0] = NO_INDEX;
    /* A fan from a corner of the solid, or else from a new point, has its edges along creases. */
    uint32_t hub = split_count == 3 ? add_split(s, t.corner, 3) : NO_INDEX;
    for (int k = 0; k < 3 && hub == NO_INDEX; k++) hub = split[k];
    for (uint32_t i = 0; i < rim_count; i++)
        if (rim[i] != hub && rim[(i + 1) % rim_count] != hub)
            PUSH(s->memory, s->mesh->triangles,
                 (triangle){{hub, rim[i], rim[(i + 1) % rim_count]}});
}

/* True if any edge was split. */
static bool split_edges(sharpener s) {
    uint32_t count = s.mesh->triangles.count;
    find_normals(&s);
    for (uint32_t i = 0; i < count; i++) split_triangle(&s, i);
    bool has_split = s.mesh->triangles.count > count;
    mesh_compact(s.mesh);
    arena_free(&s.scratch);
    return has_split;
}

void find_narrow_faces(arena *memory, const solid *filled, double cell, mesh *m) {
    sharpener s = {.memory = memory, .solid = filled, .cell = cell, .mesh = m, .seeks_faces = true};
    for (int pass = 0; pass < MOST_PASSES && split_edges(s); pass++) continue;
}

void sharpen(arena *memory, const solid *filled, double cell, mesh *m) {
    split_edges((sharpener){.memory = memory, .solid = filled, .cell = cell, .mesh = m});
}
