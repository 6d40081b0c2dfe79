/* A body's nodes against the faces of another body, or its own. */
#include "contact/narrow_phase.h"

/* Cosines between a node's normal and a face's */
#define ALIKE 0.3f     /* to push one out through the other would lock the bodies together */
#define FACING (-0.2f) /* they look at each other */

/* Zero inside the cage. */
static kn_vec normal_at(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    kn_vec sum = {0}, last = {0};
    for (uint32_t row = data->fan_starts.at[slot / KN_BLOCK];
         row < data->fan_starts.at[slot / KN_BLOCK + 1]; row++) {
        kn_vec next =
            kn_sub(kn_xyz(body->goal[data->fans.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad)]),
                   kn_xyz(body->goal[slot]));
        sum = kn_add(sum, kn_cross(last, next));
        last = next;
    }
    return kn_unit(sum, (kn_vec){0});
}

static kn_vec rest_of(const kn_body *body, uint32_t slot) {
    return kn_get_lane(body->model->data.nodes.at[slot / KN_BLOCK].rest, slot);
}

bool kn_clear_of_mesh_shape(const void *shape, kn_vec point, float reach, kn_clearance *clear) {
    const kn_mesh_shape *mesh = shape;
    return kn_clear_of_mesh(mesh->isa, mesh->bvh, &(kn_point_query){point, reach}, clear);
}

static bool is_on_boundary(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    const uint32_t *starts = &data->fan_starts.at[slot / KN_BLOCK];
    return starts[0] < starts[1] &&
           data->fans.at[starts[0]].link[slot % KN_BLOCK] != slot * sizeof(kn_quad);
}

static uint32_t find_nodes_near(const kn_narrow_phase *n, const kn_other *o, float reach) {
    kn_box box = kn_box_moved(o->party->bounds, o->center, reach);
    return kn_contact_kernels_for(n->own->body->isa)
        ->find_nodes(n->own->body, &box, (kn_quad){.w = 1}, n->own->scratch);
}

static kn_touch touch_of(const kn_narrow_phase *n, const kn_other *o, uint32_t slot,
                         const kn_clearance *clear) {
    kn_touch t = {{kn_node_side(n->own, slot), kn_face_side(o->party, clear->face, clear->weights)},
                  slot,
                  clear->normal,
                  clear->distance};
    t.velocity = kn_sub(kn_velocity_at(&t.sides[0]), kn_velocity_at(&t.sides[1]));
    if (o->party != n->own)
        t.gap -= kn_skin_at(&t.sides[0]) + kn_skin_at(&t.sides[1]) + KN_CUSHION * o->spacing;
    return t;
}

static void collide_node(const kn_narrow_phase *n, const kn_other *o, uint32_t slot, float margin) {
    const kn_body *body = n->own->body;
    kn_vec velocity = kn_xyz(n->own->speeds_by_node[slot]);
    kn_point_query query = {
        kn_to_other(o, kn_xyz(body->goal[slot])),
        margin + kn_max(kn_model_skin(body->model, slot), 0) +
            n->horizon * kn_widest_gap(&(kn_box){velocity, velocity}, &o->party->speeds)};
    kn_clearance clear;
    if (!kn_clear_of_mesh(body->isa, o->bvh, &query, &clear)) return;
    kn_touch t = touch_of(n, o, slot, &clear);
    if (!kn_may_close(n, t.normal, t.gap, t.velocity)) return;
    kn_vec normal = normal_at(body, slot);
    if (t.gap < 0 && kn_dot(clear.normal, normal) > ALIKE) { /* it is nearer to the wrong way out */
        query = (kn_point_query){query.point, query.reach, normal, ALIKE, query.reach, KN_NONE};
        if (!kn_clear_of_mesh(body->isa, o->bvh, &query, &clear) ||
            kn_dot(clear.normal, normal) > ALIKE)
            return;
    } else {
        kn_ray ray = {query.point, kn_scale(t.velocity, n->horizon), clear.distance - t.gap,
                      KN_CUSHION * o->spacing};
        kn_look_ahead(kn_clear_of_mesh_shape, &(kn_mesh_shape){body->isa, o->bvh}, &ray, &clear);
    }
    t = touch_of(n, o, slot, &clear);
    kn_add_contact(n, o, &t);
}

