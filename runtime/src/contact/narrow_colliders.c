/* A body against a collider: its nodes against the collider's shape, and whatever of that is thin
 * enough to pass between nodes against its faces. */
#include "contact/narrow_phase.h"

enum { MOST_PROBES = 256, PROBE_KEYS = 1 << 30 };

typedef struct obstacle {
    kn_narrow_phase *phase;
    const kn_collider *collider;
    uint64_t key;
    kn_vec center, shift; /* from the body's origin as the step starts, and how that moves */
    float sweep;          /* m: the most that any of it moves past a node */
} obstacle;

/* In its own frame. A mesh's `half` holds all of it. */
static kn_vec half_size(const kn_collider *c) {
    const float *h = c->def.half;
    return c->def.shape == KN_SHAPE_SPHERE ? (kn_vec){h[0], h[0], h[0]}
           : c->def.shape == KN_SHAPE_CAPSULE
               ? (kn_vec){h[0], h[0] + kn_max(h[1], c->was_half), h[0]}
               : kn_vec_of(h);
}

static kn_box box_at(const kn_collider *c, const float rotation[4], kn_vec center) {
    kn_box box = {center, center};
    for (int i = 0; i < 3; i++) {
        kn_vec arm = kn_rotate_vec(rotation, kn_scale(kn_axis(i), c->def.shape == KN_SHAPE_PLANE
                                                                      ? 1e17f
                                                                      : kn_part(half_size(c), i)));
        arm = (kn_vec){kn_max(arm.x, -arm.x), kn_max(arm.y, -arm.y), kn_max(arm.z, -arm.z)};
        box = (kn_box){kn_sub(box.low, arm), kn_add(box.high, arm)};
    }
    return box;
}

kn_box kn_collider_reach(const kn_collider *c) {
    return kn_box_union(box_at(c, c->was.rotation, (kn_vec){0}),
                        box_at(c, c->def.rotation, kn_between(c->was.position, c->def.position)));
}

static kn_vec move_at(const obstacle *o, kn_vec local) {
    if (!o->collider->has_moved) return (kn_vec){0};
    return kn_add(o->shift, kn_sub(kn_rotate_vec(o->collider->def.rotation, local),
                                   kn_rotate_vec(o->collider->was.rotation, local)));
}

static kn_clearance clear_of_box(kn_vec half, kn_vec p) {
    kn_vec out = {0};
    kn_clearance nearest = {.distance = -1e30f};
    for (int i = 0; i < 3; i++) {
        float sign = kn_part(p, i) < 0 ? -1 : 1, beyond = sign * kn_part(p, i) - kn_part(half, i);
        out = kn_add_scaled(out, kn_axis(i), sign * kn_max(beyond, 0));
        if (beyond > nearest.distance) nearest = (kn_clearance){kn_scale(kn_axis(i), sign), beyond};
    }
    return nearest.distance > 0 ? (kn_clearance){kn_unit(out, nearest.normal), kn_length(out)}
                                : nearest;
}

/* In its own frame. False if it is surely out of reach. */
static bool find_clearance(const obstacle *o, kn_vec p, float reach, kn_clearance *clear) {
    const kn_collider *c = o->collider;
    kn_nearest face;
    if (c->def.shape == KN_SHAPE_PLANE) {
        *clear = (kn_clearance){kn_axis(1), p.y};
    } else if (c->def.shape == KN_SHAPE_BOX) {
        *clear = clear_of_box(kn_vec_of(c->def.half), p);
    } else if (c->def.shape != KN_SHAPE_MESH) {
        if (c->def.shape == KN_SHAPE_CAPSULE) p.y -= kn_min(kn_max(p.y, -c->was_half), c->was_half);
        *clear = (kn_clearance){kn_unit(p, kn_axis(0)), kn_length(p) - c->def.half[0]};
    } else {
        if (!kn_contact_kernels_for(o->phase->body->isa)
                 ->find_nearest(&c->bvh, &(kn_point_query){p, reach, KN_NONE}, &face))
            return false;
        *clear = kn_clear_of_face(&c->bvh, &face, p);
    }
    return clear->distance < reach || c->def.shape == KN_SHAPE_PLANE;
}

