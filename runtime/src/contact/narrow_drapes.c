/* A sheet against a collider's triangles, which are about as fine as its own, or finer.
 *
 * Pairs of their edges and corners would come and go with each tremor, and keep the sheet shaking.
 * So the collider is only asked for its distance: from each node, and from the point of each face
 * that is nearest to it, where it stands out between the nodes. */
#include "base/barycentric.h"
#include "contact/narrow_phase.h"

/* Of a spacing: from a corner to the farthest point of its part of a face. */
#define TO_MIDDLE 0.7f

/* Of the skin. A face keeps less than its nodes do, so its contact is slack as it is first found.
 */
#define FACE_SKIN 0.8f
#define LEAST_BULGE 0.1f

#define COARSE 4.0f /* spacings: the side of a triangle with many of the sheet's nodes on it */

enum { PROJECTIONS = 2 }; /* to and fro: enough to find a tip or a ridge */

typedef struct drape {
    const kn_narrow_phase *n;
    const kn_other *o;
    kn_collider_shape shape;
    float reach;
    float *distances; /* by slot; `reach` for one that is further */
} drape;

/* A sheet reaches round to the back of thin, open and inside-out parts, and must not be drawn
 * through those. So a point that is behind a face counts as inside only if the mesh wraps it. */
static bool clear_of_either_side(const void *shape, kn_vec point, float reach,
                                 kn_clearance *clear) {
    const kn_collider_shape *s = shape;
    if (!kn_clear_of_collider(shape, point, reach, clear)) return false;
    if (clear->distance < 0 && s->other->collider->def.shape == KN_SHAPE_MESH &&
        kn_winding_at(s->isa, s->other->bvh, kn_to_other(s->other, point)) <= 0) {
        clear->distance = -clear->distance;
        clear->normal = kn_scale(clear->normal, -1);
    }
    return true;
}

static void touch_point(const drape *d, kn_touch *t, float skin, kn_clearance clear) {
    const kn_side *side = &t->sides[0];
    kn_approach a = {kn_weighted(d->n->own->places, side->slots, side->weights, side->count), clear,
                     skin, KN_CUSHION * d->o->spacing};
    t->velocity = kn_weighted(d->n->own->velocities, side->slots, side->weights, side->count);
    kn_approach_collider(d->n, clear_of_either_side, &d->shape, &a, t);
}

static void drape_node(const drape *d, uint32_t slot) {
    kn_party *own = d->n->own;
    kn_clearance clear;
    if (!clear_of_either_side(&d->shape, kn_xyz(own->places[slot]), d->reach, &clear)) return;
    d->distances[slot] = kn_min(clear.distance, d->reach);
    kn_touch t = {{kn_node_side(own, slot)}, slot};
    touch_point(d, &t, kn_skin_at(&t.sides[0]), clear);
}

/* m by which the collider is nearer to a point of a face than its nodes would have it. */
static float bulge_at(const drape *d, const kn_side *side, float distance) {
    for (int k = 0; k < 3; k++) distance -= side->weights[k] * d->distances[side->slots[k]];
    return -distance;
}

static void drape_face(const drape *d, uint32_t face) {
    const kn_bvh *bvh = &d->n->own->bvh;
    kn_touch t = {{kn_face_side(d->n->own, face, (const float[]){1 / 3.0f, 1 / 3.0f, 1 / 3.0f})},
                  KN_A_FACE | face};
    kn_side *side = &t.sides[0];
    float least = d->reach, skin = kn_skin_at(side);
    kn_vec corners[3];
    for (uint32_t k = 0; k < 3; k++) {
        corners[k] = kn_corner_place(bvh, face, k);
        least = kn_min(d->distances[side->slots[k]], least);
    }
    if (!(least < d->reach)) return;
    kn_clearance clear;
    for (int round = 0;; round++) {
        kn_vec place = kn_weighted(bvh->points, side->slots, side->weights, 3);
        if (!clear_of_either_side(&d->shape, place, d->reach, &clear) ||
            !(bulge_at(d, side, clear.distance) > LEAST_BULGE * skin))
            return;
        if (round == PROJECTIONS || clear.distance < 0) break;
        kn_nearest_on_triangle(corners, kn_add_scaled(place, clear.normal, -clear.distance),
                               side->weights);
    }
    touch_point(d, &t, FACE_SKIN * skin, clear);
}

/* By the area of its box. A coarser mesh has few edges and corners, and those are met exactly. */
bool kn_is_fine_mesh(const kn_other *o) {
    if (!o->collider || !o->bvh) return false;
    kn_vec size = kn_sub(o->collider->bounds.high, o->collider->bounds.low);
    return size.x * size.y + size.y * size.z + size.z * size.x <
           COARSE * COARSE * o->spacing * o->spacing * (float)o->bvh->tree.count / 4;
}

void kn_drape_over_mesh(const kn_narrow_phase *n, const kn_other *o) {
    const kn_party *own = n->own;
    const kn_model *model = own->body->model;
    drape d = {n,
               o,
               {own->body->isa, o},
               o->sweep + model->thickest_skin + TO_MIDDLE * o->spacing + n->deepest,
               (float *)(own->scratch + model->info.node_count)};
    kn_box box =
        kn_box_moved(kn_collider_box(o->collider, o->rotation, o->center), (kn_vec){0}, d.reach);
    uint32_t count =
        kn_contact_kernels_for(d.shape.isa)->find_nodes(own, &box, (kn_quad){.w = 1}, own->scratch);
    if (!count) return;
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) d.distances[slot] = d.reach;
    for (uint32_t i = 0; i < count; i++) drape_node(&d, own->scratch[i]);
    for (uint32_t face = 0; face < model->info.face_count; face++) drape_face(&d, face);
}
