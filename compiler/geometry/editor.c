#include "geometry/editor.h"

#define LEAST_AGREEMENT 0.2   /* cosine between a triangle's normals before and after a change */
#define POOR_QUALITY 0.35     /* below it, a change may not make the worst triangle worse */
#define SHARPEST_FOLD (-0.97) /* cosine between the normals of neighbours */

enum { LARGEST_PATCH = 40 };

/* Triangles as a change would leave them. */
typedef struct patch {
    uint32_t count, index[LARGEST_PATCH];
    triangle after[LARGEST_PATCH];
    uint32_t moved; /* a point, and where it goes */
    vec place;
} patch;

static const triangle removed = {{NO_INDEX, NO_INDEX, NO_INDEX}};

static bool is_removed(triangle t) {
    return t.corner[0] == NO_INDEX;
}

static void link_corner(editor *e, uint32_t corner, uint32_t point) {
    e->next_corner[corner] = e->first_corner[point];
    e->first_corner[point] = corner;
}

static void unlink_corner(editor *e, uint32_t corner, uint32_t point) {
    uint32_t *link = &e->first_corner[point];
    while (*link != corner) link = &e->next_corner[*link];
    *link = e->next_corner[corner];
}

editor editor_open(arena *memory, mesh *m) {
    editor e = {.mesh = m,
                .first_corner = NEW(memory, uint32_t, m->points.count),
                .next_corner = NEW(memory, uint32_t, 3 * (size_t)m->triangles.count),
                .point_count = m->points.count};
    for (uint32_t i = 0; i < m->points.count; i++) e.first_corner[i] = NO_INDEX;
    for (uint32_t i = 0; i < 3 * m->triangles.count; i++) link_corner(&e, i, point_after(&e, i, 0));
    return e;
}

void editor_close(editor *e) {
    arena_free(&e->guard_memory);
    mesh_compact(e->mesh);
}

void editor_guard(editor *e) {
    arena_free(&e->guard_memory);
    uint32_t total = e->mesh->triangles.count, count = 0;
    box *boxes = NEW(&e->guard_memory, box, total);
    e->guarded = NEW(&e->guard_memory, uint32_t, total);
    e->guard_item = NEW(&e->guard_memory, uint32_t, total);
    e->nearby = (index_list){0};
    for (uint32_t i = 0; i < total; i++) {
        if (is_removed(e->mesh->triangles.at[i])) continue;
        facet f = facet_at(e->mesh, i);
        boxes[count] = facet_bounds(&f);
        e->guarded[count] = i;
        e->guard_item[i] = count++;
    }
    e->guard = bvh_build(&e->guard_memory, boxes, count);
}

static bool has_point(triangle t, uint32_t point) {
    return t.corner[0] == point || t.corner[1] == point || t.corner[2] == point;
}

static bool any_edge_pierces(const mesh *m, triangle edges, triangle t) {
    facet f = facet_of(m, t);
    for (int i = 0; i < 3; i++) {
        uint32_t from = edges.corner[i], to = edges.corner[(i + 1) % 3];
        if (has_point(t, from) || has_point(t, to)) continue;
        if (facet_is_pierced(&f, m->points.at[from], m->points.at[to])) return true;
    }
    return false;
}

static bool clash(const mesh *m, triangle a, triangle b) {
    int shared = has_point(a, b.corner[0]) + has_point(a, b.corner[1]) + has_point(a, b.corner[2]);
    if (shared < 2) return any_edge_pierces(m, a, b) || any_edge_pierces(m, b, a);
    facet fa = facet_of(m, a), fb = facet_of(m, b);
    return dot(normalize(facet_area(&fa)), normalize(facet_area(&fb))) < SHARPEST_FOLD;
}

/* The patch's point has moved, but its triangles have not changed yet. */
static bool would_cross(editor *e, const patch *p) {
    box boxes[LARGEST_PATCH], bounds = empty_box();
    for (uint32_t i = 0; i < p->count; i++) {
        boxes[i] = empty_box();
        if (is_removed(p->after[i])) continue;
        facet f = facet_of(e->mesh, p->after[i]);
        bounds = box_union(bounds, boxes[i] = facet_bounds(&f));
    }
    e->nearby.count = 0;
    bvh_collect(&e->guard, &bounds, &e->guard_memory, &e->nearby);
    for (uint32_t n = 0; n < e->nearby.count; n++) {
        uint32_t index = e->guarded[e->nearby.at[n]], own = 0;
        triangle other = e->mesh->triangles.at[index];
        if (is_removed(other)) continue;
        while (own < p->count && p->index[own] != index) own++;
        if (own < p->count && is_removed(other = p->after[own])) continue;
        facet f = facet_of(e->mesh, other);
        box reach = facet_bounds(&f);
        if (!boxes_overlap(&reach, &bounds)) continue;
        for (uint32_t i = 0; i < own; i++)
            if (boxes_overlap(&boxes[i], &reach) && clash(e->mesh, p->after[i], other)) return true;
    }
    return false;
}

