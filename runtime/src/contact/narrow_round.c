/* A body's faces against a ball, or against the ends of a capsule.
 *
 * A ball that lies in a dent touches many faces, and each has its own contact. The nearest face is
 * also found by a search that holds at any speed and depth. */
#include "base/barycentric.h"
#include "contact/narrow_phase.h"

#define SHALLOW 0.5f /* of a radius: a face that is nearer to the centre is left to that search */

typedef struct ball {
    kn_vec center;
    float radius;
    uint32_t name; /* which end it is */
} ball;

/* False if the ball is then behind the face, or deep in it. */
static bool find_clearance(const kn_narrow_phase *n, const kn_other *o, const ball *b, float share,
                           kn_clearance *clear) {
    kn_vec corners[3];
    for (uint32_t k = 0; k < 3; k++)
        corners[k] = kn_place_ahead(n, o, kn_corner(&n->own->bvh, clear->face, k), share);
    kn_vec way = kn_nearest_on_triangle(corners, b->center, clear->weights);
    clear->normal = kn_unit(way, kn_axis(1));
    clear->distance = kn_length(way);
    return clear->distance > SHALLOW * b->radius &&
           (n->own->bvh.is_sheet || kn_dot(way, kn_cross(kn_sub(corners[1], corners[0]),
                                                         kn_sub(corners[2], corners[0]))) > 0);
}

static kn_vec place_of(const kn_side *side) {
    return kn_weighted(side->party->places, side->slots, side->weights, side->count);
}

static void add_touch(const kn_narrow_phase *n, const kn_other *o, const ball *b,
                      const kn_clearance *clear) {
    kn_touch t = {{{0}}, KN_A_FACE | (2 * clear->face + b->name), kn_scale(clear->normal, -1)};
    t.sides[0] = kn_face_side(n->own, clear->face, clear->weights);
    t.gap = clear->distance - b->radius - kn_skin_at(&t.sides[0]);
    t.velocity = kn_velocity_at(&t.sides[0]);
    kn_touch_collider(o, kn_add_scaled(b->center, t.normal, b->radius), &t);
    kn_add_contact(n, o, &t);
}

/* The contact is placed midway, or later if the face comes nearer still. Any sooner, and the ball
 * would trip on an edge that it only rolls over. False if it is left to the search. */
static bool collide_face(const kn_narrow_phase *n, const kn_other *o, const ball *b,
                         uint32_t face) {
    kn_clearance clear = {.face = face};
    if (!find_clearance(n, o, b, KN_MIDWAY, &clear)) return false;
    kn_side side = kn_face_side(n->own, face, clear.weights);
    kn_vec move = kn_move_past(n, o, place_of(&side));
    float later = clear.distance * kn_dot(clear.normal, move) / (kn_dot(move, move) + 1e-37f);
    bool is_on_rim = clear.weights[0] * clear.weights[1] * clear.weights[2] == 0;
    if (is_on_rim && later > 0 && !find_clearance(n, o, b, kn_min(KN_MIDWAY + later, 1), &clear))
        return false;
    if (clear.weights[0] == 1 || clear.weights[1] == 1 || clear.weights[2] == 1)
        return true; /* the node's own contact serves */
    side = kn_face_side(n->own, face, clear.weights);
    kn_vec way = kn_sub(b->center, place_of(&side));
    /* A plane that is met later may cut through the ball as it is now. */
    clear.distance =
        kn_max(kn_dot(way, clear.normal), kn_min(kn_length(way), b->radius + kn_skin_at(&side)));
    add_touch(n, o, b, &clear);
    return true;
}

static void collide_ball(const kn_narrow_phase *n, const kn_other *o, const ball *b) {
    const kn_body *body = n->own->body;
    const kn_mesh_shape shape = {body->isa, &n->own->bvh};
    float reach =
        b->radius + o->sweep + body->model->thickest_skin + KN_NEAR * o->spacing + n->deepest;
    kn_clearance nearest;
    if (!kn_clear_of_mesh_shape(&shape, b->center, reach, &nearest)) return;
    bool is_outside = nearest.distance > 0, has_nearest = false;
    uint32_t count =
        is_outside ? kn_find_faces_near(n, o, (kn_box){b->center, b->center}, b->radius) : 0;
    for (const uint32_t *face = n->own->scratch; face < n->own->scratch + count; face++)
        has_nearest |= collide_face(n, o, b, *face) && *face == nearest.face;
    if (has_nearest) return;

    kn_side side = kn_face_side(n->own, nearest.face, nearest.weights);
    kn_vec move =
        kn_scale(kn_sub(kn_collider_velocity(o, b->center), kn_velocity_at(&side)), n->horizon);
    kn_look_ahead(kn_clear_of_mesh_shape, &shape,
                  &(kn_ray){b->center, move, b->radius, KN_CUSHION * o->spacing, b->radius},
                  &nearest);
    add_touch(n, o, b, &nearest);
}

void kn_collide_with_round(const kn_narrow_phase *n, const kn_other *o) {
    bool is_capsule = o->collider->def.shape == KN_SHAPE_CAPSULE;
    float radius = o->collider->def.half[0], height = is_capsule ? o->half_length : 0;
    /* A broad ball stands out between a sheet's nodes by less than their skin. */
    if (n->own->bvh.is_sheet &&
        n->own->spacing * n->own->spacing < 4 * radius * n->own->body->model->thickest_skin)
        return;
    kn_vec tip = kn_from_other(o, (kn_vec){0, height, 0}),
           heel = kn_from_other(o, (kn_vec){0, -height, 0});
    collide_ball(n, o, &(ball){tip, radius, 0});
    if (!is_capsule) return;
    collide_ball(n, o, &(ball){heel, radius, 1});
    kn_collide_with_line(n, o, heel, tip, radius);
}
