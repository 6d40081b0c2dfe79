/* Convex hulls, by the Quickhull of Barber, Dobkin and Huhdanpaa.
 *
 * Points are first moved onto a lattice that has a million steps across them. Which side of a face
 * one is on is then exact in 64 bits, so points in a plane or on a line need no tolerance and can
 * never leave a hole. The lattice's step is a power of two, so its points are floats. */
#include "base/error.h"
#include "contact/level/geometry.h"

#define LATTICE 0x1p20f /* steps: three products of three such lengths fit an int64_t */
#define THINNEST 8      /* steps: points of one plane may be rounded nearly this far apart */

typedef struct hull_point {
    int32_t at[3];
    uint32_t next; /* that is outside the same face */
    uint32_t face; /* the newest whose first corner it is */
} hull_point;

typedef struct hull_face {
    uint32_t corners[3], beyond[3]; /* the second across the edge that starts at each corner */
    uint32_t outside;               /* a chain of points; for a free face, the next free one */
    bool is_live, is_queued;
} hull_face;

/* Between a face that the new point sees, and one that it does not. */
typedef struct horizon_edge {
    uint32_t from, to, beyond;
} horizon_edge;

typedef struct quickhull {
    hull_point *points;
    hull_face *faces;
    horizon_edge *horizon;
    uint32_t *fresh; /* faces: those that have just gone, and then those that replace them */
    uint32_t *queue; /* a ring of faces that may have points outside */
    uint32_t point_count, face_count, first_free, capacity, queue_first, queue_count;
} quickhull;

typedef struct exact_plane {
    const int32_t *origin;
    int64_t normal[3];
} exact_plane;

static exact_plane plane_through(const quickhull *h, const uint32_t corners[3]) {
    const int32_t *a = h->points[corners[0]].at, *b = h->points[corners[1]].at,
                  *c = h->points[corners[2]].at;
    exact_plane p = {a};
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        p.normal[i] =
            (int64_t)(b[j] - a[j]) * (c[k] - a[k]) - (int64_t)(b[k] - a[k]) * (c[j] - a[j]);
    return p;
}

/* Times the length of the normal. */
static int64_t height_over(const exact_plane *p, const hull_point *point) {
    int64_t height = 0;
    for (int i = 0; i < 3; i++) height += p->normal[i] * (point->at[i] - p->origin[i]);
    return height;
}

static double square_of(const int64_t v[3]) {
    double x = (double)v[0], y = (double)v[1], z = (double)v[2];
    return x * x + y * y + z * z;
}

/* ---- The first tet ---- */

/* The square of the length, area or volume that corners 0 to `last` span, times a constant. */
static double span_of(const quickhull *h, const uint32_t corners[4], int last) {
    const int32_t *a = h->points[corners[0]].at, *b = h->points[corners[1]].at;
    if (last == 1) return square_of((const int64_t[]){b[0] - a[0], b[1] - a[1], b[2] - a[2]});
    exact_plane base = plane_through(h, corners);
    return square_of(last == 2 ? base.normal
                               : (const int64_t[3]){height_over(&base, &h->points[corners[3]])});
}

static double move_to_farthest(const quickhull *h, uint32_t corners[4], int last) {
    double most = 0;
    uint32_t best = 0;
    for (corners[last] = 0; corners[last] < h->point_count; corners[last]++) {
        double span = span_of(h, corners, last);
        if (span <= most) continue;
        most = span;
        best = corners[last];
    }
    corners[last] = best;
    return most;
}

/* Its last corner is behind the other three. False if the points are flat. */
static bool find_first_tet(const quickhull *h, uint32_t corners[4]) {
    move_to_farthest(h, corners, 1);
    corners[0] = corners[1];
    move_to_farthest(h, corners, 1);
    double area = move_to_farthest(h, corners, 2), volume = move_to_farthest(h, corners, 3);
    exact_plane base = plane_through(h, corners);
    if (height_over(&base, &h->points[corners[3]]) > 0)
        memcpy(corners, (const uint32_t[]){corners[1], corners[0]}, 2 * sizeof *corners);
    return volume > THINNEST * THINNEST * area;
}

