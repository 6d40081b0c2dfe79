/* A *party* is anything that contact can move: a body, or a collider that has a mass.
 *
 * Parties that may touch make an *island*, whose step is cut into *ticks*. Each party's substep is
 * a whole number of ticks, and every tick sweeps every constraint. A party shows the solver
 * only points and their inverse masses: its nodes, or else a frame (body/frame.h). Nodes move once
 * in a substep; in between, they are taken to be `lag` along their velocities.
 *
 * A constraint is linear: fixed weights on each side, and a fixed normal. The narrow phase
 * *refreshes* a party's constraints whenever things may have moved by half of its spacing. */
#ifndef KN_CONTACT_PARTY_H
#define KN_CONTACT_PARTY_H

#include "body/frame.h"
#include "contact/bvh.h"

/* What a party touches is a body's entry, or one of these plus an index. They sort in this order.
 */
enum {
    KN_A_COLLIDER = 1 << 28,
    KN_A_HOLD = 2 << 28,
    KN_A_PIN = 3 << 28,
    KN_INDEX_BITS = (1 << 28) - 1
};

/* A point of a party. */
typedef struct kn_side {
    struct kn_party *party; /* null for what nothing moves */
    uint32_t count, slots[4];
    union {
        float weights[4];
        kn_vec arm; /* of a collider, which has no nodes: from its centre, as the step began */
    };
} kn_side;

/* Keeps the first side from passing the second, or holds it to that. Its *error* is the first
 * side's place less the second's, plus `offset`, less `drift` times the time into the step. Along
 * the normal that is the gap, and across it the slip since the two last stuck. */
typedef struct kn_constraint {
    kn_side sides[2];

    /* Each vector makes a quad with the number after it, for the kernel. */
    kn_vec offset;
    float friction; /* Coulomb's coefficient; for a hold, its greatest impulse */
    kn_vec drift;
    float restitution;
    kn_vec normal; /* towards the first side; zero for a hold, which pulls as well */

    /* In this *interval*, which is the shorter of the two sides' substeps */
    float normal_impulse;
    kn_vec slip;      /* m of the error that will be forgiven when the next begins */
    float is_sliding; /* 1 or 0 */

    /* A side with longer substeps presses unevenly within each, and would creep in the slack
     * intervals. So Coulomb's law holds for sums that fade over the longer substep. */
    kn_vec tangent_impulse;
    float earlier_load; /* N s along the normal */
    kn_vec total;       /* N s on the first side, in earlier intervals */
    float memory;       /* the share of the first two that passes to the next interval */

    float node_inverse_masses[2];
    float normal_compliance, tangent_compliance; /* of the frames: m in a tick, for each N s */
    bool has_grip;
    bool is_levered; /* it is soft, and a second sweep would harden it */
    uint32_t run;    /* how many from this one on are *plain*: see kn_find_plain_runs */
    uint64_t key;    /* what is touched, and then by which part */
} kn_constraint;

/* What is kept of a constraint that has pushed in this step, from one refresh to the next. */
typedef struct kn_cached_contact {
    uint64_t key;
    kn_vec point, normal; /* the first from the party's `cache_origin` */
    kn_vec impulse;       /* N s in the step */
    kn_vec error;         /* m that the solver has still to make good */
} kn_cached_contact;

typedef struct kn_party {
    /* What the solver reads */
    const kn_quad *position;
    kn_quad *velocity;
    kn_frame *frame;
    float lag;  /* s since its substep began */
    float lead; /* s of this tick that its frame has not yet been advanced by */
    bool opens; /* an interval begins in this tick */

    /* Kept from step to step */
    kn_cached_contact *cache;
    uint32_t cache_count;
    double cache_origin[3];
    float cache_rate; /* 1 over the length of the step that it is of */
    float deepest;    /* m that it was inside anything, at the last refresh */
    bool is_emerging; /* it may be deep inside a body that it was spawned in */

    /* Those with another party fill the array from its start, and the rest from its end. */
    kn_constraint *constraints;
    uint32_t shared_count, own_count, capacity, dropped;
    bool may_bounce;

    uint32_t *table, table_mask; /* finds keys in the cache */

    /* In this step */
    kn_body *body; /* null for a collider */
    const double *origin;
    uint32_t who, index; /* the second among the step's parties */
    float spacing;       /* m: the size of its features */
    uint32_t first_pair, end_pair;
    bool stays_awake, is_touching, needs_bvh, needs_flight, stays_emerging;
    uint32_t stride, next_refresh; /* ticks */

    /* A snapshot, as some party refreshed last. */
    bool is_wanted, is_sound;
    kn_quad *places, *velocities; /* of its nodes; w of the first is the skin, or 0 */
    kn_box bounds, speeds;
    kn_spatial flight; /* its rigid motion, about its origin */
    kn_bvh bvh;
    kn_box_tree patches;                /* of a sheet: its blocks of nodes */
    const kn_face_block *twinned_faces; /* what the twins were found for, or null */
    uint32_t *scratch;                  /* three for each node, and for each face */
} kn_party;

