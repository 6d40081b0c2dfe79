/* A body's nodes against the BVHs of other bodies and its own. */
#include "contact/narrow_phase.h"

#define CUSHION 0.02f /* of the spacing: nodes stay this far out, where the way out is sure */
#define MENDING 0.5f  /* of an overlap, in a step */
#define YIELDING 0.2f /* of the force that would lift the whole body at that speed */
#define DEEP 0.3f     /* of the spacing: further in than this, the nearest face is no guide */

/* The cosine between surfaces that face the same way. To push one out through the other would lock
 * the bodies together. */
#define ALIKE 0.3f
#define SNAGGED 0.4f /* of the spacing */

kn_clearance kn_clear_of_face(const kn_bvh *bvh, const kn_nearest *face, kn_vec point) {
    kn_vec a = kn_xyz(bvh->points[face->corners[0]]),
           first = kn_sub(kn_xyz(bvh->points[face->corners[1]]), a),
           second = kn_sub(kn_xyz(bvh->points[face->corners[2]]), a);
    kn_vec normal = kn_unit(kn_cross(first, second), kn_axis(1)),
           offset = kn_sub(kn_sub(point, a), kn_add_scaled(kn_scale(first, face->weights[1]),
                                                           second, face->weights[2]));
    float height = kn_dot(offset, normal), square = kn_dot(offset, offset);
    if (!(square > 1.001f * height * height + 1e-5f * kn_dot(first, first)))
        return (kn_clearance){normal, height};
    /* Off a sharp tip, a point that is outside may be a little behind every face. */
    float distance =
        height < 0 && 2 * height * height > square ? -kn_sqrtf(square) : kn_sqrtf(square);
    return (kn_clearance){kn_scale(offset, 1 / distance), distance};
}

static const kn_cached_contact *find_cached(kn_narrow_phase *s, uint64_t key) {
    const kn_body_contacts *own = s->body->contacts;
    while (s->next_cached < own->cache_count && own->cache[s->next_cached].key < key)
        s->next_cached++;
    return s->next_cached < own->cache_count && own->cache[s->next_cached].key == key
               ? &own->cache[s->next_cached]
               : NULL;
}

void kn_add_constraint(kn_narrow_phase *s, const kn_constraint *draft) {
    kn_body_contacts *own = s->body->contacts;
    if (own->count == own->capacity) {
        own->dropped++;
        return;
    }
    kn_constraint *c = &own->constraints[own->count++];
    *c = *draft;
    const kn_cached_contact *last = find_cached(s, c->key);
    if (!last) return;
    c->force = kn_scale(last->force, last->warm_start);
    c->old_size = kn_length(last->force);
}

static bool may_close(const kn_narrow_phase *s, const kn_constraint *draft, float distance) {
    kn_vec move = kn_add_scaled(
        draft->bias, kn_sub(kn_velocity_at(&draft->sides[0]), kn_velocity_at(&draft->sides[1])),
        s->seconds);
    return distance + kn_min(kn_dot(move, draft->normal), 0) < KN_NEAR * kn_spacing(s->body);
}

static void keep_contact(kn_narrow_phase *s, kn_constraint *draft, float distance) {
    const kn_cached_contact *last = find_cached(s, draft->key);
    /* Mending yields to a great force: overlaps that oppose each other would wind a body up. */
    float rise = KN_FASTEST_RISE * s->seconds,
          ease = 1 / (1 + (last ? kn_length(last->force) : 0) /
                              (YIELDING * rise * (float)s->body->model->info.mass));
    draft->depth = kn_max(-distance, 0);
    draft->bias = kn_add_scaled(draft->bias, draft->normal,
                                distance > 0 ? distance : ease * kn_max(MENDING * distance, -rise));
    kn_add_constraint(s, draft);
}

void kn_add_contact(kn_narrow_phase *s, kn_constraint *draft, float distance) {
    if (may_close(s, draft, distance)) keep_contact(s, draft, distance);
}

typedef struct other_body {
    kn_body *body;
    uint64_t key;
    kn_vec offset;           /* from its origin to this body's */
    float friction, spacing; /* the second is the finer of the two */
} other_body;

static float skin_at(const kn_side *side) {
    float skin = 0;
    for (uint32_t i = 0; i < side->count; i++)
        skin += side->weights[i] * kn_model_skin(side->body->model, side->slots[i]);
    return kn_max(skin, 0);
}

static uint32_t find_nodes_near(const kn_narrow_phase *s, const other_body *r, float reach) {
    kn_box box = kn_box_moved(r->body->bounds, kn_scale(r->offset, -1), 0);
    return kn_contact_kernels_for(s->body->isa)
        ->find_nodes(s->body, &box, reach, s->body->contacts->near_slots);
}

