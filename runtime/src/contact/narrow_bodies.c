/* The nodes of each of two bodies against the faces of the other, or a body's against its own. */
#include "body/cells.h"
#include "contact/narrow_phase.h"

/* Cosines between a node's normal and a face's */
#define ALIKE 0.3f     /* to push one out through the other would lock the bodies together */
#define FACING (-0.2f) /* they look at each other */

/* Zero inside the cage, and on a sheet, which faces both ways. */
static kn_vec normal_at(const kn_party *p, uint32_t slot) {
    if (p->bvh.is_sheet) return (kn_vec){0};
    return kn_unit(kn_fan_area(p->body->model, p->places, slot), (kn_vec){0});
}

bool kn_clear_of_mesh_shape(const void *shape, kn_vec point, float reach, kn_clearance *clear) {
    const kn_mesh_shape *mesh = shape;
    return kn_clear_of_mesh(mesh->isa, mesh->bvh, &(kn_point_query){point, reach}, clear);
}

/* One way round a pair: the nodes of one body, against the faces of the other. */
typedef struct node_search {
    const kn_narrow_phase *n;
    const kn_other *o;
    kn_party *from, *to;
    kn_vec shift; /* from the frame of the first to that of the second */
} node_search;

static node_search begin_search(const kn_narrow_phase *n, const kn_other *o, bool are_own) {
    return are_own ? (node_search){n, o, n->own, o->party, kn_scale(o->center, -1)}
                   : (node_search){n, o, o->party, n->own, o->center};
}

/* With the node as its first side. */
static kn_touch touch_of(const node_search *s, uint32_t slot, const kn_clearance *clear) {
    kn_touch t = {{kn_node_side(s->from, slot), kn_face_side(s->to, clear->face, clear->weights)},
                  slot,
                  clear->normal,
                  clear->distance};
    t.velocity = kn_sub(kn_velocity_at(&t.sides[0]), kn_velocity_at(&t.sides[1]));
    if (s->from == s->to) return t;
    t.slop = KN_CUSHION * s->o->spacing;
    t.gap -= kn_skin_at(&t.sides[0]) + kn_skin_at(&t.sides[1]) + t.slop;
    return t;
}

static void add_touch(const node_search *s, const kn_touch *t) {
    if (s->from == s->n->own) kn_add_contact(s->n, s->o, t);
    else
        kn_add_contact(s->n, s->o,
                       &(kn_touch){{t->sides[1], t->sides[0]},
                                   KN_A_POINT | t->feature,
                                   kn_scale(t->normal, -1),
                                   t->gap,
                                   kn_scale(t->velocity, -1),
                                   .slop = t->slop});
}

static bool has_pushed(const node_search *s, uint32_t slot) {
    return kn_find_cached(s->n->own, s->o->key | (s->from == s->n->own ? 0 : KN_A_POINT) | slot);
}

/* A sheet has no inside, but the node's own body has. False if the node is only on its far side. */
static bool turn_to_sheet(const node_search *s, uint32_t slot, kn_clearance *clear) {
    if (!(kn_dot(clear->normal, normal_at(s->from, slot)) > ALIKE)) return true;
    kn_vec on_sheet = kn_add_scaled(kn_xyz(s->from->places[slot]), clear->normal, -clear->distance);
    if (clear->distance > KN_DEEP * s->from->spacing ||
        kn_winding_at(s->from->body->isa, &s->from->bvh, on_sheet) <= 0)
        return false;
    clear->normal = kn_scale(clear->normal, -1);
    clear->distance = -clear->distance;
    return true;
}

static void collide_node(const node_search *s, uint32_t slot, kn_node_set *near) {
    const kn_narrow_phase *n = s->n;
    const kn_mesh_shape shape = {n->own->body->isa, &s->to->bvh};
    kn_vec velocity = kn_xyz(s->from->velocities[slot]);
    kn_point_query query = {kn_add(kn_xyz(s->from->places[slot]), s->shift),
                            s->from->places[slot].w + s->to->body->model->thickest_skin +
                                n->deepest + KN_NEAR * s->o->spacing +
                                n->horizon *
                                    kn_widest_gap(&(kn_box){velocity, velocity}, &s->to->speeds)};
    kn_clearance clear;
    if (!kn_clear_of_mesh(shape.isa, shape.bvh, &query, &clear)) return;
    if (shape.bvh->is_sheet && !turn_to_sheet(s, slot, &clear)) return;
    kn_touch t = touch_of(s, slot, &clear);
    if (shape.bvh->is_sheet) {
        add_touch(s, &t);
        return;
    }
    if (!kn_may_close(n, s->o, t.normal, t.gap, t.velocity) ||
        (clear.distance < -KN_DEEP * s->o->spacing &&
         kn_winding_at(shape.isa, shape.bvh, query.point) <= 0))
        return;
    kn_vec normal =
        clear.distance < 0 && !has_pushed(s, slot) ? normal_at(s->from, slot) : (kn_vec){0};
    if (kn_dot(clear.normal, normal) > ALIKE) { /* it is nearer to the wrong way out */
        query = (kn_point_query){query.point, query.reach, normal, ALIKE, query.reach, KN_NONE};
        if (!kn_clear_of_mesh(shape.isa, shape.bvh, &query, &clear) ||
            kn_dot(clear.normal, normal) > ALIKE)
            return;
    } else {
        kn_ray ray = {query.point, kn_scale(t.velocity, n->horizon), clear.distance - t.gap,
                      KN_CUSHION * s->o->spacing};
        kn_look_ahead(kn_clear_of_mesh_shape, &shape, &ray, &clear);
    }
    t = touch_of(s, slot, &clear);
    add_touch(s, &t);
    kn_add_nodes_behind(n, s->o, &t, near);
}

