/* Edge against edge: what passes between a body's nodes.
 *
 * Two edges touch only if the line between them leaves each surface outwards, within the wedge of
 * its two faces' normals. So an edge inside a flat surface never catches, and the normal's sign is
 * known even once the two have crossed. */
#include "contact/narrow_phase.h"

/* The sine by which a normal may miss a wedge: rounding and bending do that. */
#define WEDGE_SLACK 0.1f
#define SHARP 0.15f /* the sine of a fold that nodes alone would not feel */
#define STEADY 0.9f /* the cosine within which a normal is the same as at the last refresh */
#define END 1e-3f   /* of an edge: two that share a node cross there, but for rounding */

typedef struct wedge {
    kn_vec wings[2]; /* from the edge into each of its faces, square to it and of unit length */
    kn_vec outwards;
    float fold; /* the sine of its bend: above 0 if it is convex */
} wedge;

static bool owns_edge(const kn_bvh *bvh, uint32_t face, uint32_t k) {
    return kn_corner(bvh, face, k) < kn_corner(bvh, face, k + 1) ||
           bvh->twins[3 * face + k] == KN_NONE;
}

static kn_edge edge_at(const kn_bvh *bvh, uint32_t face, uint32_t k) {
    kn_vec from = kn_corner_place(bvh, face, k);
    return (kn_edge){from, kn_sub(kn_corner_place(bvh, face, k + 1), from), 3 * face + k};
}

/* In the mesh's own frame. */
static wedge find_wedge(const kn_bvh *bvh, uint32_t name) {
    kn_edge e = edge_at(bvh, name / 3, name % 3);
    kn_vec way = kn_unit(e.along, kn_axis(0));

    wedge w = {{kn_unit(kn_across(kn_sub(kn_corner_place(bvh, name / 3, name + 2), e.from), way),
                        (kn_vec){0})}};
    w.wings[1] =
        bvh->twins[name] == KN_NONE
            ? w.wings[0]
            : kn_unit(kn_across(kn_sub(kn_wing_place(bvh, name), e.from), way), (kn_vec){0});
    kn_vec normal = kn_cross(way, w.wings[0]), spread = kn_add(w.wings[0], w.wings[1]);
    float sine = -kn_dot(normal, w.wings[1]);
    w.fold = kn_dot(w.wings[0], w.wings[1]) > 0 && sine > -WEDGE_SLACK ? 1 : sine;
    w.outwards = kn_sub(kn_add(normal, kn_cross(w.wings[1], way)), kn_scale(spread, w.fold > 0));
    return w;
}

static bool is_in_wedge(const wedge *w, kn_vec direction) {
    return kn_dot(direction, w->wings[0]) < WEDGE_SLACK &&
           kn_dot(direction, w->wings[1]) < WEDGE_SLACK && kn_dot(direction, w->outwards) >= 0;
}

/* A quick way to know that neither a direction nor its opposite is in an edge's wedge: the wings
 * lie on either side of the plane that is square to it. The margin is for rounding. */
static bool is_astride(const kn_bvh *bvh, uint32_t name, kn_vec direction) {
    if (bvh->twins[name] == KN_NONE) return false;
    const float slack = 1.01f * WEDGE_SLACK * WEDGE_SLACK;
    kn_vec from = kn_corner_place(bvh, name / 3, name),
           first = kn_sub(kn_corner_place(bvh, name / 3, name + 2), from),
           second = kn_sub(kn_wing_place(bvh, name), from);
    float a = kn_dot(first, direction), b = kn_dot(second, direction);
    return kn_min(
               kn_min(a * a - slack * kn_dot(first, first), b * b - slack * kn_dot(second, second)),
               -a * b) > 0;
}

/* Where two lines come nearest, as shares of each. */
typedef struct crossing {
    kn_vec square; /* to both */
    float own, other;
} crossing;

