/* Edge against edge, and a collider's corner against a face: what passes between a body's nodes.
 *
 * Two edges touch only if the line between them leaves each surface outwards, within the wedge of
 * its two faces' normals. So an edge inside a flat surface never catches, and the normal's sign is
 * known even once the two have crossed. */
#include "contact/narrow_phase.h"

#define WEDGE_SLACK                                                                                \
    0.1f            /* the sine by which a normal may miss a wedge: rounding and bending do that */
#define SHARP 0.15f /* the sine of a fold that nodes alone would not feel */
#define END 0.05f   /* of a cage's edge: nearer to a node than this, the node's own contact serves \
                     */

enum { MOST_NEAR_FACES = 128 };

typedef struct edge {
    kn_vec from, along;
    kn_vec wings[2]; /* from the edge into each of its faces, square to it and of unit length */
    kn_vec outwards; /* zero for a line, which has no faces */
    float fold;      /* the sine of its bend: above 0 if it is convex */
    uint32_t ends[2], name;
} edge;

typedef struct edge_search {
    const kn_narrow_phase *n;
    const kn_other *o;
    float reach, deepest; /* m */
    float radius;         /* of the other's edges */
} edge_search;

/* Each edge belongs to one of its two faces. */
static bool owns_edge(const kn_bvh *bvh, uint32_t face, uint32_t k) {
    return kn_corner(bvh, face, k) < kn_corner(bvh, face, k + 1) ||
           bvh->wings[3 * face + k] == KN_NONE;
}

static edge edge_at(const kn_bvh *bvh, uint32_t face, uint32_t k) {
    kn_vec from = kn_corner_place(bvh, face, k);
    return (edge){from, kn_sub(kn_corner_place(bvh, face, k + 1), from),
                  .ends = {kn_corner(bvh, face, k), kn_corner(bvh, face, k + 1)},
                  .name = 3 * face + k};
}

static void find_wedge(const kn_bvh *bvh, edge *e) {
    kn_vec way = kn_unit(e->along, kn_axis(0));
    uint32_t wing = bvh->wings[e->name];
    e->wings[0] =
        kn_unit(kn_across(kn_sub(kn_corner_place(bvh, e->name / 3, e->name + 2), e->from), way),
                (kn_vec){0});
    e->wings[1] =
        wing == KN_NONE
            ? e->wings[0]
            : kn_unit(kn_across(kn_sub(kn_xyz(bvh->points[wing]), e->from), way), (kn_vec){0});
    kn_vec normal = kn_cross(way, e->wings[0]), spread = kn_add(e->wings[0], e->wings[1]);
    float sine = -kn_dot(normal, e->wings[1]);
    e->fold = kn_dot(e->wings[0], e->wings[1]) > 0 && sine > -WEDGE_SLACK ? 1 : sine;
    e->outwards = kn_sub(kn_add(normal, kn_cross(e->wings[1], way)), kn_scale(spread, e->fold > 0));
}

static bool is_in_wedge(const edge *e, kn_vec direction) {
    return kn_dot(direction, e->wings[0]) < WEDGE_SLACK &&
           kn_dot(direction, e->wings[1]) < WEDGE_SLACK && kn_dot(direction, e->outwards) >= 0;
}

/* Where two lines come nearest, as shares of each. */
typedef struct crossing {
    kn_vec square; /* to both */
    float own, other;
} crossing;

/* False if they are nearly parallel, or pass beyond an end. */
static bool find_crossing(const edge_search *s, kn_vec between, kn_vec own, kn_vec other,
                          crossing *x) {
    x->square = kn_cross(own, other);
    float size = kn_dot(x->square, x->square), end = s->o->collider ? 0 : END;
    if (!(size > 0.01f * kn_dot(own, own) * kn_dot(other, other))) return false;
    kn_vec lever = kn_cross(x->square, between); /* its products with the two are their shares */
    float first = kn_dot(lever, other), second = kn_dot(lever, own);
    if (!(first > END * size && first < (1 - END) * size && second > end * size &&
          second < (1 - end) * size))
        return false;
    x->own = first / size;
    x->other = second / size;
    return true;
}

static kn_side edge_side(kn_party *p, const edge *e, float share) {
    return (kn_side){p, 2, {e->ends[0], e->ends[1]}, {{1 - share, share}}};
}

static kn_vec turn_to_own(const kn_other *o, kn_vec direction) {
    return o->collider ? kn_rotate_vec(o->rotation, direction) : direction;
}

static kn_vec turn_to_other(const kn_other *o, kn_vec direction) {
    return o->collider ? kn_unrotate_vec(o->rotation, direction) : direction;
}

