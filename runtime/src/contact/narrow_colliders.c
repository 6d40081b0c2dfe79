/* A body, or a collider that has a mass, against a collider. */
#include "base/sort.h"
#include "contact/narrow_phase.h"

/* ---- A collider as it is now ---- */

/* rad/s that take one rotation to another in some time. */
static kn_vec spin_between(const float from[4], const float to[4], float seconds) {
    float turn[4];
    kn_compose(to, (const float[]){-from[0], -from[1], -from[2], from[3]}, turn);
    return kn_scale(kn_vec_of(turn),
                    (turn[3] < 0 ? -6 : 6) / (2 + kn_abs(turn[3])) / seconds); /* 2 asin, nearly */
}

/* A plane's own centre may be too far off for floats, so the point under the party stands in. */
static void center_plane(kn_other *o, const double offset[3]) {
    kn_vec normal = kn_rotate_vec(o->rotation, kn_axis(1));
    o->center = kn_scale(
        normal, (float)(offset[0] * normal.x + offset[1] * normal.y + offset[2] * normal.z));
    o->motion.linear =
        kn_motion_at(o->motion, kn_add(o->center, kn_between(offset, (const double[3]){0})));
}

kn_other kn_view_collider(const kn_world *world, const kn_party *from, uint32_t index, float time) {
    kn_collider *c = &kn_colliders_of(world)->at[index];
    float step = (float)world->seconds;
    kn_other o = {kn_has_mass(c) ? &c->party : NULL,
                  c,
                  c->bvh.tree.count ? &c->bvh : NULL,
                  (uint64_t)(KN_A_COLLIDER + index) << 32,
                  .half_length = c->was_half,
                  .friction = c->def.friction,
                  .static_friction = kn_max(c->def.static_friction, c->def.friction),
                  .spacing = from->spacing};
    kn_vec shift = {0};
    memcpy(o.rotation, c->was.rotation, sizeof o.rotation);
    if (o.party) {
        shift = c->frame.shift;
        kn_compose(c->frame.rotation, c->was.rotation, o.rotation);
        o.motion = (kn_spatial){c->frame.velocity, c->frame.spin};
    } else if (c->has_moved) {
        o.motion = (kn_spatial){kn_scale(kn_between(c->was.position, c->def.position), 1 / step),
                                spin_between(c->was.rotation, c->def.rotation, step)};
        shift = kn_scale(o.motion.linear, time);
        kn_rotate_further(o.rotation, kn_scale(o.motion.angular, time));
    }
    double offset[3];
    for (int i = 0; i < 3; i++)
        offset[i] = c->was.position[i] - from->origin[i] + kn_part(shift, i);
    o.center = kn_between((const double[3]){0}, offset);
    if (kn_is_plane(c)) center_plane(&o, offset);

    kn_vec middle = kn_box_center(&from->bounds), velocity = kn_collider_velocity(&o, middle);
    o.sweep = kn_widest_gap(&from->speeds, &(kn_box){velocity, velocity}) +
              kn_length(o.motion.angular) * kn_length(kn_sub(from->bounds.high, middle));
    return o;
}

kn_side kn_collider_side(const kn_other *o, kn_vec place) {
    return (kn_side){o->party, .arm = o->party ? kn_apply_transposed(o->party->frame->axes,
                                                                     kn_sub(place, o->center))
                                               : (kn_vec){0}};
}

