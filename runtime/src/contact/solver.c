/* The one contact solver: projected Gauss-Seidel on positions, with as few as one sweep in each
 * tick, after Macklin and others, "Small Steps in Physics Simulation".
 *
 * A constraint looks at where its points will be at the end of the tick, and changes their
 * velocities so that they do not overlap or slip there. That is a backward step, so it takes energy
 * away and adds none. What a sweep leaves undone stays in the error, and the next makes it good.
 * party.h has the data layout. */
#include "contact/kernels.h"

/* m/s: a fall of a centimetre. Below it, stiff things come to rest. */
#define SLOWEST_BOUNCE 0.5f

/* Sweeps go on until they settle. A frame couples all of its contacts, so one would make a flat
 * landing lopsided. Faces in a collider's dent share nodes, and sweeps that always went one way
 * round those would feed a tremor, so they go to and fro. Two bodies' nodes both give, and need
 * only one. */
#define SETTLED 1e-3f /* of a party's spacing */
enum { MOST_SWEEPS = 8 };

static inline void push(const kn_side *side, kn_vec arm, kn_vec impulse) {
    kn_party *p = side->party;
    if (!p->frame) {
        const kn_quad change = kn_quad_of(impulse, 0);
        for (uint32_t i = 0; i < side->count; i++) {
            kn_quad *v = &p->velocity[side->slots[i]];
            *v = kn_add_quad(*v, &change, side->weights[i] * v->w);
        }
        return;
    }
    kn_push_frame(p->frame, arm, impulse);
    kn_vec within = kn_apply_transposed(p->frame->axes, impulse);
    for (uint32_t i = 0; i < side->count; i++)
        kn_dent(p->frame, side->slots[i], kn_scale(within, side->weights[i]));
}

/* Factors on the friction, along a tangent and across it. */
typedef struct tread {
    kn_vec forward;
    float along, across;
} tread;

static tread find_tread(const kn_constraint *c, kn_vec impulse) {
    const kn_body *own = c->sides[0].party->body;
    bool is_own = own && own->model->data.grip.count;
    const kn_side *side = &c->sides[!is_own];
    const kn_body *body = side->party->body;
    const kn_stored_grip *grip = body->model->data.grip.at;
    uint32_t slot = side->slots[0];
    float rotation[4];
    for (int i = 0; i < 4; i++)
        rotation[i] = body->rotations[slot / KN_BLOCK].xyzw[i][slot % KN_BLOCK];
    kn_vec forward = kn_across(
        kn_rotate_vec(rotation, kn_get(body->model->data.grip_directions.at, slot)), c->normal);
    if (!(kn_dot(forward, forward) > 1e-6f)) return (tread){{0}, 1, grip->sideways};
    bool slides_forward = (kn_dot(impulse, forward) < 0) == is_own;
    return (tread){kn_unit(forward, forward), slides_forward ? grip->forward : grip->backward,
                   grip->sideways};
}

/* Coulomb's law. `wanted` would stop the slip. It does if friction can give that much, and
 * otherwise each axis resists its own share of the sliding. */
static inline kn_vec limit_friction(kn_constraint *c, kn_vec wanted, float load) {
    float square = kn_dot(wanted, wanted), holding = c->friction * load;
    if (!c->has_grip) {
        c->is_sliding = square > holding * holding;
        return c->is_sliding > 0 ? kn_scale(wanted, holding / kn_sqrtf(square)) : wanted;
    }
    tread t = find_tread(c, wanted);
    kn_vec across = kn_across(wanted, t.forward), along = kn_sub(wanted, across);
    float need = kn_dot(along, along) / kn_max(t.along * t.along, 1e-18f) +
                 kn_dot(across, across) / kn_max(t.across * t.across, 1e-18f);
    c->is_sliding = need > holding * holding;
    if (c->is_sliding == 0) return wanted;
    float share = holding / kn_sqrtf(square);
    return kn_add_scaled(kn_scale(along, kn_min(share * t.along, 1)), across,
                         kn_min(share * t.across, 1));
}

/* Gives the square of how far it moved a frame, or nodes that a collider presses. */
static inline float relax(kn_constraint *c, const kn_sweep *sweep, float lift) {
    kn_vec arms[2] = {{0}}, error = kn_error_of(c, sweep->time, arms);
    float gap = kn_dot(error, c->normal);
    kn_vec slip = kn_add_scaled(error, c->normal, -gap);
    c->slip = kn_add_scaled(slip, c->normal, lift);
    if (gap >= 0 && c->normal_impulse + c->earlier_load == 0 && !kn_is_hold(c)) return 0;

    float nodes = c->sides[0].party->lag * c->node_inverse_masses[0];
    if (c->sides[1].party) nodes += c->sides[1].party->lag * c->node_inverse_masses[1];
    float across = nodes + c->tangent_compliance, along = nodes + c->normal_compliance;
    if (!(along > 1e-30f && kn_dot(error, error) < sweep->wildest * sweep->wildest)) return 0;
    float normal = kn_max(c->normal_impulse - gap / along, 0);
    kn_vec tangent = limit_friction(c, kn_add_scaled(c->tangent_impulse, slip, -1 / across),
                                    kn_is_hold(c) ? 1 : c->earlier_load + normal);
    kn_vec rubbing = kn_sub(tangent, c->tangent_impulse),
           change = kn_add_scaled(rubbing, c->normal, normal - c->normal_impulse);
    push(&c->sides[0], arms[0], change);
    if (c->sides[1].party) push(&c->sides[1], arms[1], kn_scale(change, -1));
    c->normal_impulse = normal;
    c->tangent_impulse = tangent;
    c->slip = kn_add_scaled(c->is_sliding > 0 ? kn_add_scaled(slip, rubbing, across) : (kn_vec){0},
                            c->normal, lift);
    float give = sweep->is_shared ? c->normal_compliance : along;
    return kn_dot(change, change) * give * give;
}