/* Zero inside the cage. */
static kn_vec normal_at(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    kn_vec sum = {0}, last = {0};
    for (uint32_t row = data->fan_starts.at[slot / KN_BLOCK];
         row < data->fan_starts.at[slot / KN_BLOCK + 1]; row++) {
        kn_vec next = kn_sub(
            kn_xyz(body->position[data->fans.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad)]),
            kn_xyz(body->position[slot]));
        sum = kn_add(sum, kn_cross(last, next));
        last = next;
    }
    return kn_unit(sum, (kn_vec){0});
}

static kn_vec rest_of(const kn_body *body, uint32_t slot) {
    return kn_get_lane(body->model->data.nodes.at[slot / KN_BLOCK].rest, slot);
}

/* Whether a node has been drawn out from its neighbours, and a push this way would hold it there.
 * Edges pass through surfaces, so a node can be caught on the far side of a corner. */
static bool is_snagged(const kn_body *body, uint32_t slot, kn_vec push) {
    const kn_model_data *data = &body->model->data;
    const kn_region_block *region = &data->regions.at[slot / KN_BLOCK];
    kn_vec inwards = {0};
    for (uint32_t row = data->ring_starts.at[slot / KN_BLOCK];
         row < data->ring_starts.at[slot / KN_BLOCK + 1]; row++) {
        kn_quad other = body->position[data->rings.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad)];
        inwards =
            kn_add_scaled(inwards, kn_sub(kn_xyz(other), kn_xyz(body->position[slot])), other.w);
    }
    return kn_dot(inwards, push) < 0 &&
           kn_length(inwards) * region->inverse_weight[slot % KN_BLOCK] >
               kn_length(kn_sub(kn_get_lane(region->center, slot), rest_of(body, slot))) +
                   SNAGGED * kn_spacing(body);
}

static uint32_t nearest_corner(const kn_nearest *face) {
    const float *w = face->weights;
    return face->corners[w[0] >= w[1] && w[0] >= w[2] ? 0 : w[1] >= w[2] ? 1 : 2];
}

static void collide_with_body(kn_narrow_phase *s, const other_body *r) {
    kn_body *body = s->body;
    const kn_bvh *bvh = &r->body->contacts->bvh;
    float margin = r->body->model->thickest_skin + body->contacts->deepest +
                   (KN_NEAR + CUSHION) * kn_spacing(body);
    uint32_t count =
        find_nodes_near(s, r,
                        margin + body->model->thickest_skin +
                            s->seconds * kn_widest_gap(&body->speeds, &r->body->speeds));
    for (const uint32_t *slot = body->contacts->near_slots;
         slot < body->contacts->near_slots + count; slot++) {
        kn_vec velocity = kn_xyz(body->velocity[*slot]);
        float skin = kn_max(kn_model_skin(body->model, *slot), 0);
        kn_point_query probe = {
            kn_add(kn_xyz(body->position[*slot]), r->offset),
            margin + skin +
                s->seconds * kn_widest_gap(&(kn_box){velocity, velocity}, &r->body->speeds),
            KN_NONE};
        kn_nearest face;
        if (!kn_contact_kernels_for(body->isa)->find_nearest(bvh, &probe, &face)) continue;
        kn_clearance clear = kn_clear_of_face(bvh, &face, probe.point);

        kn_constraint c = {{kn_node_side(body, *slot), kn_face_side(r->body, &face)},
                           r->key | *slot,
                           clear.normal,
                           .friction = r->friction};
        float distance = clear.distance - skin - skin_at(&c.sides[1]) - CUSHION * r->spacing;
        if (distance < -CUSHION / 2 * r->spacing &&
            kn_dot(clear.normal, normal_at(body, *slot)) > ALIKE)
            continue;
        if (may_close(s, &c, distance) && !is_snagged(body, *slot, clear.normal) &&
            !is_snagged(r->body, nearest_corner(&face), kn_scale(clear.normal, -1)))
            keep_contact(s, &c, distance);
    }
}

/* Bodies that start deep in each other would lock if each node took its nearest way out. So all
 * that are inside go one way, from centre to centre. False, and nothing is added, if none is deep.
 */
