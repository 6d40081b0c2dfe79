#include "geometry/winding.h"

#include "base/table.h"
#include "geometry/slivers.h"

#define FAR 2.0     /* radii of a node, beyond which its triangles act as one */
#define SLIGHT 0.15 /* steradians: so do slivers that cannot fill more of the view */
#define WHOLE 0.1   /* a winding number this near a whole number is far from any large hole */

enum { CELLS = 48 }; /* along the longest side */

typedef struct dipole {
    vec center, area;
    double weight, radius;
} dipole;

/* Winding numbers at the points of a grid, as they are needed. */
typedef struct landmarks {
    arena *memory;
    table index;
    LIST(double) numbers;
} landmarks;

static void gather(dipole *sum, vec center, vec area, double weight) {
    sum->weight += weight;
    sum->center = mix(sum->center, center, weight / sum->weight);
    sum->area = add(sum->area, area);
}

/* Whether each edge is met as often one way as the other. */
static bool is_closed(const mesh *m) {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        uint64_t corner[3];
        for (int k = 0; k < 3; k++) {
            vec place = add(m->points.at[m->triangles.at[i].corner[k]], all(0)); /* -0 becomes 0 */
            corner[k] = hash_bytes(0, &place, sizeof place);
        }
        for (int k = 0; k < 3; k++) {
            uint64_t a = corner[k], b = corner[(k + 1) % 3];
            sum += scramble(scramble(a) + b) - scramble(scramble(b) + a);
        }
    }
    return sum == 0;
}

winding prepare_winding(arena *memory, const mesh *whole) {
    const mesh *m = shorten_slivers(memory, whole);
    /* Sums over a crowd of slivers are slow and rough, and a closed mesh can do without them. */
    winding w = {index_mesh(memory, m), NULL, NEW(memory, landmarks, 1),
                 m != whole && is_closed(whole)};
    w.landmarks->memory = memory;
    const bvh *tree = &w.index.tree;
    w.dipoles = NEW(memory, dipole, tree->node_count);
    for (uint32_t i = tree->item_count ? tree->node_count : 0; i-- > 0;) {
        const bvh_node *node = &tree->nodes[i];
        dipole *own = &w.dipoles[i];
        for (uint32_t k = 0; k < node->count; k++) {
            facet f = facet_at(m, tree->items[node->first + k]);
            gather(own, facet_center(&f), facet_area(&f), length(facet_area(&f)) + 1e-100);
        }
        own->radius =
            length(most(sub(node->bounds.high, own->center), sub(own->center, node->bounds.low)));
        if (i > 0) gather(&w.dipoles[node->parent], own->center, own->area, own->weight);
    }
    return w;
}

/* To 1e-3 radians, and several times as fast as atan2. */
static double rough_angle(double y, double x) {
    double t = lesser(fabs(x), fabs(y)) / greater(greater(fabs(x), fabs(y)), 1e-300), s = t * t;
    double angle = t * (0.9992 + s * (-0.3212 + s * (0.1463 - 0.0389 * s)));
    angle = fabs(y) > fabs(x) ? PI / 2 - angle : angle;
    return copysign(x < 0 ? PI - angle : angle, y);
}

/* Van Oosterom and Strackee's formula. */
static double solid_angle(facet f, vec point) {
    vec a = sub(f.a, point), b = sub(f.b, point), c = sub(f.c, point);
    double la = length(a), lb = length(b), lc = length(c);
    return 2 * rough_angle(dot(a, cross(b, c)),
                           la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
}

static double angle_under(const winding *w, uint32_t index, vec point) {
    const dipole *own = &w->dipoles[index];
    vec offset = sub(own->center, point);
    double gap = square(offset), sum = 0;
    const bvh_node *node = &w->index.tree.nodes[index];
    if (gap > FAR * FAR * own->radius * own->radius ||
        own->weight < SLIGHT * box_gap(&node->bounds, point))
        return dot(offset, own->area) / (gap * sqrt(gap));
    if (node->count == 0)
        return angle_under(w, node->first, point) + angle_under(w, node->first + 1, point);
    for (uint32_t k = 0; k < node->count; k++)
        sum += solid_angle(facet_at(w->index.mesh, w->index.tree.items[node->first + k]), point);
    return sum;
}

typedef struct crossings {
    const mesh *mesh;
    int *entered; /* less those left */
} crossings;

static double count_crossing(const void *context, uint32_t item, const ray *r) {
    const crossings *c = context;
    facet f = facet_at(c->mesh, item);
    if (facet_hit(&f, r) < 1) *c->entered += dot(facet_area(&f), r->direction) < 0 ? 1 : -1;
    return INFINITY;
}

static int walls_entered(const winding *w, vec from, vec to) {
    int entered = 0;
    bvh_cast(&w->index.tree, (ray){from, sub(to, from)}, count_crossing,
             &(crossings){w->index.mesh, &entered}, &(double){1});
    return entered;
}

/* The low bits of `key` count cells along Z, from a landmark that is outside the mesh. */
static double number_at_landmark(const winding *w, uint64_t key, vec landmark, double cell) {
    landmarks *known = w->landmarks;
    uint32_t index = table_find(&known->index, key);
    if (index != NO_INDEX) return known->numbers.at[index];
    vec before = add_scaled(landmark, unit_axis(2), -cell);
    double number = 0;
    if (!w->is_counted) number = angle_under(w, 0, landmark) / (4 * PI);
    else if (key & UINT16_MAX)
        number = number_at_landmark(w, key - 1, before, cell) + walls_entered(w, before, landmark);
    *table_slot(known->memory, &known->index, key) = known->numbers.count;
    PUSH(known->memory, known->numbers, number);
    return number;
}

/* Away from holes the number changes only at walls, so a short ray from a landmark finds it. */
double winding_number(const winding *w, vec point) {
    if (w->index.tree.item_count == 0) return 0;
    const box *bounds = &w->index.tree.nodes->bounds;
    double cell = largest_of(box_size(*bounds)) / CELLS;
    if (box_gap(bounds, point) > cell * cell) return angle_under(w, 0, point) / (4 * PI);
    vec landmark =
        add_scaled(bounds->low, xyz(2.3183, 2.4142, 2.5772), -cell); /* in no likely plane */
    uint64_t key = 0;
    for (int i = 0; i < 3; i++) {
        double steps = round((point.at[i] - landmark.at[i]) / cell);
        landmark.at[i] += steps * cell;
        key = key << 16 | (uint64_t)steps;
    }
    double there = number_at_landmark(w, key, landmark, cell);
    if (fabs(there - round(there)) > WHOLE) return angle_under(w, 0, point) / (4 * PI);
    return there + walls_entered(w, landmark, point);
}
