#include "geometry/chain.h"

#define LARGEST_ANGLE 0.05 /* rad between links of a curve: shading shows no facets below it */

enum { MOST_LINKS_IN_A_SPAN = 32, LINKS_FOR_A_RADIUS = 8, LINKS_IN_A_LEAF = 2 };

/* The slope at b of the centripetal Catmull-Rom curve, which neither loops nor cusps. */
static vec slope_at(vec a, vec b, vec c) {
    double before = sqrt(distance(a, b)) + 1e-30, after = sqrt(distance(b, c)) + 1e-30;
    return mix(scale(sub(b, a), 1 / before), scale(sub(c, b), 1 / after),
               before / (before + after));
}

static vec hermite(vec from, vec leaving, vec to, vec arriving, double t) {
    vec bend = sub(scale(leaving, 1 - t), scale(arriving, t));
    return add_scaled(mix(from, to, t * t * (3 - 2 * t)), bend, t * (1 - t));
}

static double angle_between(vec a, vec b) {
    return atan2(length(cross(a, b)), dot(a, b));
}

typedef struct route {
    const vec *points; /* with one more before the first and after the last, to steer the ends */
    uint32_t count;
    const double *radii;
    uint32_t radius_count;
    bool is_curved;
} route;

/* `share` runs from 0 to 1 over the whole route. */
static double radius_at(const route *r, double share) {
    if (r->radius_count == 1) return r->radii[0];
    uint32_t last = r->radius_count - 1, i = (uint32_t)lesser(share * last, last - 1);
    double t = share * last - i, from = r->radii[i], to = r->radii[i + 1];
    if (!r->is_curved) return from + t * (to - from);
    double leaving = i > 0 ? (to - r->radii[i - 1]) / 2 : to - from;
    double arriving = i + 1 < last ? (r->radii[i + 2] - from) / 2 : to - from;
    return greater(hermite(all(from), all(leaving), all(to), all(arriving), t).x, 0);
}

static void add_span(arena *memory, chain *c, const route *r, uint32_t span) {
    const vec *p = r->points + span;
    vec chord = sub(p[2], p[1]), leaving = chord, arriving = chord;
    if (r->is_curved) {
        leaving = scale(slope_at(p[0], p[1], p[2]), sqrt(length(chord)));
        arriving = scale(slope_at(p[1], p[2], p[3]), sqrt(length(chord)));
    }
    double angle = angle_between(leaving, chord) + angle_between(chord, arriving);
    double for_radii = (double)LINKS_FOR_A_RADIUS * (r->radius_count - 1) / (r->count - 1);
    int links =
        (int)ceil(greater(clamp(angle / LARGEST_ANGLE, 1, MOST_LINKS_IN_A_SPAN), for_radii));
    for (int i = span > 0; i <= links; i++) {
        double t = (double)i / links;
        vec center = i < links ? hermite(p[1], leaving, p[2], arriving, t) : p[2];
        PUSH(memory, c->beads, (bead){center, radius_at(r, (span + t) / (r->count - 1))});
    }
}

/* A node of the tree, with the beads that it covers. */
typedef struct run {
    uint32_t node, first, last;
} run;

static bool is_leaf(run r) {
    return r.last - r.first <= LINKS_IN_A_LEAF;
}

static run half_of(run r, int second) {
    uint32_t middle = (r.first + r.last) / 2;
    return second ? (run){2 * r.node + 1, middle, r.last} : (run){2 * r.node, r.first, middle};
}

static run whole(const chain *c) {
    return (run){1, 0, c->beads.count - 1};
}

/* A capsule round the chord of a run. */
typedef struct sleeve {
    vec from, chord;
    double inverse_square, radius;
} sleeve;

static inline double sleeve_distance(const sleeve *s, vec point) {
    vec offset = sub(point, s->from);
    double t = clamp(dot(offset, s->chord) * s->inverse_square, 0, 1);
    return length(add_scaled(offset, s->chord, -t)) - s->radius;
}

static void bound(chain *c, run r) {
    vec from = c->beads.at[r.first].center, chord = sub(c->beads.at[r.last].center, from);
    sleeve bare = {from, chord, 1 / greater(square(chord), 1e-300), 0}, *s = &c->sleeves[r.node];
    *s = bare;
    for (const bead *b = c->beads.at + r.first; b <= c->beads.at + r.last; b++)
        s->radius = greater(s->radius, sleeve_distance(&bare, b->center) + b->radius);
    for (int i = 0; i < 2 && !is_leaf(r); i++) bound(c, half_of(r, i));
}