/* ---- Growing it ---- */

/* Moves those of a chain of points that are outside a face to it, and gives the rest. */
static uint32_t claim_points(quickhull *h, uint32_t index, uint32_t chain) {
    hull_face *face = &h->faces[index];
    exact_plane plane = plane_through(h, face->corners);
    for (uint32_t *link = &chain; *link != KN_NONE;) {
        uint32_t point = *link;
        if (height_over(&plane, &h->points[point]) <= 0) {
            link = &h->points[point].next;
            continue;
        }
        *link = h->points[point].next;
        h->points[point].next = face->outside;
        face->outside = point;
    }
    if (face->outside != KN_NONE && !face->is_queued) {
        face->is_queued = true;
        h->queue[(h->queue_first + h->queue_count++) % h->capacity] = index;
    }
    return chain;
}

/* Closes the horizon with a fan of faces, which share out a chain of points. */
static void add_fan(quickhull *h, uint32_t apex, uint32_t edges, uint32_t chain) {
    for (uint32_t i = 0; i < edges; i++) {
        const horizon_edge *e = &h->horizon[i];
        uint32_t index = h->first_free == KN_NONE ? h->face_count++ : h->first_free;
        hull_face *face = &h->faces[index], *beyond = &h->faces[e->beyond];
        if (index == h->first_free) h->first_free = face->outside;
        *face = (hull_face){{e->from, e->to, apex}, {e->beyond}, KN_NONE, true, face->is_queued};
        for (int k = 0; k < 3; k++)
            if (beyond->corners[k] == e->to) beyond->beyond[k] = index;
        h->fresh[i] = h->points[e->from].face = index;
    }
    for (const uint32_t *index = h->fresh; index < h->fresh + edges; index++) {
        hull_face *face = &h->faces[*index];
        face->beyond[1] = h->points[face->corners[1]].face;
        h->faces[face->beyond[1]].beyond[2] = *index;
        chain = claim_points(h, *index, chain);
    }
}

/* Frees a face, and puts its points in front of a chain. */
static uint32_t free_face(quickhull *h, uint32_t index, uint32_t chain) {
    hull_face *face = &h->faces[index];
    while (face->outside != KN_NONE) {
        uint32_t point = face->outside;
        face->outside = h->points[point].next;
        h->points[point].next = chain;
        chain = point;
    }
    face->outside = h->first_free;
    h->first_free = index;
    return chain;
}

/* Replaces all faces that the point sees, of which `seen` is one. */
static void add_point(quickhull *h, uint32_t apex, uint32_t seen) {
    uint32_t gone = 1, edges = 0, chain = KN_NONE;
    h->fresh[0] = seen;
    h->faces[seen].is_live = false;
    for (uint32_t i = 0; i < gone; i++) {
        const hull_face *face = &h->faces[h->fresh[i]];
        for (int k = 0; k < 3; k++) {
            hull_face *beyond = &h->faces[face->beyond[k]];
            if (!beyond->is_live) continue;
            exact_plane plane = plane_through(h, beyond->corners);
            beyond->is_live = height_over(&plane, &h->points[apex]) <= 0;
            if (!beyond->is_live) h->fresh[gone++] = face->beyond[k];
            else
                h->horizon[edges++] =
                    (horizon_edge){face->corners[k], face->corners[(k + 1) % 3], face->beyond[k]};
        }
        chain = free_face(h, h->fresh[i], chain);
    }
    add_fan(h, apex, edges, chain);
}

static uint32_t farthest_outside(const quickhull *h, const hull_face *face) {
    exact_plane plane = plane_through(h, face->corners);
    uint32_t best = face->outside;
    for (uint32_t point = best; point != KN_NONE; point = h->points[point].next)
        if (height_over(&plane, &h->points[point]) > height_over(&plane, &h->points[best]))
            best = point;
    return best;
}