static void commit(editor *e, const patch *p) {
    for (uint32_t i = 0; i < p->count; i++) {
        triangle *t = &e->mesh->triangles.at[p->index[i]];
        for (uint32_t k = 0; k < 3; k++) {
            if (t->corner[k] == p->after[i].corner[k]) continue;
            unlink_corner(e, 3 * p->index[i] + k, t->corner[k]);
            if (!is_removed(p->after[i]))
                link_corner(e, 3 * p->index[i] + k, p->after[i].corner[k]);
        }
        *t = p->after[i];
        if (!e->guarded || is_removed(*t)) continue;
        facet f = facet_of(e->mesh, *t);
        bvh_grow(&e->guard, e->guard_item[p->index[i]], facet_bounds(&f));
    }
}

static bool try_patch(editor *e, const patch *p) {
    vec normals[LARGEST_PATCH], *moved = &e->mesh->points.at[p->moved], before = *moved;
    double least_quality = POOR_QUALITY;
    for (uint32_t i = 0; i < p->count; i++) {
        facet f = facet_at(e->mesh, p->index[i]);
        normals[i] = facet_area(&f);
        least_quality = lesser(least_quality, facet_quality(&f));
    }
    *moved = p->place;
    bool is_sound = true;
    for (uint32_t i = 0; i < p->count && is_sound; i++) {
        if (is_removed(p->after[i])) continue;
        facet f = facet_of(e->mesh, p->after[i]);
        vec area = facet_area(&f);
        is_sound =
            facet_quality(&f) >= least_quality &&
            dot(area, normals[i]) > LEAST_AGREEMENT * sqrt(square(area) * square(normals[i]));
    }
    is_sound = is_sound && !(e->guarded && would_cross(e, p));
    if (is_sound) commit(e, p);
    else *moved = before;
    return is_sound;
}

static bool add_to_patch(patch *p, uint32_t index, triangle after) {
    if (p->count == LARGEST_PATCH) return false;
    p->index[p->count] = index;
    p->after[p->count++] = after;
    return true;
}

/* The corner at `from` whose edge leads to `to`, or NO_INDEX. */
static uint32_t find_edge(const editor *e, uint32_t from, uint32_t to) {
    FOR_EACH_CORNER(corner, e, from)
        if (point_after(e, corner, 1) == to) return corner;
    return NO_INDEX;
}

bool editor_collapse(editor *e, uint32_t kept, uint32_t gone, vec place) {
    patch p;
    p.count = 0;
    p.moved = kept;
    p.place = place;
    int shared_neighbours = 0;
    FOR_EACH_CORNER(corner, e, gone) {
        triangle t = e->mesh->triangles.at[corner / 3];
        bool is_on_edge = has_point(t, kept);
        t.corner[corner % 3] = kept;
        shared_neighbours += find_edge(e, kept, point_after(e, corner, 1)) != NO_INDEX;
        if (!add_to_patch(&p, corner / 3, is_on_edge ? removed : t)) return false;
    }
    FOR_EACH_CORNER(corner, e, kept) {
        triangle t = e->mesh->triangles.at[corner / 3];
        if (!has_point(t, gone) && !add_to_patch(&p, corner / 3, t)) return false;
    }
    /* Otherwise it would pinch a neck shut, or flatten a last tetrahedron. */
    if (shared_neighbours != 2 || p.count <= 4 || !try_patch(e, &p)) return false;
    e->point_count--;
    return true;
}

bool editor_flip(editor *e, uint32_t corner, double leeway) {
    uint32_t a = point_after(e, corner, 0), b = point_after(e, corner, 1),
             twin = find_edge(e, b, a);
    uint32_t c = point_after(e, corner, 2), d = point_after(e, twin, 2);
    const triangle after[2] = {{{c, a, d}}, {{d, b, c}}};
    const facet old[2] = {facet_at(e->mesh, corner / 3), facet_at(e->mesh, twin / 3)};
    const facet new[2] = {facet_of(e->mesh, after[0]), facet_of(e->mesh, after[1])};
    if (lesser(facet_quality(&new[0]), facet_quality(&new[1])) <=
        lesser(facet_quality(&old[0]), facet_quality(&old[1])) * 1.01)
        return false;
    const vec *at = e->mesh->points.at;
    vec from_edge_to_edge = normalize(cross(sub(at[b], at[a]), sub(at[d], at[c])));
    if (fabs(dot(sub(at[c], at[a]), from_edge_to_edge)) > leeway * distance(at[c], at[d]))
        return false;
    patch p = {2, {corner / 3, twin / 3}, {after[0], after[1]}, a, at[a]};
    return find_edge(e, c, d) == NO_INDEX && try_patch(e, &p);
}

bool editor_move(editor *e, uint32_t point, vec place) {
    patch p = {.moved = point, .place = place};
    FOR_EACH_CORNER(corner, e, point)
        if (!add_to_patch(&p, corner / 3, e->mesh->triangles.at[corner / 3])) return false;
    return try_patch(e, &p);
}
