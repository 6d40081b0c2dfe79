/* Fills the outline of a cut with Delaunay triangles, by wrapping: each open edge takes the point
 * that it sees at the widest angle. That needs no loops or holes to be found, and ends whatever the
 * rim is like. */
#include "topology/cut.h"

enum { MOST_ROWS = 256 };

static double orientation(const kn_cap_point *a, const kn_cap_point *b, const kn_cap_point *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static bool is_inside(const kn_cap *cap, const kn_cap_point *p) {
    int winding = 0;
    for (const kn_rim_edge *e = cap->rim; e < cap->rim + cap->rim_count; e++) {
        const kn_cap_point *a = &cap->points[e->from], *b = &cap->points[e->to];
        if ((a->y > p->y) != (b->y > p->y) && (orientation(a, b, p) > 0) == (b->y > p->y))
            winding += b->y > p->y ? 1 : -1;
    }
    return winding > 0;
}

static bool is_near_rim(const kn_cap *cap, const kn_cap_point *p, double reach) {
    for (const kn_rim_edge *e = cap->rim; e < cap->rim + cap->rim_count; e++) {
        const kn_cap_point *a = &cap->points[e->from], *b = &cap->points[e->to];
        double x = b->x - a->x, y = b->y - a->y,
               t = ((p->x - a->x) * x + (p->y - a->y) * y) / (x * x + y * y);
        t = t > 1 ? 1 : t > 0 ? t : 0;
        x = a->x + t * x - p->x;
        y = a->y + t * y - p->y;
        if (x * x + y * y < reach * reach) return true;
    }
    return false;
}

bool kn_scatter_in_cap(kn_cap *cap, double spacing) {
    kn_box box = {{1e30f, 1e30f, 0}, {-1e30f, -1e30f, 0}};
    for (const kn_cap_point *p = cap->points; p < cap->points + cap->point_count; p++)
        box = kn_box_union(box,
                           (kn_box){{(float)p->x, (float)p->y, 0}, {(float)p->x, (float)p->y, 0}});
    for (int row = 0; row < MOST_ROWS && box.low.y + 0.866 * spacing * row < box.high.y; row++)
        for (int column = 0; column < MOST_ROWS && box.low.x + spacing * column < box.high.x;
             column++) {
            kn_cap_point p = {box.low.x + spacing * (column + row % 2 / 2.0),
                              box.low.y + 0.866 * spacing * row, .vertex = KN_NONE};
            if (!is_inside(cap, &p) || is_near_rim(cap, &p, spacing / 2)) continue;
            if (cap->point_count == cap->capacity) return false;
            cap->points[cap->point_count++] = p;
        }
    return true;
}

typedef struct wrapper {
    kn_cap *cap;
    uint32_t front_count;
} wrapper;

static bool crosses_front(const wrapper *w, uint32_t from, uint32_t to) {
    const kn_cap_point *p = w->cap->points;
    for (const kn_rim_edge *e = w->cap->front; e < w->cap->front + w->front_count; e++)
        if (orientation(&p[from], &p[to], &p[e->from]) * orientation(&p[from], &p[to], &p[e->to]) <
                0 &&
            orientation(&p[e->from], &p[e->to], &p[from]) *
                    orientation(&p[e->from], &p[e->to], &p[to]) <
                0)
            return true;
    return false;
}

/* In order of the angle's cotangent, and then of index. KN_NONE if none will do. */
static uint32_t find_apex(const wrapper *w, kn_rim_edge edge) {
    const kn_cap_point *p = w->cap->points, *a = &p[edge.from], *b = &p[edge.to];
    double last = -1e300;
    for (uint32_t tries = 0, last_index = 0; tries < MOST_ROWS; tries++) {
        double least = 1e300;
        uint32_t apex = KN_NONE;
        for (uint32_t i = 0; i < w->cap->point_count; i++) {
            double rotation = orientation(a, b, &p[i]),
                   along = (a->x - p[i].x) * (b->x - p[i].x) + (a->y - p[i].y) * (b->y - p[i].y);
            if (!(rotation > 0 && along / rotation < least) || along / rotation < last ||
                (along / rotation == last && i <= last_index))
                continue;
            least = along / rotation;
            apex = i;
        }
        if (apex == KN_NONE) break;
        if (!crosses_front(w, edge.from, apex) && !crosses_front(w, edge.to, apex) &&
            is_inside(w->cap, &(kn_cap_point){(a->x + b->x + p[apex].x) / 3,
                                              (a->y + b->y + p[apex].y) / 3}))
            return apex;
        last = least;
        last_index = apex;
    }
    return KN_NONE;
}

/* A triangle's edge closes the same edge of the front, or opens its reverse. */
static void add_edge(wrapper *w, uint32_t from, uint32_t to) {
    kn_rim_edge *front = w->cap->front;
    for (uint32_t i = w->front_count; i-- > 0;)
        if (front[i].from == from && front[i].to == to) {
            front[i] = front[--w->front_count];
            return;
        }
    if (w->front_count < 2 * w->cap->capacity) front[w->front_count++] = (kn_rim_edge){to, from};
}

uint32_t kn_fill_cap(kn_cap *cap, kn_triangle *triangles, uint32_t capacity) {
    wrapper w = {cap, cap->rim_count};
    uint32_t count = 0;
    memcpy(cap->front, cap->rim, cap->rim_count * sizeof *cap->rim);
    while (w.front_count > 0 && count < 3 * cap->point_count) {
        kn_rim_edge edge = cap->front[--w.front_count];
        uint32_t apex = find_apex(&w, edge);
        if (apex == KN_NONE) continue;
        if (count == capacity) return KN_NONE;
        triangles[count++] = (kn_triangle){{edge.from, edge.to, apex}};
        add_edge(&w, edge.to, apex);
        add_edge(&w, apex, edge.from);
    }
    return count;
}
