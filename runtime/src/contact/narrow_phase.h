/* One body's search for its constraints. It looks at where things are as the step starts, and as
 * far as they may move in it, so nothing is too fast to be caught. */
#ifndef KN_CONTACT_NARROW_PHASE_H
#define KN_CONTACT_NARROW_PHASE_H

#include "contact/contact.h"
#include "contact/kernels.h"

#define KN_NEAR                                                                                    \
    0.1f /* of a cage's spacing: what will be this near is a constraint, in case it comes nearer   \
          */

typedef struct kn_narrow_phase {
    const kn_world *world;
    kn_body *body;
    float seconds;
    uint32_t next_cached;
} kn_narrow_phase;

static inline float kn_spacing(const kn_body *body) {
    return body->model->data.cage.at->spacing;
}

static inline kn_side kn_node_side(kn_body *body, uint32_t slot) {
    return (kn_side){body, 1, {slot}, {1}};
}

static inline kn_side kn_face_side(kn_body *body, const kn_nearest *face) {
    return (kn_side){body,
                     3,
                     {face->corners[0], face->corners[1], face->corners[2]},
                     {face->weights[0], face->weights[1], face->weights[2]}};
}

static inline kn_vec kn_velocity_at(const kn_side *side) {
    return side->body ? kn_weighted(side->body->velocity, side->slots, side->weights, side->count)
                      : (kn_vec){0};
}

static inline kn_vec kn_place_of(const kn_side *side) {
    return kn_weighted(side->body->position, side->slots, side->weights, side->count);
}

/* The way out from a surface, and how far out a point is: below 0 if it is inside. */
typedef struct kn_clearance {
    kn_vec normal;
    float distance;
} kn_clearance;

kn_clearance kn_clear_of_face(const kn_bvh *bvh, const kn_nearest *face, kn_vec point);

/* `draft` has its sides, key, normal and friction, and as `bias` how the world's side moves,
 * negated. It is kept if a gap of `distance` may close. Keys must rise from one call to the next.
 */
void kn_add_contact(kn_narrow_phase *s, kn_constraint *draft, float distance);

/* The same for one that has its whole bias, and is always kept. */
void kn_add_constraint(kn_narrow_phase *s, const kn_constraint *draft);

void kn_collide_with_collider(kn_narrow_phase *s, uint32_t index);
void kn_add_hold_constraints(kn_narrow_phase *s, uint32_t entry);

/* The ground and the releasable pins, for a body with a frame. */
void kn_find_supports(const kn_world *world, kn_body *body);

/* Before an island is solved, and for a solid body after. */
void kn_begin_frame(kn_body *body);
void kn_end_frame(kn_body *body);

/* All that it sweeps in this step, from where it starts. */
kn_box kn_collider_reach(const kn_collider *c);

#endif