static void collide_nodes(const obstacle *o) {
    kn_body *body = o->phase->body;
    const kn_collider *c = o->collider;
    kn_box box = box_at(c, c->was.rotation, o->center);
    float reach = o->sweep + body->model->thickest_skin + body->contacts->deepest +
                  KN_NEAR * kn_spacing(body) + (body->age == 0 ? kn_spacing(body) : 0);
    uint32_t count = kn_contact_kernels_for(body->isa)->find_nodes(body, &box, reach,
                                                                   body->contacts->near_slots);
    for (const uint32_t *slot = body->contacts->near_slots;
         slot < body->contacts->near_slots + count; slot++) {
        kn_vec local =
            kn_unrotate_vec(c->was.rotation, kn_sub(kn_xyz(body->position[*slot]), o->center));
        kn_clearance clear;
        if (!find_clearance(o, local, reach, &clear) || (!c->has_moved && clear.distance > reach))
            continue;
        kn_constraint draft = {{kn_node_side(body, *slot)},
                               o->key | *slot,
                               kn_rotate_vec(c->was.rotation, clear.normal),
                               kn_scale(move_at(o, local), -1),
                               .friction = c->def.friction};
        float skin = kn_model_skin(body->model, *slot);
        kn_add_contact(o->phase, &draft,
                       clear.distance - (c->def.shape == KN_SHAPE_MESH
                                             ? kn_max(skin, 0.02f * kn_spacing(body))
                                             : skin));
    }
}

/* With balls along the part of a line that is near the body. */
static void collide_line(const obstacle *o, kn_vec from, kn_vec to, float radius, uint32_t line) {
    kn_body *body = o->phase->body;
    const float *rotation = o->collider->was.rotation, spacing = kn_spacing(body),
                gap = spacing / 2, span = kn_length(kn_sub(to, from));
    kn_vec way = kn_unit(kn_sub(to, from), kn_axis(1)),
           middle = kn_unrotate_vec(
               rotation, kn_sub(kn_mix(body->bounds.low, body->bounds.high, 0.5f), o->center));
    float reach = radius + o->sweep + body->model->thickest_skin +
                  kn_max(body->contacts->deepest, spacing / 2);
    float along = kn_dot(kn_sub(middle, from), way),
          around = kn_length(kn_sub(body->bounds.high, body->bounds.low)) / 2 + reach;
    float first = kn_max((along - around) / gap, 0),
          last = kn_min(along + around, span + 0.9f * gap) / gap;
    if (!(first <= last && last < 1e6f)) return;
    for (uint32_t i = (uint32_t)first; i <= (uint32_t)last && i < (uint32_t)first + MOST_PROBES;
         i++) {
        kn_vec local = kn_add_scaled(from, way, kn_min((float)i * gap, span));
        kn_point_query probe = {kn_add(o->center, kn_rotate_vec(rotation, local)), reach, KN_NONE};
        kn_nearest face;
        if (!kn_contact_kernels_for(body->isa)->find_nearest(&body->contacts->bvh, &probe, &face))
            continue;
        kn_clearance clear = kn_clear_of_face(&body->contacts->bvh, &face, probe.point);
        kn_constraint draft = {{kn_face_side(body, &face)},
                               o->key | (PROBE_KEYS + (line << 20) + i),
                               kn_scale(clear.normal, -1),
                               kn_scale(move_at(o, local), -1),
                               .friction = o->collider->def.friction};
        kn_add_contact(o->phase, &draft,
                       clear.distance - radius - kn_model_skin(body->model, face.corners[0]));
    }
}

void kn_collide_with_collider(kn_narrow_phase *s, uint32_t index) {
    const kn_collider *c = &s->world->colliders[index];
    obstacle o = {s, c, (uint64_t)(KN_A_COLLIDER + index) << 32,
                  kn_between(s->body->origin, c->was.position),
                  kn_between(c->was.position, c->def.position)};
    kn_vec half = half_size(c), velocity = kn_scale(o.shift, 1 / s->seconds);
    o.sweep = s->seconds * kn_widest_gap(&s->body->speeds, &(kn_box){velocity, velocity});
    for (int i = 0; i < 3 && c->has_moved; i++)
        o.sweep += kn_length(kn_sub(move_at(&o, kn_scale(kn_axis(i), kn_part(half, i))), o.shift));
    collide_nodes(&o);

    kn_vec tip = {0, c->def.shape == KN_SHAPE_CAPSULE ? c->was_half : 0, 0};
    bool is_round = c->def.shape == KN_SHAPE_SPHERE || c->def.shape == KN_SHAPE_CAPSULE;
    if (is_round && half.x < 2 * kn_spacing(s->body))
        collide_line(&o, kn_scale(tip, -1), tip, half.x, 0);
    for (uint32_t edge = 0; edge < 12 && c->def.shape == KN_SHAPE_BOX; edge++) {
        int axis = (int)edge / 4, u = (axis + 1) % 3, v = (axis + 2) % 3;
        kn_vec middle =
            kn_add_scaled(kn_scale(kn_axis(u), (edge & 1 ? 1.0f : -1.0f) * kn_part(half, u)),
                          kn_axis(v), (edge & 2 ? 1.0f : -1.0f) * kn_part(half, v));
        collide_line(&o, kn_add_scaled(middle, kn_axis(axis), -kn_part(half, axis)),
                     kn_add_scaled(middle, kn_axis(axis), kn_part(half, axis)), 0, edge);
    }
}
