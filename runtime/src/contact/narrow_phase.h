/* One party's search for its constraints, in a snapshot. It looks as far ahead as things will move
 * before the next. Places are relative to the party's origin. */
#ifndef KN_CONTACT_NARROW_PHASE_H
#define KN_CONTACT_NARROW_PHASE_H

#include "contact/contact.h"
#include "contact/kernels.h"

/* Shares of a cage's spacing */
#define KN_NEAR 0.2f     /* what will be this near is a constraint, in case it comes nearer */
#define KN_CUSHION 0.02f /* triangles are kept this far apart, where the way out is sure */

/* No two cages are thinner together, so what is less deep is not beyond them. */
#define KN_DEEP 0.3f

/* Spacings apart at rest, within which a few tets join two parts of a body. */
#define KN_NEIGHBOURING 3

/* Of the horizon: when a round collider's contacts are placed. A contact rolls far over one. If it
 * stayed where it began, it would lag, and so would feed any rocking. */
#define KN_MIDWAY 0.5f

/* The lower half of a key is a node's slot, or one of these plus what names the feature. */
enum {
    KN_A_POINT = 1 << 29,
    KN_A_FACE = 2 << 29,
    KN_AN_EDGE = 3 << 29,
    KN_FEATURE_BITS = (1 << 29) - 1
};

typedef struct kn_narrow_phase {
    const kn_world *world;
    kn_party *own;
    float time, tick; /* s into the step, and s in a tick */
    float horizon;    /* s until the next refresh */
    float deepest;    /* m, as the last refresh found */
} kn_narrow_phase;

/* What the party is held against: a body, or a collider. */
typedef struct kn_other {
    kn_party *party;             /* null if nothing moves it */
    const kn_collider *collider; /* null for a body */
    const kn_bvh *bvh;           /* in its own frame, or null */
    uint64_t key;
    kn_vec center; /* the origin of that frame */
    float rotation[4];
    kn_spatial motion; /* of a collider, about `center` */
    float half_length; /* of a capsule */
    float friction, static_friction;
    float spacing; /* the finer of the two */
    float sweep;   /* m that the two may move past each other within the horizon */
} kn_other;

static inline kn_vec kn_to_other(const kn_other *o, kn_vec place) {
    return o->collider ? kn_unrotate_vec(o->rotation, kn_sub(place, o->center))
                       : kn_sub(place, o->center);
}

static inline kn_vec kn_from_other(const kn_other *o, kn_vec place) {
    return kn_add(o->center, o->collider ? kn_rotate_vec(o->rotation, place) : place);
}

static inline kn_side kn_node_side(kn_party *p, uint32_t slot) {
    return (kn_side){p, 1, {slot}, {{1}}};
}

static inline kn_side kn_face_side(kn_party *p, uint32_t face, const float w[3]) {
    return (kn_side){
        p,
        3,
        {kn_corner(&p->bvh, face, 0), kn_corner(&p->bvh, face, 1), kn_corner(&p->bvh, face, 2)},
        {{w[0], w[1], w[2]}}};
}

/* These two are for a side on a body. */
static inline kn_vec kn_velocity_at(const kn_side *side) {
    return kn_weighted(side->party->velocities, side->slots, side->weights, side->count);
}

static inline float kn_skin_at(const kn_side *side) {
    float skin = 0;
    for (uint32_t i = 0; i < side->count; i++)
        skin += side->weights[i] * kn_model_skin(side->party->body->model, side->slots[i]);
    return kn_max(skin, 0);
}

static inline kn_vec kn_collider_velocity(const kn_other *o, kn_vec place) {
    return kn_motion_at(o->motion, kn_sub(place, o->center));
}

/* The side of a collider's point. */
kn_side kn_collider_side(const kn_other *o, kn_vec place);

/* Two features that are near each other. */
typedef struct kn_touch {
    kn_side sides[2];
    uint32_t feature;
    kn_vec normal;   /* towards the party */
    float gap;       /* m between the surfaces that are drawn */
    kn_vec velocity; /* of the party's point, less the other's */
    kn_vec drift;    /* of the other's, if nothing moves it */
    /* m of overlap that is held where it is. A constraint is only linear, so motion leaves small
     * overlaps, and to push those out would keep the motion going. */
    float slop;
} kn_touch;

static inline bool kn_may_close(const kn_narrow_phase *n, const kn_other *o, kn_vec normal,
                                float gap, kn_vec velocity) {
    return gap + n->horizon * kn_min(kn_dot(velocity, normal), 0) < KN_NEAR * o->spacing;
}

/* m that an edge or a corner may be behind a surface, and be taken to have crossed it. */
static inline float kn_deepest_crossing(const kn_other *o) {
    return KN_DEEP * o->spacing;
}

/* m that a node may lie below a surface that bears it. */
static inline float kn_sinking(const kn_other *o, const kn_party *p, uint32_t slot) {
    return KN_CUSHION * o->spacing - kn_min(kn_model_skin(p->body->model, slot), 0);
}

/* m that a point of the party will move within the horizon, as a round collider sees it. Only rigid
 * motion counts: vibration would make the contact leap about, and that would feed it. */
static inline kn_vec kn_move_past(const kn_narrow_phase *n, const kn_other *o, kn_vec place) {
    return kn_scale(kn_sub(kn_motion_at(n->own->flight, place), kn_collider_velocity(o, place)),
                    n->horizon);
}

static inline kn_vec kn_place_ahead(const kn_narrow_phase *n, const kn_other *o, uint32_t slot,
                                    float share) {
    kn_vec place = kn_xyz(n->own->places[slot]);
    return kn_add_scaled(place, kn_move_past(n, o, place), share);
}