/* `seen` is the party's edge in the other's frame, where `other` is. */
static void collide_edges(const edge_search *s, edge *own, const edge *seen, edge other) {
    const kn_other *o = s->o;
    kn_vec between = kn_sub(other.from, seen->from);
    crossing x;
    if (!find_crossing(s, between, seen->along, other.along, &x)) return;
    kn_vec normal = kn_unit(x.square, kn_axis(1));
    if (!(kn_abs(kn_dot(between, normal)) < kn_max(s->reach, s->deepest))) return;

    if (kn_dot(own->outwards, own->outwards) == 0) find_wedge(&s->n->own->bvh, own);
    if (kn_dot(turn_to_own(o, normal), own->outwards) > 0) normal = kn_scale(normal, -1);
    float distance = -kn_dot(between, normal);
    if (distance < -s->deepest || !is_in_wedge(own, kn_scale(turn_to_own(o, normal), -1))) return;
    if (o->bvh) find_wedge(o->bvh, &other);
    bool is_felt = o->collider ? other.fold > SHARP / 10 : kn_max(own->fold, other.fold) > SHARP;
    if (!is_felt || !is_in_wedge(&other, normal)) return;

    kn_touch t = {{edge_side(s->n->own, own, x.own)},
                  KN_AN_EDGE | ((uint32_t)kn_hash_word(own->name, (uint64_t)other.name << 32) &
                                KN_FEATURE_BITS),
                  turn_to_own(o, normal),
                  distance - s->radius};
    t.velocity = kn_velocity_at(&t.sides[0]);
    if (o->party != s->n->own) t.gap -= kn_skin_at(&t.sides[0]);
    if (o->collider) {
        kn_touch_collider(
            o,
            kn_from_other(o, kn_add_scaled(kn_add_scaled(other.from, other.along, x.other), normal,
                                           s->radius)),
            &t);
    } else {
        t.sides[1] = edge_side(o->party, &other, x.other);
        t.velocity = kn_sub(t.velocity, kn_velocity_at(&t.sides[1]));
        if (o->party != s->n->own) t.gap -= kn_skin_at(&t.sides[1]) + KN_CUSHION * o->spacing;
    }
    /* They must still cross when they meet. */
    float closing = -kn_dot(t.velocity, t.normal);
    if (t.gap > 0 && closing * s->n->horizon > t.gap &&
        !find_crossing(s, kn_add_scaled(between, turn_to_other(o, t.velocity), -t.gap / closing),
                       seen->along, other.along, &x))
        return;
    kn_add_contact(s->n, o, &t);
}

static bool share_an_end(const edge *a, const edge *b) {
    return a->ends[0] == b->ends[0] || a->ends[0] == b->ends[1] || a->ends[1] == b->ends[0] ||
           a->ends[1] == b->ends[1];
}

static void collide_edge(const edge_search *s, edge own, const uint32_t *faces, uint32_t count) {
    const kn_bvh *bvh = s->o->bvh;
    edge seen = {kn_to_other(s->o, own.from), turn_to_other(s->o, own.along)};
    kn_box box =
        kn_box_moved(kn_box_with((kn_box){seen.from, seen.from}, kn_add(seen.from, seen.along)),
                     (kn_vec){0}, s->reach);
    bool is_self = s->o->party == s->n->own;
    for (const uint32_t *face = faces; face < faces + count; face++) {
        kn_box near = kn_get_box(bvh->tree.boxes, *face);
        if (!kn_boxes_meet(&box, &near)) continue;
        for (uint32_t k = 0; k < 3; k++) {
            if (!owns_edge(bvh, *face, k)) continue;
            edge other = edge_at(bvh, *face, k);
            if (!is_self || (other.name > own.name && !share_an_end(&own, &other)))
                collide_edges(s, &own, &seen, other);
        }
    }
}

/* Whether a corner stands out from all that is known round it, towards a face with this normal. */
static bool is_tip(const kn_bvh *bvh, uint32_t face, uint32_t k, kn_vec normal) {
    const uint32_t round[4] = {kn_corner(bvh, face, k + 1), kn_corner(bvh, face, k + 2),
                               bvh->wings[3 * face + k], bvh->wings[3 * face + (k + 2) % 3]};
    bool is_sharp = false;
    for (int i = 0; i < 4; i++) {
        if (round[i] == KN_NONE) continue;
        float rise = kn_dot(
            kn_unit(kn_sub(kn_xyz(bvh->points[round[i]]), kn_corner_place(bvh, face, k)), normal),
            normal);
        if (rise < -WEDGE_SLACK / 2) return false;
        is_sharp |= rise > SHARP;
    }
    return is_sharp;
}