/* False if they are nearly parallel, or pass beyond an end. */
static inline bool find_crossing(const kn_other *o, kn_vec between, kn_vec own, kn_vec other,
                                 crossing *x) {
    x->square = kn_cross(own, other);
    kn_vec lever = kn_cross(x->square, between); /* its products with the two are their shares */
    float size = kn_dot(x->square, x->square), half = size / 2,
          reach = o->collider ? half : (0.5f - END) * size;
    float first = kn_dot(lever, other), second = kn_dot(lever, own);
    if (!(kn_max(kn_max(first, second) - half, half - kn_min(first, second)) < reach) ||
        !(size > 0.01f * kn_dot(own, own) * kn_dot(other, other)))
        return false;
    x->own = first / size;
    x->other = second / size;
    return true;
}

static kn_side edge_side(kn_party *p, uint32_t name, float share) {
    return (kn_side){p,
                     2,
                     {kn_corner(&p->bvh, name / 3, name), kn_corner(&p->bvh, name / 3, name + 1)},
                     {{1 - share, share}}};
}

/* Whether the crossing is so near an end that the node's own contact serves. A node may lie a
 * little below another body's surface, and its upright edges would then catch on that. It does
 * not serve for an edge that goes on down the flank of the other, which `inwards` points into. */
static bool is_left_to_node(const kn_other *o, const kn_side *side, kn_vec along, kn_vec inwards) {
    int end = side->weights[1] > side->weights[0];
    float sunk = kn_sinking(o, side->party, side->slots[end]);
    return side->weights[!end] * side->weights[!end] * kn_dot(along, along) < sunk * sunk &&
           (kn_dot(along, inwards) > 0) == end;
}

static bool is_ridge_of_collider(const kn_other *o, const kn_edge *other, const wedge *far,
                                 const kn_touch *t) {
    kn_vec normal = kn_unrotate_vec(o->rotation, t->normal);
    uint32_t twin = o->bvh->twins[other->name];
    return far->fold > SHARP / 10 && is_in_wedge(far, normal) &&
           !kn_slides_along(o, &t->sides[0], other->name / 3, normal) &&
           !(twin != KN_NONE && kn_slides_along(o, &t->sides[0], twin / 3, normal));
}

/* As the next, where the party is a sheet. That has no wedge, so the other's alone decides. */
static bool face_sheet(const kn_other *o, const kn_edge *own, const kn_edge *other, kn_touch *t) {
    wedge far = other->name == KN_NONE ? (wedge){0} : find_wedge(o->bvh, other->name);
    kn_vec outwards = other->name == KN_NONE ? kn_sub(own->from, other->from)
                                             : kn_rotate_vec(o->rotation, far.outwards);
    if (kn_dot(t->normal, outwards) < 0) t->normal = kn_scale(t->normal, -1);
    if (other->name == KN_NONE) return true;
    return o->collider ? is_ridge_of_collider(o, other, &far, t)
                       : far.fold > SHARP && is_in_wedge(&far, t->normal);
}

/* Turns the normal towards the party. False if either surface has no edge that faces that way.
 * A body's edge that is pushing still counts once that has pressed it flat, or the two would
 * chatter. */
static bool face_each_other(const kn_narrow_phase *n, const kn_other *o, const kn_edge *own,
                            const kn_edge *other, kn_touch *t) {
    if (n->own->bvh.is_sheet) return face_sheet(o, own, other, t);
    const kn_cached_contact *last = kn_find_cached(n->own, o->key | t->feature);
    bool is_pushing = last && kn_abs(kn_dot(last->normal, t->normal)) > STEADY;
    if (!is_pushing && is_astride(&n->own->bvh, own->name, t->normal)) return false;
    wedge near = find_wedge(&n->own->bvh, own->name);
    if (is_pushing ? kn_dot(t->normal, last->normal) < 0 : kn_dot(t->normal, near.outwards) > 0)
        t->normal = kn_scale(t->normal, -1);
    if (!is_pushing && !is_in_wedge(&near, kn_scale(t->normal, -1))) return false;
    if (other->name == KN_NONE || (is_pushing && !o->collider)) return true;
    if (o->bvh->is_sheet) return near.fold > SHARP;
    wedge far = find_wedge(o->bvh, other->name);
    if (o->collider) return is_ridge_of_collider(o, other, &far, t);
    return kn_max(near.fold, far.fold) > SHARP && is_in_wedge(&far, t->normal) &&
           !is_left_to_node(o, &t->sides[0], own->along, kn_add(far.wings[0], far.wings[1])) &&
           !is_left_to_node(o, &t->sides[1], other->along, kn_add(near.wings[0], near.wings[1]));
}