static chain follow(arena *memory, const route *r) {
    chain c = {.is_curved = r->is_curved};
    for (uint32_t span = 0; span + 1 < r->count; span++) add_span(memory, &c, r, span);
    c.sleeves = NEW(memory, sleeve, 2 * (size_t)c.beads.count);
    bound(&c, whole(&c));
    return c;
}

/* A copy, with room for one point before it and two after. */
static vec *with_margins(arena *memory, vec_list points) {
    vec *copy = NEW(memory, vec, (size_t)points.count + 3);
    for (uint32_t i = 0; i < points.count; i++) copy[i + 1] = points.at[i];
    return copy;
}

chain chain_for_tube(arena *memory, vec_list path, const double *radii, uint32_t radius_count,
                     bool is_curved) {
    uint32_t n = path.count;
    vec *p = with_margins(memory, path);
    bool is_loop = n > 2 && distance(p[1], p[n]) < 1e-9 * distance(p[1], p[2]);
    p[0] = is_loop ? p[n - 1] : mix(p[2], p[1], 2);
    p[n + 1] = is_loop ? p[2] : mix(p[n - 1], p[n], 2);
    return follow(memory, &(route){p, n, radii, radius_count, is_curved});
}

chain chain_for_lathe(arena *memory, vec_list profile, bool is_curved) {
    uint32_t n = profile.count;
    vec *p = with_margins(memory, profile), mirror = xyz(-1, 1, 1);
    double tiny = 1e-9 * length(box_size(bounds_of(profile))); /* sin(pi) is not quite 0 */
    if (p[1].x <= tiny && p[n].x <= tiny) {
        p[1].x = p[n].x = 0;
        p[0] = times(p[2], mirror);
        p[n + 1] = times(p[n - 1], mirror);
    } else {
        n += distance(p[1], p[n]) > tiny;
        p[n] = p[1];
        p[0] = p[n - 1];
        p[n + 1] = p[2];
    }
    return follow(memory, &(route){p, n, &(double){0}, 1, is_curved});
}

/* To the hull of two beads. Its nearest ball is not level with the point, but towards the larger.
 */
static double link_distance(const bead *b, vec point) {
    vec axis = sub(b[1].center, b[0].center), offset = sub(point, b[0].center);
    double span = square(axis), growth = b[1].radius - b[0].radius, t = growth > 0;
    if (span > growth * growth) {
        t = dot(offset, axis) / span;
        if (growth != 0)
            t +=
                growth * sqrt(greater(square(offset) / span - t * t, 0) / (span - growth * growth));
        t = clamp(t, 0, 1);
    }
    return length(add_scaled(offset, axis, -t)) - (b[0].radius + t * growth);
}

static double run_distance(const chain *c, run r, vec point, double best) {
    if (is_leaf(r)) {
        for (uint32_t i = r.first; i < r.last; i++)
            best = lesser(best, link_distance(&c->beads.at[i], point));
        return best;
    }
    const sleeve *halves = &c->sleeves[2 * (size_t)r.node];
    const double gap[2] = {sleeve_distance(&halves[0], point), sleeve_distance(&halves[1], point)};
    int near = gap[1] < gap[0];
    if (gap[near] < best) best = run_distance(c, half_of(r, near), point, best);
    if (gap[!near] < best) best = run_distance(c, half_of(r, !near), point, best);
    return best;
}

double chain_distance(const chain *c, vec point) {
    return run_distance(c, whole(c), point, INFINITY);
}

static bool link_crosses(vec a, vec b, vec point) {
    return (a.y > point.y) != (b.y > point.y) &&
           mix(a, b, (point.y - a.y) / (b.y - a.y)).x > point.x;
}

/* Whether the run crosses the line from `point` towards +X an odd number of times. From outside
 * its sleeve, it does so just when its chord does. */
static bool run_crosses(const chain *c, run r, vec point) {
    if (r.last - r.first == 1 || sleeve_distance(&c->sleeves[r.node], point) > 0)
        return link_crosses(c->beads.at[r.first].center, c->beads.at[r.last].center, point);
    return run_crosses(c, half_of(r, 0), point) != run_crosses(c, half_of(r, 1), point);
}

bool chain_encloses(const chain *c, vec point) {
    return run_crosses(c, whole(c), point);
}

box chain_bounds(const chain *c) {
    box bounds = empty_box();
    for (const bead *b = c->beads.at; b < c->beads.at + c->beads.count; b++)
        bounds = box_union(bounds, box_grown((box){b->center, b->center}, b->radius));
    return bounds;
}