/* `arm` gets the way to it from a frame's centre. */
static inline kn_vec kn_place_of(const kn_side *side, kn_vec *arm) {
    const kn_party *p = side->party;
    const kn_frame *f = p->frame;
    if (!f) {
        kn_quad sum = {0};
        for (uint32_t i = 0; i < side->count; i++) {
            kn_quad place =
                kn_add_quad(p->position[side->slots[i]], &p->velocity[side->slots[i]], p->lag);
            sum = kn_add_quad(sum, &place, side->weights[i]);
        }
        return kn_xyz(sum);
    }
    kn_vec within = side->count ? (kn_vec){0} : side->arm;
    for (uint32_t i = 0; i < side->count; i++)
        within = kn_add_scaled(within, kn_place_in_frame(p->body, side->slots[i], p->lag),
                               side->weights[i]);
    *arm = kn_apply(f->axes, within);
    return kn_add(kn_add(f->center, f->shift),
                  kn_add_scaled(*arm, kn_add(f->velocity, kn_cross(f->spin, *arm)), p->lead));
}

static inline kn_vec kn_error_of(const kn_constraint *c, float time, kn_vec arms[2]) {
    kn_vec apart = kn_place_of(&c->sides[0], &arms[0]);
    if (c->sides[1].party) apart = kn_sub(apart, kn_place_of(&c->sides[1], &arms[1]));
    return kn_add_scaled(kn_add(apart, c->offset), c->drift, -time);
}

/* Which of two finds and keeps their constraints. A body does so for a collider, and the finer body
 * has the more room. Equals take turns, so that threads share the work. */
static inline bool kn_owns_pair(const kn_party *p, const kn_party *other) {
    if (!p->body || !other->body)
        return p->body || (!other->body && (!other->capacity || other->who > p->who));
    uint32_t own = p->body->model->info.node_count, others = other->body->model->info.node_count;
    return own != others ? own > others
                         : p == other || (p->who < other->who) == ((p->who ^ other->who) & 1);
}

static inline bool kn_is_hold(const kn_constraint *c) {
    return c->key >> 32 >= KN_A_HOLD;
}

static inline kn_vec kn_impulse_of(const kn_constraint *c) {
    return kn_add_scaled(c->tangent_impulse, c->normal, c->normal_impulse);
}

/* Of a hash table that is at most half full. */
static inline uint32_t kn_table_size_for(uint32_t count) {
    uint32_t size = 16;
    while (size < 2 * count) size *= 2;
    return size;
}

/* Its arrays are null unless `capacity` is above 0. */
void kn_lay_out_party(kn_arena *from, uint32_t capacity, kn_party *party);

/* The cache, in the order of a step. A refresh stores the old constraints, and looks up the new. */
void kn_open_cache(kn_party *p);
void kn_store_constraints(kn_party *p, float time);
const kn_cached_contact *kn_find_cached(const kn_party *p, uint64_t key);
void kn_close_cache(kn_party *p, double seconds);

void kn_take_snapshot(kn_party *p);

/* After a refresh. Most constraints are plain: one free node against what nothing moves. Those of a
 * run have no node in common, so a kernel may take them all at once, with the same result. */
void kn_find_plain_runs(const kn_party *p);

/* Sweeps those of a party's constraints that it shares with others, or the rest. */
typedef struct kn_sweep {
    float time, tick; /* s into the step at the end of this tick, and s in one */
    float wildest;    /* m of error past which something has burst, and is left alone */
    bool is_shared;
} kn_sweep;

void kn_solve_constraints(kn_party *const *parties, uint32_t count, const kn_sweep *sweep);

#endif