static void grow_hull(quickhull *h, const uint32_t tet[4]) {
    for (uint32_t i = 0; i < h->point_count; i++)
        h->points[i].next = i + 1 < h->point_count ? i + 1 : KN_NONE;
    h->faces[h->face_count++] = (hull_face){{tet[0], tet[1], tet[2]}, {0}, KN_NONE, true};
    for (int k = 0; k < 3; k++) h->horizon[k] = (horizon_edge){tet[(k + 1) % 3], tet[k], 0};
    add_fan(h, tet[3], 3, claim_points(h, 0, 0));
    while (h->queue_count) {
        uint32_t index = h->queue[h->queue_first];
        hull_face *face = &h->faces[index];
        h->queue_first = (h->queue_first + 1) % h->capacity;
        h->queue_count--;
        face->is_queued = false;
        if (face->is_live && face->outside != KN_NONE)
            add_point(h, farthest_outside(h, face), index);
    }
}

/* ---- From the host's points to a draft ---- */

static quickhull lay_out_quickhull(kn_arena *from, uint32_t points) {
    quickhull h = {.point_count = points, .first_free = KN_NONE, .capacity = 2 * points};
    h.points = kn_arena_take(from, points, sizeof *h.points);
    h.faces = kn_arena_take(from, h.capacity, sizeof *h.faces);
    h.horizon = kn_arena_take(from, points, sizeof *h.horizon);
    h.fresh = kn_arena_take(from, h.capacity, sizeof *h.fresh);
    h.queue = kn_arena_take(from, h.capacity, sizeof *h.queue);
    return h;
}

static void snap_to_lattice(const kn_level_draft *d, hull_point *points) {
    kn_box box = kn_box_of_points(d->points, d->point_count);
    kn_vec size = kn_sub(box.high, box.low);
    float step = kn_grain_of(d);
    while (step * LATTICE < kn_max(kn_max(size.x, size.y), size.z)) step *= 2;
    for (uint32_t i = 0; i < d->point_count; i++) {
        float place[3];
        for (int k = 0; k < 3; k++) {
            double steps = (double)kn_part(kn_xyz(d->points[i]), k) / step;
            points[i].at[k] = (int32_t)(steps + (steps < 0 ? -0.5 : 0.5));
            place[k] = step * (float)points[i].at[k];
        }
        d->points[i] = kn_quad_of(kn_vec_of(place), 0);
    }
}

static bool wrap_points(kn_level_draft *d, quickhull *h, kn_error *error) {
    uint32_t tet[4] = {0};
    snap_to_lattice(d, h->points);
    if (!find_first_tet(h, tet))
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "the hull's points lie in one plane; add a flat thing as a mesh");
    grow_hull(h, tet);
    d->triangle_count = 0;
    for (const hull_face *face = h->faces; face < h->faces + h->face_count; face++)
        if (face->is_live)
            memcpy(d->triangles[d->triangle_count++].corners, face->corners, sizeof face->corners);
    kn_drop_unused_points(d, h->queue);
    kn_order_triangles(d);
    return true;
}

bool kn_draft_hull(kn_level_draft *d, const kn_hull_def *hull, kn_error *error) {
    kn_hull_def own = kn_default_hull_def(NULL, 0);
    if (!kn_read_sized(&own, sizeof own, hull, KN_SIZE_THROUGH(kn_hull_def, point_count)) ||
        own.point_count < 4 || own.point_count > KN_MAX_HULL_POINTS)
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "a hull needs a def from kn_default_hull_def, with 4 to %u points",
                       (uint64_t)KN_MAX_HULL_POINTS);
    d->shape = KN_SHAPE_HULL;
    if (!kn_open_draft(d, own.point_count, 2 * own.point_count, error) ||
        !kn_read_draft_points(d, own.points, own.stride, error))
        return false;
    kn_arena from = {0};
    lay_out_quickhull(&from, own.point_count);
    from = (kn_arena){kn_allocate_for_draft(d, from.used, error)};
    if (!from.memory) return false;
    quickhull h = lay_out_quickhull(&from, own.point_count);
    bool is_wrapped = wrap_points(d, &h, error);
    kn_release(d->allocator, from.memory, from.used);
    return is_wrapped;
}