/* Whether a side's nodes are clear of one of a collider's faces but for that, and a contact with
 * this normal would push them along it. They must not so catch on its rim, where the next tile
 * begins. The normal is in the collider's frame. */
bool kn_slides_along(const kn_other *o, const kn_side *side, uint32_t face, kn_vec normal);

/* Sets the second side, and takes its velocity off. */
void kn_touch_collider(const kn_other *o, kn_vec place, kn_touch *touch);

/* Of a solid against itself: whether neighbours overlap that never met. The cage has folded there,
 * as in a neck of clay, and to force them apart would work against its own tets for ever. */
bool kn_is_crease(const kn_narrow_phase *n, const kn_other *o, const kn_touch *touch);

/* Keeps it if its gap may close. */
void kn_add_contact(const kn_narrow_phase *n, const kn_other *o, const kn_touch *touch);

/* `draft` has its sides, key and drift, and as `friction` its greatest force. `error` is how far
 * its first side is from where it should be. */
void kn_add_hold(const kn_narrow_phase *n, kn_constraint draft, kn_vec error);

/* Finds a shape's clearance from a point. False if that is surely past `reach`. */
typedef bool kn_clearance_finder(const void *shape, kn_vec point, float reach, kn_clearance *clear);

/* A point that is on its way somewhere. */
typedef struct kn_ray {
    kn_vec from, move;
    float thickness, tolerance; /* m: how far it stays out, and how far in it may look */
    float radius;               /* m of that thickness that are solid: a ball's */
} kn_ray;

/* Takes the clearance at a ray's start, and makes it the plane that the point will really meet.
 * Gives the place on the shape that the plane touches. */
kn_vec kn_look_ahead(kn_clearance_finder *find, const void *shape, const kn_ray *ray,
                     kn_clearance *clear);

/* As a kn_clearance_finder, of a kn_bvh and of a collider's kn_other. */
typedef struct kn_mesh_shape {
    kn_isa isa;
    const kn_bvh *bvh;
} kn_mesh_shape;

typedef struct kn_collider_shape {
    kn_isa isa;
    const kn_other *other;
} kn_collider_shape;

kn_clearance_finder kn_clear_of_mesh_shape, kn_clear_of_collider;

/* A point of the party, and what is known of its way to a collider. */
typedef struct kn_approach {
    kn_vec place;
    kn_clearance clear;
    float skin, tolerance; /* m, as in a kn_ray */
} kn_approach;

/* Completes and adds a touch, which has its first side, feature and velocity. False, and nothing is
 * added, if the gap will not close. */
bool kn_approach_collider(const kn_narrow_phase *n, kn_clearance_finder *find,
                          const kn_collider_shape *shape, kn_approach *a, kn_touch *t);

/* As it is some time into the step, seen from a party. */
kn_other kn_view_collider(const kn_world *world, const kn_party *from, uint32_t index, float time);

void kn_collide_with_body(const kn_narrow_phase *n, const kn_other *o);

void kn_collide_sheets(const kn_narrow_phase *n, const kn_other *o);
void kn_collide_with_collider(const kn_narrow_phase *n, const kn_other *o);
bool kn_is_fine_mesh(const kn_other *o);
void kn_drape_over_mesh(const kn_narrow_phase *n, const kn_other *o);
void kn_collide_rigidly(const kn_narrow_phase *n, const kn_other *o);

/* A body's nodes that may touch. They lie in the `scratch` of the party that is searching. */
typedef struct kn_node_set {
    uint32_t *slots, count;
    uint32_t *bits;
} kn_node_set;

static inline void kn_add_node(kn_node_set *set, uint32_t slot) {
    if (set->bits[slot / 32] >> slot % 32 & 1) return;
    set->bits[slot / 32] |= 1u << slot % 32;
    set->slots[set->count++] = slot;
}

/* In a body that is crushed, inner nodes reach the surface. Adds those beside a node that may meet
 * the plane of its touch, which has the node as its first side. */
void kn_add_nodes_behind(const kn_narrow_phase *n, const kn_other *o, const kn_touch *t,
                         kn_node_set *set);

/* The party's faces against those of the other's mesh, of which it may be `depth` inside. Adds the
 * contacts of edges and of a collider's corners, and leaves those of nodes to the caller: the
 * party's, and then another body's. */
void kn_collide_faces(const kn_narrow_phase *n, const kn_other *o, float depth,
                      kn_node_set near[2]);

/* In the party's frame. */
typedef struct kn_edge {
    kn_vec from, along;
    uint32_t name; /* as in a kn_bvh; KN_NONE for a line */
} kn_edge;

/* Those that belong to one face. Each edge belongs to one of its two. */
typedef struct kn_face_edges {
    kn_edge at[3];
    uint32_t count;
} kn_face_edges;

void kn_list_edges(const kn_bvh *bvh, uint32_t face, const kn_quad corners[3], kn_face_edges *list);
void kn_collide_edges(const kn_narrow_phase *n, const kn_other *o, const kn_face_edges *own,
                      const kn_face_edges *others);

/* The party's faces and edges against a ball or a capsule. */
void kn_collide_with_round(const kn_narrow_phase *n, const kn_other *o);

/* The faces that may come within `radius` of a box, in the party's `scratch`. Gives their count. */
uint32_t kn_find_faces_near(const kn_narrow_phase *n, const kn_other *o, kn_box box, float radius);

/* The party's edges against a capsule's axis. */
void kn_collide_with_line(const kn_narrow_phase *n, const kn_other *o, kn_vec from, kn_vec to,
                          float radius);

/* Grabs and attachments, and the pins of a body with a frame that may be released. */
void kn_add_holds(const kn_narrow_phase *n);

#endif