/* Bodies that start deep in each other would lock if each node took its nearest way out. So all
 * that are inside go one way, from centre to centre. False, and nothing is added, if none is deep.
 */
static bool emerge(const kn_narrow_phase *n, const kn_other *o) {
    kn_party *own = n->own;
    uint32_t count = find_nodes_near(n, o, KN_CUSHION * o->spacing), first = own->shared_count;
    kn_vec apart = kn_sub(kn_box_center(&own->bounds),
                          kn_from_other(o, kn_box_center(&o->party->bounds))),
           up = {0, own->who > o->party->who ? 1 : -1, 0};
    kn_other slippery = *o;
    slippery.friction = slippery.static_friction = 0;
    float deepest = own->deepest;
    bool is_deep = false;
    for (const uint32_t *slot = own->scratch; slot < own->scratch + count; slot++) {
        kn_clearance clear;
        kn_point_query query = {kn_to_other(o, kn_xyz(own->body->goal[*slot])), 1e18f};
        if (!kn_clear_of_mesh(own->body->isa, o->bvh, &query, &clear) ||
            !(clear.distance < KN_CUSHION * o->spacing))
            continue;
        is_deep |= clear.distance < -KN_DEEP * o->spacing;
        kn_touch t = touch_of(n, o, *slot, &clear);
        t.normal = kn_unit(kn_add_scaled(apart, up, 1e-3f * o->spacing), up);
        t.gap =
            -own->body->model->data.cage.at->radius / 30; /* so it goes its radius in a second */
        kn_add_contact(n, &slippery, &t);
    }
    own->deepest = deepest;
    if (!is_deep) own->shared_count = first;
    own->stays_emerging |= is_deep;
    return is_deep;
}

void kn_collide_with_body(const kn_narrow_phase *n, const kn_other *o) {
    const kn_body *body = n->own->body;
    if ((n->own->is_emerging || o->party->is_emerging) && emerge(n, o)) return;
    float margin = o->party->body->model->thickest_skin + n->deepest +
                   (KN_NEAR + KN_CUSHION) * n->own->spacing;
    uint32_t count = find_nodes_near(n, o, margin + body->model->thickest_skin + o->sweep);
    for (const uint32_t *slot = n->own->scratch; slot < n->own->scratch + count; slot++)
        if (is_on_boundary(body, *slot)) collide_node(n, o, *slot, margin);
    if (n->own->who < o->party->who) kn_collide_faces(n, o);
}

/* Whether a face is just the far side of the node's own flesh. */
static bool is_own_wall(const kn_party *p, uint32_t slot, uint32_t face) {
    const kn_body *body = p->body;
    const uint32_t *pieces = body->model->piece_of_slot;
    if (pieces && pieces[slot] != pieces[kn_corner(&p->bvh, face, 0)]) return false;
    kn_vec a = rest_of(body, kn_corner(&p->bvh, face, 0)), offset = kn_sub(rest_of(body, slot), a);
    kn_vec normal = kn_unit(kn_cross(kn_sub(rest_of(body, kn_corner(&p->bvh, face, 1)), a),
                                     kn_sub(rest_of(body, kn_corner(&p->bvh, face, 2)), a)),
                            kn_axis(1));
    return kn_dot(offset, normal) < -KN_NEAR / 2 * p->spacing && kn_length(offset) < 3 * p->spacing;
}

void kn_collide_with_self(const kn_narrow_phase *n, const kn_other *o) {
    const kn_party *own = n->own;
    const kn_body *body = own->body;
    float deepest = KN_DEEP * own->spacing + kn_min(n->deepest, own->spacing);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_point_query query = {kn_xyz(body->goal[slot]),
                                deepest + kn_min(o->sweep, 4 * own->spacing),
                                normal_at(body, slot),
                                FACING,
                                deepest,
                                slot};
        kn_clearance clear;
        if (kn_dot(query.normal, query.normal) == 0 ||
            !kn_clear_of_mesh(body->isa, o->bvh, &query, &clear) ||
            is_own_wall(own, slot, clear.face))
            continue;
        kn_touch t = touch_of(n, o, slot, &clear);
        if (kn_dot(clear.normal, query.normal) < 0 && clear.distance > -deepest)
            kn_add_contact(n, o, &t);
    }
    kn_collide_faces(n, o);
}