void kn_touch_collider(const kn_other *o, kn_vec place, kn_touch *touch) {
    kn_vec velocity = kn_collider_velocity(o, place);
    touch->sides[1] = kn_collider_side(o, place);
    touch->velocity = kn_sub(touch->velocity, velocity);
    touch->slop = kn_is_plane(o->collider) ? 0 : KN_CUSHION * o->spacing;
    if (!o->party) touch->drift = velocity;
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

bool kn_clear_of_collider(const void *shape, kn_vec point, float reach, kn_clearance *clear) {
    const kn_other *o = ((const kn_collider_shape *)shape)->other;
    const kn_collider *c = o->collider;
    kn_vec p = kn_to_other(o, point);
    if (kn_is_plane(c)) {
        *clear = (kn_clearance){kn_axis(1), p.y};
    } else if (c->def.shape == KN_SHAPE_BOX) {
        *clear = clear_of_box(kn_vec_of(c->def.half), p);
    } else if (!c->bvh.tree.count) {
        if (c->def.shape == KN_SHAPE_CAPSULE)
            p.y -= kn_min(kn_max(p.y, -o->half_length), o->half_length);
        *clear = (kn_clearance){kn_unit(p, kn_axis(0)), kn_length(p) - c->def.half[0]};
    } else if (!kn_clear_of_triangles(((const kn_collider_shape *)shape)->isa, c,
                                      &(kn_point_query){p, reach}, clear)) {
        return false;
    }
    clear->normal = kn_rotate_vec(o->rotation, clear->normal);
    return true;
}

/* ---- Against a body ---- */

/* m that a point may look into it, or sink into it, and still be nearer to the side it came from.
 */
static float shallows_of(const kn_collider *c) {
    kn_vec half = kn_half_size(c);
    return c->bvh.tree.count ? 0 : kn_min(kn_min(half.x, half.y), half.z) / 4;
}

static uint32_t find_nodes_near(const kn_narrow_phase *n, const kn_other *o, float reach) {
    kn_box box =
        kn_box_moved(kn_collider_box(o->collider, o->rotation, o->center), (kn_vec){0}, reach);
    kn_vec normal = kn_rotate_vec(o->rotation, kn_axis(1));
    kn_quad plane = kn_is_plane(o->collider) ? kn_quad_of(normal, kn_dot(normal, o->center) + reach)
                                             : (kn_quad){.w = 1};
    return kn_contact_kernels_for(n->own->body->isa)
        ->find_nodes(n->own, &box, plane, n->own->scratch);
}

bool kn_approach_collider(const kn_narrow_phase *n, kn_clearance_finder *find,
                          const kn_collider_shape *shape, kn_approach *a, kn_touch *t) {
    const kn_other *o = shape->other;
    kn_clearance *clear = &a->clear;
    kn_vec velocity = kn_sub(t->velocity, kn_collider_velocity(o, a->place));
    if (!kn_may_close(n, o, clear->normal, clear->distance - a->skin, velocity)) return false;
    const kn_ray ray = {a->place, kn_scale(velocity, n->horizon), a->skin, a->tolerance};
    kn_vec nearest = kn_is_plane(o->collider)
                         ? kn_add_scaled(a->place, clear->normal, -clear->distance)
                         : kn_look_ahead(find, shape, &ray, clear);
    t->normal = clear->normal;
    t->gap = clear->distance - a->skin;
    kn_touch_collider(o, nearest, t);
    kn_add_contact(n, o, t);
    return true;
}

static void collide_nodes(const kn_narrow_phase *n, const kn_other *o) {
    const kn_body *body = n->own->body;
    const kn_collider_shape shape = {body->isa, o};
    bool is_mesh = o->collider->bvh.tree.count > 0;
    float cushion = KN_CUSHION * o->spacing, shallows = shallows_of(o->collider);
    float depth = is_mesh ? n->deepest + (body->age == 0 ? o->spacing : 0) : 0;
    float reach = o->sweep + body->model->thickest_skin + KN_NEAR * o->spacing + depth;
    kn_node_set near[2] = {{n->own->scratch}};
    bool is_solid = o->collider->def.shape != KN_SHAPE_MESH;
    if (is_mesh) kn_collide_faces(n, o, depth, near);
    /* A node may be deep in any other shape, and far from its faces. */
    if (is_solid) near->count = find_nodes_near(n, o, reach);
    for (const uint32_t *slot = near->slots; slot < near->slots + near->count; slot++) {
        kn_approach a = {kn_xyz(n->own->places[*slot]),
                         .skin = kn_max(kn_model_skin(body->model, *slot), -shallows),
                         .tolerance = is_mesh ? cushion : kn_min(cushion, shallows)};
        if (!kn_clear_of_collider(&shape, a.place, reach, &a.clear)) continue;
        kn_touch t = {
            {kn_node_side(n->own, *slot)}, *slot, .velocity = kn_xyz(n->own->velocities[*slot])};
        if (kn_approach_collider(n, kn_clear_of_collider, &shape, &a, &t) && !is_solid)
            kn_add_nodes_behind(n, o, &t, near);
    }
}

static kn_vec box_corner(const kn_collider *c, uint32_t i) {
    const float *half = c->def.half;
    return (kn_vec){i & 1 ? half[0] : -half[0], i & 2 ? half[1] : -half[1],
                    i & 4 ? half[2] : -half[2]};
}

static void collide_box(const kn_narrow_phase *n, kn_other o) {
    kn_colliders *all = kn_colliders_of(n->world);
    kn_quad corners[8];
    kn_box_block boxes;
    for (uint32_t i = 0; i < 8; i++) corners[i] = kn_quad_of(box_corner(o.collider, i), 0);
    const kn_bvh bvh = {corners, &all->box_faces, {&boxes, 12}, all->box_twins};
    kn_contact_kernels_for(n->own->body->isa)->fit_bvh(&bvh);
    o.bvh = &bvh;
    kn_collide_faces(n, &o, n->deepest, (kn_node_set[2]){0});
}

void kn_collide_with_collider(const kn_narrow_phase *n, const kn_other *o) {
    if (kn_is_round(o->collider)) kn_collide_with_round(n, o);
    if (o->collider->def.shape == KN_SHAPE_BOX) collide_box(n, *o);
    collide_nodes(n, o);
}

/* ---- Against another collider: the points of each against the other's shape ---- */

enum {
    CAPSULE_POINTS = 5,
    LISTED_FACES = 256 /* under one collider; past that, all of a mesh's points are tried */
};

static uint32_t point_count_of(const kn_collider *c) {
    return c->def.shape == KN_SHAPE_SPHERE    ? 1
           : c->def.shape == KN_SHAPE_CAPSULE ? CAPSULE_POINTS
           : c->def.shape == KN_SHAPE_BOX     ? 8
                                              : c->point_count;
}

/* With its radius as w. */
static kn_quad point_of(const kn_other *o, uint32_t i) {
    const kn_collider *c = o->collider;
    if (c->point_count) return kn_quad_of(kn_xyz(c->bvh.points[i]), 0);
    if (c->def.shape == KN_SHAPE_BOX) return kn_quad_of(box_corner(c, i), 0);
    float height = c->def.shape == KN_SHAPE_SPHERE
                       ? 0
                       : o->half_length * (2 * (float)i / (CAPSULE_POINTS - 1) - 1);
    return (kn_quad){0, height, 0, c->def.half[0]};
}

/* Of a level's million points, few are near. Gives those in order, or null for all. */
static const uint64_t *list_points_near(kn_isa isa, const kn_other *o, const kn_box *box,
                                        float margin, uint64_t keys[2][3 * LISTED_FACES],
                                        uint32_t *count) {
    if (!o->bvh) return NULL;
    uint32_t faces[LISTED_FACES];
    kn_vec middle = kn_to_other(o, kn_box_center(box));
    kn_box near =
        kn_box_moved((kn_box){0}, middle, kn_length(kn_sub(box->high, box->low)) / 2 + 2 * margin);
    uint32_t found =
        kn_contact_kernels_for(isa)->find_leaves(&o->bvh->tree, &near, faces, LISTED_FACES);
    if (found == LISTED_FACES) return NULL;
    *count = 3 * found;
    for (uint32_t i = 0; i < *count; i++) keys[0][i] = kn_corner(o->bvh, faces[i / 3], i);
    return kn_sort(keys[0], keys[1], *count);
}

static void collide_points(const kn_narrow_phase *n, const kn_other *own, const kn_other *other,
                           bool are_own) {
    const kn_other *from = are_own ? own : other, *to = are_own ? other : own;
    const kn_collider_shape shape = {n->world->info.isa, to};
    kn_box box = kn_collider_box(to->collider, to->rotation, to->center);
    float margin = other->sweep + n->own->spacing + n->deepest;
    uint32_t count = point_count_of(from->collider);
    uint64_t keys[2][3 * LISTED_FACES];
    const uint64_t *listed = list_points_near(shape.isa, from, &box, margin, keys, &count);
    for (uint32_t k = 0; k < count; k++) {
        uint32_t i = listed ? (uint32_t)listed[k] : k;
        if (listed && k > 0 && listed[k - 1] == i) continue;
        kn_quad point = point_of(from, i);
        kn_vec place = kn_from_other(from, kn_xyz(point));
        kn_box near = kn_box_moved((kn_box){0}, place, point.w + margin);
        kn_clearance clear;
        if (!kn_boxes_meet(&box, &near) ||
            !kn_clear_of_collider(&shape, place, point.w + margin, &clear))
            continue;
        place = kn_add_scaled(place, clear.normal, -point.w);
        kn_touch t = {{kn_collider_side(own, place)},
                      (are_own ? 0 : KN_A_POINT) | (i & KN_FEATURE_BITS),
                      kn_scale(clear.normal, are_own ? 1 : -1),
                      clear.distance - point.w,
                      kn_collider_velocity(own, place)};
        kn_touch_collider(other, place, &t);
        kn_add_contact(n, other, &t);
    }
}

void kn_collide_rigidly(const kn_narrow_phase *n, const kn_other *o) {
    kn_other own = kn_view_collider(n->world, n->own, n->own->who & KN_INDEX_BITS, n->time),
             other = *o;
    other.friction = kn_sqrtf(own.friction * o->friction);
    other.static_friction = kn_sqrtf(own.static_friction * o->static_friction);
    collide_points(n, &own, &other, true);
    if (own.collider->def.shape != KN_SHAPE_SPHERE) collide_points(n, &own, &other, false);
}
