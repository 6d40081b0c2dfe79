/* A world's colliders: the scene's, the bones of its hands, and the host's. */
#ifndef KN_CONTACT_COLLIDERS_H
#define KN_CONTACT_COLLIDERS_H

#include "body/registry.h"
#include "contact/collider_tree.h"
#include "contact/level/geometry.h"
#include "contact/party.h"

enum { KN_HAND_BONES = 20 };

typedef struct kn_collider {
    kn_collider_def def; /* at the end of the step */
    kn_pose was, wanted; /* at its start, and the host's for the next */
    float was_half;      /* a bone's `half[1]` */
    uint32_t generation;
    bool is_used, is_hosted, has_moved;
    bool has_jumped; /* a host has teleported it since the last step */

    /* Only with triangles */
    kn_bvh bvh;
    uint32_t point_count;
    kn_box bounds;               /* in its own frame */
    const kn_geometry *geometry; /* null for the scene's */

    /* Only with a mass */
    kn_rest rest;
    kn_frame frame;
    kn_party party;
} kn_collider;

/* They lie in a tree, so that those which neither move nor are near a body cost nothing. */
typedef struct kn_colliders {
    kn_collider *at;              /* the scene's, then its hands' bones, and then the host's */
    uint32_t count;               /* that there is room for */
    uint32_t ground;              /* or KN_NONE */
    kn_geometry **geometry;       /* owned: for each collider, or null */
    uint32_t *loose, loose_count; /* the scene's that have a mass */

    /* collider_index.c keeps these. */
    kn_collider_tree tree;
    uint64_t *taken;                /* a bit for each */
    uint32_t first_free;            /* none before this is free */
    uint32_t *mobile, mobile_count; /* all that may move; in a step, in order and no others */
    bool *is_listed, is_unsorted;

    /* Scratch */
    uint64_t *keys[2];
    uint32_t *found;

    kn_face_block box_faces;
    uint32_t box_twins[36];
} kn_colliders;

static inline bool kn_is_round(const kn_collider *c) {
    return c->def.shape == KN_SHAPE_SPHERE || c->def.shape == KN_SHAPE_CAPSULE;
}

static inline bool kn_is_plane(const kn_collider *c) {
    return c->def.shape == KN_SHAPE_PLANE || c->def.shape == KN_SHAPE_GROUND;
}

static inline bool kn_has_mass(const kn_collider *c) {
    return c->is_used && c->def.mass > 0 && !kn_is_plane(c);
}

/* Null takes its triangles away. */
static inline void kn_set_geometry(kn_collider *c, const kn_geometry *g) {
    c->geometry = g;
    c->bvh = g ? g->bvh : (kn_bvh){0};
    c->point_count = g ? g->point_count : 0;
    c->bounds = g ? g->bounds : (kn_box){0};
}

/* As kn_clear_of_mesh, for any collider that has triangles. */
static inline bool kn_clear_of_triangles(kn_isa isa, const kn_collider *c,
                                         const kn_point_query *query, kn_clearance *clear) {
    return c->def.shape == KN_SHAPE_HULL ? kn_clear_of_hull(isa, c->geometry, *query, clear)
           : c->def.shape == KN_SHAPE_HEIGHT_FIELD
               ? kn_clear_of_height_field(isa, c->geometry, *query, clear)
               : kn_clear_of_mesh(isa, &c->bvh, query, clear);
}

/* Places the scene's. Without memory in `from`, it only measures. */
void kn_lay_out_colliders(kn_arena *from, const kn_world_def *def, kn_colliders *all);

/* Puts them as they are at the end of a step, and brings the tree up to date. */
void kn_move_colliders(kn_world *world, double step);

/* After a step, so that rays find those with a mass where they have gone. */
void kn_index_landed_colliders(const kn_world *world);

/* Null when the world is null or the id names none. */
kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id);

/* Half of the box about its origin that holds it, in its own frame. */
kn_vec kn_half_size(const kn_collider *c);

/* The box that holds it, on other axes. */
kn_box kn_collider_box(const kn_collider *c, const float rotation[4], kn_vec center);

/* All that it sweeps in this step. */
kn_extent kn_collider_extent(const kn_collider *c);

/* Call it after any change to a collider. */
void kn_index_collider(const kn_world *world, uint32_t index);

/* The lowest index that a host may take, or KN_NONE. */
uint32_t kn_find_free_collider(kn_colliders *all);

/* Drops those that have come to rest from `mobile`, and sorts it. */
void kn_tidy_mobile_colliders(const kn_world *world);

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