/* True if a node is deep. One that is only wedged, as a ball is in a tight tube, does not count. */
static bool push_apart(const node_search *s) {
    const kn_party *from = s->from, *to = s->to;
    kn_isa isa = from->body->isa;
    float spacing = s->o->spacing;
    kn_box box = kn_box_moved(to->bounds, kn_scale(s->shift, -1), KN_CUSHION * spacing);
    uint32_t *slots = s->n->own->scratch,
             count = kn_contact_kernels_for(isa)->find_nodes(from, &box, (kn_quad){.w = 1}, slots);
    kn_vec apart = kn_sub(kn_box_center(&from->bounds), kn_box_center(&box)),
           up = {0, from->who > to->who ? 1 : -1, 0},
           way = kn_unit(kn_add_scaled(apart, up, 1e-3f * spacing), up);
    bool is_deep = false;
    for (const uint32_t *slot = slots; slot < slots + count; slot++) {
        kn_clearance clear;
        kn_point_query query = {kn_add(kn_xyz(from->places[*slot]), s->shift), 1e18f};
        if (!kn_clear_of_mesh(isa, &to->bvh, &query, &clear) ||
            !(clear.distance < KN_CUSHION * spacing))
            continue;
        bool is_wedged = kn_dot(clear.normal, normal_at(from, *slot)) < FACING &&
                         kn_dot(clear.normal, way) < ALIKE;
        is_deep |= clear.distance < -KN_DEEP * spacing && !is_wedged;
        kn_touch t = touch_of(s, *slot, &clear);
        t.normal = way;
        t.gap =
            -from->body->model->data.cage.at->radius / 30; /* so it goes its radius in a second */
        add_touch(s, &t);
    }
    return is_deep;
}

/* Bodies that start deep in each other would lock if each node took its nearest way out. So all
 * that are inside go one way, from centre to centre. False, and nothing is added, if none is deep.
 */
static bool emerge(const kn_narrow_phase *n, const kn_other *o) {
    kn_party *own = n->own;
    uint32_t first = own->shared_count;
    kn_other slippery = *o;
    slippery.friction = slippery.static_friction = 0;
    float deepest = own->deepest;
    bool is_deep = false;
    for (int way = 0; way < 2; way++) {
        node_search s = begin_search(n, &slippery, way == 0);
        is_deep |= push_apart(&s);
    }
    own->deepest = deepest;
    if (!is_deep) own->shared_count = first;
    own->stays_emerging |= is_deep;
    return is_deep;
}

/* Whether a face is just the far side of the node's own flesh. */
static bool is_own_wall(const kn_party *p, uint32_t slot, uint32_t face) {
    const kn_body *body = p->body;
    const uint32_t *pieces = body->model->piece_of_slot;
    if (pieces && pieces[slot] != pieces[kn_corner(&p->bvh, face, 0)]) return false;
    kn_vec a = kn_model_rest(body->model, kn_corner(&p->bvh, face, 0)),
           offset = kn_sub(kn_model_rest(body->model, slot), a);
    kn_vec normal =
        kn_unit(kn_cross(kn_sub(kn_model_rest(body->model, kn_corner(&p->bvh, face, 1)), a),
                         kn_sub(kn_model_rest(body->model, kn_corner(&p->bvh, face, 2)), a)),
                kn_axis(1));
    return kn_dot(offset, normal) < -KN_NEAR / 2 * p->spacing &&
           kn_length(offset) < KN_NEIGHBOURING * p->spacing;
}

static float deepest_in_itself(const kn_narrow_phase *n) {
    return KN_DEEP * n->own->spacing + kn_min(n->deepest, n->own->spacing);
}

static void collide_own_node(const node_search *s, uint32_t slot) {
    const kn_party *own = s->from;
    float deepest = deepest_in_itself(s->n);
    kn_point_query query = {kn_xyz(own->places[slot]),
                            deepest + kn_min(s->o->sweep, 4 * own->spacing),
                            normal_at(own, slot),
                            FACING,
                            deepest,
                            slot};
    kn_clearance clear;
    if (kn_dot(query.normal, query.normal) == 0 ||
        !kn_clear_of_mesh(own->body->isa, &own->bvh, &query, &clear) ||
        is_own_wall(own, slot, clear.face))
        return;
    kn_touch t = touch_of(s, slot, &clear);
    if (kn_dot(clear.normal, query.normal) < 0 && clear.distance > -deepest &&
        !kn_is_crease(s->n, s->o, &t))
        add_touch(s, &t);
}

void kn_collide_with_body(const kn_narrow_phase *n, const kn_other *o) {
    bool is_self = o->party == n->own;
    bool are_solid = !n->own->bvh.is_sheet && !o->bvh->is_sheet;
    if (!is_self && are_solid && (n->own->is_emerging || o->party->is_emerging) && emerge(n, o))
        return;
    kn_node_set near[2];
    kn_collide_faces(n, o, kn_min(n->deepest, o->spacing),
                     near); /* deeper nodes lie behind these */
    for (int way = 0; way < 2; way++) {
        node_search s = begin_search(n, o, way == 0);
        for (uint32_t i = 0; i < near[way].count; i++) {
            if (is_self) collide_own_node(&s, near[way].slots[i]);
            else collide_node(&s, near[way].slots[i], &near[way]);
        }
    }
}