static bool emerge(kn_narrow_phase *s, const other_body *r, bool goes_up) {
    kn_body *body = s->body;
    kn_body_contacts *own = body->contacts;
    uint32_t count = find_nodes_near(s, r, CUSHION * r->spacing), first = own->count,
             first_cached = s->next_cached;
    kn_vec apart = kn_sub(kn_add(kn_vec_of(body->center), r->offset), kn_vec_of(r->body->center)),
           up = {0, goes_up ? 1 : -1, 0};
    bool is_deep = false;
    for (const uint32_t *slot = own->near_slots; slot < own->near_slots + count; slot++) {
        kn_point_query probe = {kn_add(kn_xyz(body->position[*slot]), r->offset), 1e18f, KN_NONE};
        kn_nearest face;
        if (!kn_contact_kernels_for(body->isa)->find_nearest(&r->body->contacts->bvh, &probe,
                                                             &face))
            continue;
        float distance = kn_clear_of_face(&r->body->contacts->bvh, &face, probe.point).distance;
        if (!(distance < CUSHION * r->spacing)) continue;
        is_deep |= distance < -DEEP * r->spacing;
        kn_constraint c = {{kn_node_side(body, *slot), kn_face_side(r->body, &face)},
                           r->key | *slot,
                           kn_unit(kn_add_scaled(apart, up, 1e-3f * r->spacing), up)};
        kn_add_contact(s, &c, -2 * s->seconds * body->model->data.cage.at->radius);
    }
    if (!is_deep) {
        own->count = first;
        s->next_cached = first_cached;
    }
    own->stays_emerging |= is_deep;
    return is_deep;
}

/* Whether a face is just the far side of the node's own flesh. */
static bool is_own_wall(const kn_body *body, uint32_t slot, const kn_nearest *face) {
    const uint32_t *pieces = body->model->piece_of_slot;
    if (pieces && pieces[slot] != pieces[face->corners[0]]) return false;
    kn_vec a = rest_of(body, face->corners[0]), offset = kn_sub(rest_of(body, slot), a);
    kn_vec normal = kn_unit(kn_cross(kn_sub(rest_of(body, face->corners[1]), a),
                                     kn_sub(rest_of(body, face->corners[2]), a)),
                            kn_axis(1));
    return kn_dot(offset, normal) < -KN_NEAR * kn_spacing(body) &&
           kn_length(offset) < 3 * kn_spacing(body);
}

static void collide_with_self(kn_narrow_phase *s, uint64_t key) {
    kn_body *body = s->body;
    const kn_bvh *bvh = &body->contacts->bvh;
    float spacing = kn_spacing(body),
          deepest = DEEP * spacing + kn_min(body->contacts->deepest, spacing);
    kn_contact_kernels_for(body->isa)->measure_normals(body, body->goal);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        if (!(body->goal[slot].w > 0)) continue;
        kn_vec velocity = kn_xyz(body->velocity[slot]);
        float move = kn_min(
            s->seconds * kn_widest_gap(&(kn_box){velocity, velocity}, &body->speeds), 4 * spacing);
        kn_point_query probe = {kn_xyz(body->position[slot]), deepest + move, slot,
                                kn_xyz(body->goal[slot]), deepest};
        kn_nearest face;
        if (!kn_contact_kernels_for(body->isa)->find_nearest(bvh, &probe, &face) ||
            is_own_wall(body, slot, &face))
            continue;
        kn_clearance clear = kn_clear_of_face(bvh, &face, probe.point);
        kn_constraint c = {{kn_node_side(body, slot), kn_face_side(body, &face)},
                           key | slot,
                           clear.normal,
                           .friction = body->spawned_as.friction};
        if (kn_dot(clear.normal, probe.normal) < 0 && clear.distance > -deepest)
            kn_add_contact(s, &c, clear.distance);
    }
}

void kn_find_constraints(const kn_world *world, uint32_t entry) {
    kn_body *body = world->entries[entry].body;
    kn_narrow_phase s = {world, body, (float)body->model->step, 0};
    body->contacts->count = body->contacts->dropped = 0;
    body->contacts->stays_emerging = false;
    for (uint32_t i = world->entries[entry].first_pair;
         i < world->entries[entry].end_pair && body->is_sound; i++) {
        uint32_t who = (uint32_t)world->pairs[i];
        kn_body *other = who < KN_A_COLLIDER ? world->entries[who].body : NULL;
        if (!other) kn_collide_with_collider(&s, who & KN_INDEX_BITS);
        else if (other == body) collide_with_self(&s, (uint64_t)who << 32);
        if (!other || other == body || !other->is_sound) continue;
        other_body r = {other, (uint64_t)who << 32, kn_between(other->origin, body->origin),
                        kn_sqrtf(body->spawned_as.friction * other->spawned_as.friction),
                        kn_min(kn_spacing(body), kn_spacing(other))};
        if (!(body->contacts->is_emerging || other->contacts->is_emerging) ||
            !emerge(&s, &r, entry > who))
            collide_with_body(&s, &r);
    }
    if (body->is_sound) kn_add_hold_constraints(&s, entry);
}
