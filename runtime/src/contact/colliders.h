/* A world's colliders: the scene's, the bones of its hands, and the host's. */
#ifndef KN_CONTACT_COLLIDERS_H
#define KN_CONTACT_COLLIDERS_H

#include "body/registry.h"
#include "contact/party.h"

enum { KN_HAND_BONES = 20 };

typedef struct kn_collider {
    kn_collider_def def; /* at the end of the step */
    kn_pose was, wanted; /* at its start, and the host's for the next */
    float was_half;      /* a bone's `half[1]` */
    uint32_t generation;
    bool is_used, is_hosted, has_moved;
    bool is_mobile; /* it is in the list of those that are looked at in every step */
    uint32_t leaf;  /* in the tree */
    kn_bvh bvh;
    uint32_t point_count;

    /* Only with a mass */
    uint32_t still_steps;
    kn_frame frame;
    kn_party party;
} kn_collider;

/* They lie in a tree, so that those which neither move nor are near a body cost nothing. */
typedef struct kn_colliders {
    kn_collider *at;     /* the scene's, then its hands' bones, and then the host's */
    uint32_t count;      /* that there is room for */
    uint32_t first_free; /* none of the host's before this is free */
    uint32_t ground;     /* or KN_NONE */

    bool is_stale;    /* the tree and the list must be made anew */
    kn_box_tree tree; /* of those without a mass */
    uint32_t *in_leaf, *mobile, mobile_count;
    uint64_t *keys[2];
    uint32_t *found; /* scratch */

    kn_face_block box_faces;
    uint32_t box_wings[36];
} kn_colliders;

static inline bool kn_is_plane(const kn_collider *c) {
    return c->def.shape == KN_SHAPE_PLANE || c->def.shape == KN_SHAPE_GROUND;
}

static inline bool kn_has_mass(const kn_collider *c) {
    return c->is_used && c->def.mass > 0 && !kn_is_plane(c);
}

/* What a party or a collider may reach in this step. */
typedef struct kn_extent {
    double low[3], high[3];
    uint32_t who, groups, meets;
} kn_extent;

/* Places the scene's. Without memory in `from`, it only measures. */
void kn_lay_out_colliders(kn_arena *from, const kn_world_def *def, kn_colliders *all);

/* Puts them as they are at the end of a step, and brings the tree up to date. */
void kn_move_colliders(kn_world *world, uint64_t step);

/* Null when the world is null or the id names none. */
kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id);

/* Half of the box that holds it, in its own frame. */
kn_vec kn_half_size(const kn_collider *c);

/* The same on other axes. */
kn_box kn_collider_box(const kn_collider *c, const float rotation[4], kn_vec center);

/* All that it sweeps in this step. */
kn_extent kn_collider_extent(const kn_collider *c);

void kn_rebuild_collider_tree(kn_world *world);
void kn_refit_collider(const kn_world *world, const kn_collider *c);

/* Fills `found` with the indices of those without a mass that may lie in an extent, in no order. */
uint32_t kn_find_colliders(const kn_world *world, const kn_extent *extent);

/* Before and after the step of one that has a mass. */
void kn_launch_collider(const kn_world *world, kn_collider *c);
void kn_land_collider(kn_collider *c);

/* Wakes whatever lies near. */
void kn_wake_near(const kn_world *world, const kn_extent *extent);

static inline uint32_t kn_first_host_collider(const kn_world *world) {
    return world->blob->data.colliders.count + KN_HAND_BONES * world->blob->data.gloves.count;
}

/* It sweeps there from where it was, or at first starts there. */
void kn_set_collider_pose(kn_collider *c, const kn_pose *pose, bool is_first);

#endif