/* `radius` is that of the other edge. */
static void collide_crossing(const kn_narrow_phase *n, const kn_other *o, const kn_edge *own,
                             const kn_edge *other, crossing x, float radius) {
    kn_vec between = kn_sub(other->from, own->from),
           place = kn_add_scaled(other->from, other->along, x.other);
    kn_touch t = {{{0}},
                  KN_AN_EDGE | ((uint32_t)kn_hash_word(own->name, (uint64_t)other->name << 32) &
                                KN_FEATURE_BITS),
                  kn_unit(x.square, kn_axis(1))};
    t.sides[0] = edge_side(n->own, own->name, x.own);
    if (!o->collider) t.sides[1] = edge_side(o->party, other->name, x.other);
    if (!face_each_other(n, o, own, other, &t)) return;
    t.gap = kn_dot(kn_sub(kn_add_scaled(own->from, own->along, x.own), place), t.normal);
    if (t.gap < -kn_deepest_crossing(o) || (o->party == n->own && kn_is_crease(n, o, &t))) return;
    t.gap -= radius + (o->party == n->own ? 0 : kn_skin_at(&t.sides[0]));
    t.velocity = kn_velocity_at(&t.sides[0]);
    if (o->collider) {
        kn_touch_collider(o, kn_add_scaled(place, t.normal, radius), &t);
    } else {
        t.velocity = kn_sub(t.velocity, kn_velocity_at(&t.sides[1]));
        t.slop = o->party == n->own ? 0 : KN_CUSHION * o->spacing;
        if (o->party != n->own) t.gap -= kn_skin_at(&t.sides[1]) + t.slop;
    }
    /* They must still cross when they meet. */
    float closing = -kn_dot(t.velocity, t.normal);
    if (t.gap > 0 && closing * n->horizon > t.gap &&
        !find_crossing(o, kn_add_scaled(between, t.velocity, -t.gap / closing), own->along,
                       other->along, &x))
        return;
    kn_add_contact(n, o, &t);
}

void kn_list_edges(const kn_bvh *bvh, uint32_t face, const kn_quad corners[3],
                   kn_face_edges *list) {
    list->count = 0;
    for (uint32_t k = 0; k < 3; k++) {
        kn_vec from = kn_xyz(corners[k]);
        list->at[list->count] =
            (kn_edge){from, kn_sub(kn_xyz(corners[(k + 1) % 3]), from), 3 * face + k};
        list->count += owns_edge(bvh, face, k);
    }
}

void kn_collide_edges(const kn_narrow_phase *n, const kn_other *o, const kn_face_edges *own,
                      const kn_face_edges *others) {
    crossing x;
    for (const kn_edge *a = own->at; a < own->at + own->count; a++)
        for (const kn_edge *b = others->at; b < others->at + others->count; b++)
            if (find_crossing(o, kn_sub(b->from, a->from), a->along, b->along, &x))
                collide_crossing(n, o, a, b, x, 0);
}

void kn_collide_with_line(const kn_narrow_phase *n, const kn_other *o, kn_vec from, kn_vec to,
                          float radius) {
    const kn_bvh *bvh = &n->own->bvh;
    const kn_edge line = {from, kn_sub(to, from), KN_NONE};
    const uint32_t *faces = n->own->scratch;
    uint32_t count = kn_find_faces_near(n, o, kn_box_with((kn_box){from, from}, to), radius);
    for (uint32_t i = 0; i < 3 * count; i++) {
        uint32_t face = faces[i / 3], k = i % 3;
        if (!owns_edge(bvh, face, k)) continue;
        kn_vec start = kn_place_ahead(n, o, kn_corner(bvh, face, k), KN_MIDWAY),
               end = kn_place_ahead(n, o, kn_corner(bvh, face, k + 1), KN_MIDWAY);
        kn_edge own = edge_at(bvh, face, k);
        crossing x;
        if (find_crossing(o, kn_sub(from, start), kn_sub(end, start), line.along, &x))
            collide_crossing(n, o, &own, &line, x, radius);
    }
}