/* One contact for a face: with the deepest tip that lies over it. */
static void collide_corners(const edge_search *s, uint32_t face, const kn_vec seen[3],
                            const uint32_t *faces, uint32_t count) {
    const kn_bvh *bvh = s->o->bvh;
    kn_vec first = kn_sub(seen[1], seen[0]), second = kn_sub(seen[2], seen[0]),
           area = kn_cross(first, second), normal = kn_unit(area, kn_axis(1)), tip = {0};
    float least = s->reach, weights[3] = {0}, unit = 1 / kn_dot(area, area);
    for (uint32_t i = 0; i < 3 * count; i++) {
        kn_vec corner = kn_corner_place(bvh, faces[i / 3], i), offset = kn_sub(corner, seen[0]),
               lever = kn_cross(offset, area);
        float height = kn_dot(offset, normal), u = -kn_dot(lever, second) * unit,
              v = kn_dot(lever, first) * unit;
        if (!(height < least && height > -s->deepest && kn_min(kn_min(u, v), 1 - u - v) > 0) ||
            !is_tip(bvh, faces[i / 3], i % 3, normal))
            continue;
        least = height;
        tip = corner;
        memcpy(weights, (float[]){1 - u - v, u, v}, sizeof weights);
    }
    if (!(least < s->reach)) return;
    kn_touch t = {{kn_face_side(s->n->own, face, weights)},
                  KN_A_FACE | face,
                  kn_scale(turn_to_own(s->o, normal), -1)};
    t.gap = least - kn_skin_at(&t.sides[0]);
    t.velocity = kn_velocity_at(&t.sides[0]);
    kn_touch_collider(s->o, kn_from_other(s->o, tip), &t);
    kn_add_contact(s->n, s->o, &t);
}

/* The box round a box, in the other's frame. */
static kn_box box_seen(const edge_search *s, kn_box box) {
    kn_vec middle = kn_to_other(s->o, kn_box_center(&box)),
           half = kn_scale(kn_sub(box.high, box.low), 0.5f), sum = {s->reach, s->reach, s->reach};
    for (int i = 0; i < 3; i++) {
        kn_vec arm = turn_to_other(s->o, kn_scale(kn_axis(i), kn_part(half, i)));
        sum = kn_add(sum, (kn_vec){kn_abs(arm.x), kn_abs(arm.y), kn_abs(arm.z)});
    }
    return (kn_box){kn_sub(middle, sum), kn_add(middle, sum)};
}

static void collide_face(const edge_search *s, const kn_contact_kernels *kernels, uint32_t face) {
    const kn_bvh *own = &s->n->own->bvh;
    uint32_t faces[MOST_NEAR_FACES];
    kn_vec seen[3];
    for (uint32_t k = 0; k < 3; k++) seen[k] = kn_to_other(s->o, kn_corner_place(own, face, k));
    kn_box box =
        kn_box_moved(kn_box_with(kn_box_with((kn_box){seen[0], seen[0]}, seen[1]), seen[2]),
                     (kn_vec){0}, s->reach);
    uint32_t count = kernels->find_leaves(&s->o->bvh->tree, &box, faces, MOST_NEAR_FACES);
    if (!count) return;
    for (uint32_t k = 0; k < 3; k++)
        if (owns_edge(own, face, k)) collide_edge(s, edge_at(own, face, k), faces, count);
    if (s->o->collider) collide_corners(s, face, seen, faces, count);
}

static edge_search begin_search(const kn_narrow_phase *n, const kn_other *o, float radius) {
    float spacing = n->own->spacing,
          skins = n->own->body->model->thickest_skin +
                  (o->collider ? 0 : o->party->body->model->thickest_skin);
    return (edge_search){n, o,
                         radius + (o->party == n->own ? 0 : skins) + KN_NEAR / 2 * spacing +
                             kn_min(o->sweep, spacing),
                         KN_DEEP * (o->collider ? spacing : o->spacing), radius};
}

void kn_collide_faces(const kn_narrow_phase *n, const kn_other *o) {
    const kn_box_tree *tree = &n->own->bvh.tree;
    const kn_contact_kernels *kernels = kn_contact_kernels_for(n->own->body->isa);
    edge_search s = begin_search(n, o, 0);
    uint32_t blocks = kn_blocks_for(tree->count), any;
    for (uint32_t block = 0; block < blocks; block++) {
        kn_box box =
            box_seen(&s, blocks > 1 ? kn_get_box(tree->boxes + blocks, block) : n->own->bounds);
        if (!kernels->find_leaves(&o->bvh->tree, &box, &any, 1)) continue;
        for (uint32_t face = block * KN_BLOCK; face < (block + 1) * KN_BLOCK && face < tree->count;
             face++)
            collide_face(&s, kernels, face);
    }
}

void kn_collide_with_line(const kn_narrow_phase *n, const kn_other *o, kn_vec from, kn_vec to,
                          float radius) {
    const kn_bvh *own = &n->own->bvh;
    edge_search s = begin_search(n, o, radius);
    kn_vec end = kn_from_other(o, to);
    kn_box box =
        kn_box_moved(kn_box_with((kn_box){end, end}, kn_from_other(o, from)), (kn_vec){0}, s.reach);
    uint32_t *faces = n->own->scratch,
             count = kn_contact_kernels_for(n->own->body->isa)
                         ->find_leaves(&own->tree, &box, faces, own->tree.count);
    for (uint32_t i = 0; i < 3 * count; i++) {
        if (!owns_edge(own, faces[i / 3], i % 3)) continue;
        edge e = edge_at(own, faces[i / 3], i % 3);
        collide_edges(&s, &e, &(edge){kn_to_other(o, e.from), turn_to_other(o, e.along)},
                      (edge){from, kn_sub(to, from), .fold = 1});
    }
}
