/* How bodies meet each other, colliders and holds.
 *
 * Once every body has found the velocities that it would have alone, each looks for what its nodes
 * are about to reach. Bodies that are linked so make an island, whose constraints are solved
 * together. Forces are kept times the square of the step, in kg m, so that over a mass they are
 * moves. */
#ifndef KN_MEET_H
#define KN_MEET_H

#include "hull.h"

/* What a body meets is a body's seat, or one of these plus an index. They sort in this order. */
enum {
    KN_A_COLLIDER = 1 << 28,
    KN_A_HOLD = 2 << 28,
    KN_A_FOOTING = 3 << 28,
    KN_INDEX_BITS = (1 << 28) - 1
};

enum { KN_TIES = 48, KN_HAND_BONES = 20 };

/* A point of a body. */
typedef struct kn_side {
    struct kn_body *body; /* null for the world */
    uint32_t count, slots[4];
    float weights[4];
    kn_vec arm; /* from the centre of a body with a frame */
} kn_side;

/* Keeps the first side from passing the second, or ties it to that. */
typedef struct kn_constraint {
    kn_side sides[2];
    uint64_t key;  /* what is met, and then by which part of the first side */
    kn_vec normal; /* towards the first side; zero for a tie */
    kn_vec bias;   /* m: what the gap will be if neither side moves */
    kn_vec force;
    float normal_mass, tangent_mass;
    float friction;                /* for a tie, the most force */
    float depth;                   /* m */
    float old_size;                /* of the force in the last step */
    kn_vec round_force, round_gap; /* as a round of the solver began */
} kn_constraint;

/* What is kept of a constraint. A body's are in order of key. */
typedef struct kn_trace {
    uint64_t key;
    kn_vec point, normal; /* the first from the body's `traced_from` */
    kn_vec force;
    float warmth; /* the share of that which the next step starts from */
} kn_trace;

typedef struct kn_company {
    kn_hull hull;
    kn_trace *traces;
    uint32_t trace_count, room;
    double traced_from[3];
    float deepest;        /* m, of its nodes in anything, in the last step */
    bool is_emerging;     /* it may be deep inside a body that it was spawned in */
    kn_screw ground_load; /* on it, about `traced_from` */
    uint32_t still_steps;

    /* Scratch */
    kn_constraint *constraints;
    uint32_t count, dropped, *near_slots;
    bool stays_emerging;
    bool has_frame;       /* some of each force moves it as a whole: it is elastic, or solid */
    kn_mobility mobility; /* of that frame, with a node's mean mass as the unit */
    kn_screw motion;      /* m and radians: what the island's solver has moved it by */
} kn_company;

typedef struct kn_collider {
    kn_collider_def def; /* at the end of the step */
    kn_pose was, wanted; /* at its start, and the host's for the next */
    float was_half;      /* a bone's `half[1]` */
    uint32_t generation;
    bool is_used, is_hosted, has_moved;
    kn_hull hull;
} kn_collider;

typedef struct kn_tie {
    kn_embedding own, other; /* by slot */
    kn_vec offset;           /* from a grab's place */
} kn_tie;

typedef struct kn_hold {
    uint32_t generation, count;        /* the second is of ties, and 0 if it is free */
    uint32_t body, other;              /* seats; the second is KN_NONE for a grab */
    double start[3], was[3], place[3]; /* of a grab: at first, and at each end of the step */
    kn_tie ties[KN_TIES];
} kn_hold;

static inline kn_vec kn_weighted(const kn_quad *quads, const uint32_t *slots, const float *weights,
                                 uint32_t count) {
    kn_vec sum = kn_scale(kn_xyz(quads[slots[0]]), weights[0]);
    for (uint32_t i = 1; i < count; i++)
        sum = kn_add_scaled(sum, kn_xyz(quads[slots[i]]), weights[i]);
    return sum;
}

#endif