static inline void open_interval(kn_constraint *c) {
    if (!c->sides[0].party->opens && !(c->sides[1].party && c->sides[1].party->opens)) return;
    kn_vec kept = kn_scale(c->tangent_impulse, c->memory);
    c->total = kn_add(c->total, kn_sub(kn_impulse_of(c), kept));
    c->offset = kn_sub(c->offset, c->slip);
    c->earlier_load = c->memory * (c->earlier_load + c->normal_impulse);
    c->tangent_impulse = kept;
    c->normal_impulse = 0;
    c->slip = (kn_vec){0};
}

/* Newton's restitution, for stiff things whose bounce is quicker than a tick. The gap must end the
 * tick as wide as the rebound would make it. That lift is kept in `slip`, and so is undone next.
 *
 * Only the first touch of the lighter side in a substep counts. One that is caught between others
 * rattles while sweeps pass a load through it, and that speed would throw the heavier. */
static void prepare_bounce(kn_constraint *c, const kn_sweep *sweep) {
    const kn_frame *lighter = c->sides[0].party->frame;
    if (c->sides[1].party && c->sides[1].party->frame->inverse_mass > lighter->inverse_mass)
        lighter = c->sides[1].party->frame;
    if (lighter->is_dented) return;
    kn_vec arms[2], velocity = kn_scale(c->drift, -1);
    float gap = kn_dot(kn_error_of(c, sweep->time, arms), c->normal);
    for (int k = 0; k < 2 && c->sides[k].party; k++) {
        const kn_frame *f = c->sides[k].party->frame;
        velocity =
            kn_add_scaled(velocity, kn_add(f->velocity, kn_cross(f->spin, arms[k])), k ? -1 : 1);
    }
    float speed = -kn_dot(velocity, c->normal), way = speed * sweep->tick;
    if (!(gap < 0 && speed > SLOWEST_BOUNCE)) return;
    c->slip = kn_scale(c->normal, -(gap + way + c->restitution * way));
    c->offset = kn_add(c->offset, c->slip);
}

static inline kn_constraint *constraint_at(const kn_party *p, const kn_sweep *sweep, uint32_t i) {
    return &p->constraints[sweep->is_shared ? i : p->capacity - 1 - i];
}

static inline uint32_t count_of(const kn_party *p, const kn_sweep *sweep) {
    return sweep->is_shared ? p->shared_count : p->own_count;
}

/* A node meets each collider once. They are swept from the end of the array. */
void kn_find_plain_runs(const kn_party *p) {
    if (!p->body || p->frame) return;
    for (kn_constraint *last = p->constraints + p->capacity - p->own_count, *c = last;
         c < p->constraints + p->capacity; c++)
        if (c->sides[0].count == 1 && !c->has_grip && !kn_is_hold(c))
            c->run = 1 + (c > last && c[-1].key >> 32 == c->key >> 32 ? c[-1].run : 0);
}

static float lift_of(const kn_constraint *c) {
    return c->restitution > 0 ? kn_dot(c->slip, c->normal) : 0;
}

/* These two give the most that `relax` does. Plain constraints are exact at once. */
static float sweep_first(const kn_party *p, const kn_sweep *sweep) {
    float worst = 0;
    for (uint32_t i = 0, count = count_of(p, sweep); i < count; i++) {
        kn_constraint *c = constraint_at(p, sweep, i);
        if (c->run > 1) {
            kn_contact_kernels_for(p->body->isa)->relax_run(c, sweep);
            i += c->run - 1;
            continue;
        }
        if (!p->may_bounce) open_interval(c);
        float moved = relax(c, sweep, lift_of(c));
        if (!c->run && !c->is_levered) worst = kn_max(moved, worst);
    }
    return worst;
}

static float sweep_again(const kn_party *p, const kn_sweep *sweep, uint32_t round) {
    bool are_nodes = !sweep->is_shared && !p->frame;
    float worst = 0;
    for (uint32_t i = 0, count = count_of(p, sweep); i < count; i++) {
        kn_constraint *c = constraint_at(p, sweep, are_nodes && round % 2 ? count - 1 - i : i);
        if (are_nodes ? !c->is_levered : c->normal_compliance > 0)
            worst = kn_max(relax(c, sweep, lift_of(c)), worst);
    }
    return worst;
}

void kn_solve_constraints(kn_party *const *parties, uint32_t count, const kn_sweep *sweep) {
    for (uint32_t k = 0; k < count; k++)
        for (uint32_t i = 0; parties[k]->may_bounce && i < count_of(parties[k], sweep); i++) {
            kn_constraint *c = constraint_at(parties[k], sweep, i);
            open_interval(c);
            if (c->restitution > 0) prepare_bounce(c, sweep);
        }
    bool has_settled = false;
    for (uint32_t round = 0; round < MOST_SWEEPS && !has_settled; round++) {
        has_settled = true;
        for (kn_party *const *p = parties; p < parties + count; p++) {
            float moved = round ? sweep_again(*p, sweep, round) : sweep_first(*p, sweep);
            has_settled &= !(moved > SETTLED * SETTLED * (*p)->spacing * (*p)->spacing);
        }
    }
}
