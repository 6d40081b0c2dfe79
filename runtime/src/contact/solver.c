/* Solves an island's constraints by projected Gauss-Seidel.
 *
 * Within a step, a soft body's nodes are free masses, so the sweeps work on its velocities; in a
 * firm one, a share of each force moves a rigid frame instead. An elastic body is stood in for by a
 * rigid body whose nodes each give a little. After a round of sweeps, its factor finds what the new
 * forces really do, and the round is taken only as far as the stand-in was right.
 *
 * Meanwhile the w of a velocity is what a unit of force adds to it. */
#include "contact/narrow_phase.h"
#include "material/elastic/kernels.h"

#define SETTLED 2e-5f /* of a body's radius */
#define SAFE_LOAD                                                                                  \
    0.15f /* of a body's radius: how far its loads would move it, if they all pushed one way */
#define WARMEST 1.5f /* times the force before: an impact does not last into the next step */

enum { SOFT_SWEEPS = 4, ELASTIC_SWEEPS = 48, SOLID_SWEEPS = 64, ROUNDS = 8 };

typedef struct island {
    const kn_world *world;
    uint32_t first;
    float seconds, tolerance;
    bool has_elastic, has_frames;
} island;

#define FOR_EACH_BODY(b, isle)                                                                     \
    for (uint32_t entry_ = (isle)->first; entry_ != KN_NONE;                                       \
         entry_ = (isle)->world->entries[entry_].next)                                             \
        for (kn_body *b = (isle)->world->entries[entry_].body; (b); (b) = NULL)

#define FOR_EACH_CONSTRAINT(c, isle)                                                               \
    FOR_EACH_BODY(own_, isle)                                                                      \
    for (kn_constraint *c = own_->contacts->constraints;                                           \
         (c) < own_->contacts->constraints + own_->contacts->count; (c)++)

static bool is_elastic(const kn_side *side) {
    return side->body && kn_solver_of(side->body);
}

static bool has_frame(const kn_side *side) {
    return side->body && side->body->contacts->has_frame;
}

/* An elastic body's own step has already taken these forces. */
static bool is_support(const kn_constraint *c) {
    return c->key >> 32 >= KN_A_SUPPORT && is_elastic(&c->sides[0]);
}

static bool is_bilateral(const kn_constraint *c) {
    return kn_dot(c->normal, c->normal) == 0;
}

/* ---- The stand-in ---- */

static void prepare_side(const island *isle, kn_side *side) {
    kn_body *body = side->body;
    for (uint32_t i = 0; i < side->count; i++) {
        uint32_t slot = side->slots[i], lane = slot % KN_BLOCK;
        kn_quad *v = &body->velocity[slot];
        if (kn_solver_of(body)) {
            const kn_elastic_block *baked = &body->model->data.elastic_nodes.at[slot / KN_BLOCK];
            float compliance = (baked->compliance[0][lane] + baked->compliance[1][lane] +
                                baked->compliance[2][lane]) /
                               3;
            v->w = kn_solver_of(body)->outer_compliance * compliance /
                   (kn_model_mean_mass(body->model) * isle->seconds);
        } else if (body->is_pinned && body->anchor[slot].w > 0) {
            *v = kn_quad_of(
                kn_scale(kn_sub(kn_xyz(body->anchor[slot]), kn_xyz(body->position[slot])),
                         1 / isle->seconds),
                0);
        } else {
            v->w =
                (1 - kn_solidity(body)) * kn_model_inverse_mass(body->model, slot) / isle->seconds;
        }
    }
    side->arm = (kn_vec){0};
    if (has_frame(side) && !kn_solver_of(body))
        side->arm = kn_sub(kn_place_of(side), kn_vec_of(body->center));
    for (uint32_t i = 0; i < side->count && kn_solver_of(body); i++)
        side->arm = kn_add_scaled(side->arm, kn_get(kn_solver_of(body)->arms, side->slots[i]),
                                  side->weights[i]);
}

static float compliance_along(const island *isle, const kn_constraint *c, kn_vec way) {
    float compliance = 0;
    for (const kn_side *side = c->sides; side < c->sides + 2; side++) {
        for (uint32_t i = 0; i < side->count; i++)
            compliance += isle->seconds * side->weights[i] * side->weights[i] *
                          side->body->velocity[side->slots[i]].w;
        if (!has_frame(side)) continue;
        const kn_rigid_inverse_mass *m = &side->body->contacts->inverse_mass;
        kn_vec torque = kn_cross(side->arm, way);
        compliance += (m->linear + kn_dot(torque, kn_apply(m->angular, torque))) /
                      kn_model_mean_mass(side->body->model);
    }
    return compliance;
}

static void weigh(const island *isle, kn_constraint *c) {
    prepare_side(isle, &c->sides[0]);
    prepare_side(isle, &c->sides[1]);
    kn_vec normal = is_bilateral(c) ? kn_axis(1) : c->normal;
    float compliance = compliance_along(isle, c, normal), across = compliance;
    if (has_frame(&c->sides[0]) || has_frame(&c->sides[1])) {
        kn_vec tangent = kn_perpendicular(normal);
        across = kn_max(compliance_along(isle, c, tangent),
                        compliance_along(isle, c, kn_cross(normal, tangent)));
    }
    c->normal_mass = compliance > 1e-30f ? 1 / compliance : 0;
    c->tangent_mass =
        compliance > 1e-30f ? 1 / (is_bilateral(c) ? kn_max(compliance, across) : across) : 0;
}

static inline kn_vec gap_of(const island *isle, const kn_constraint *c) {
    kn_vec gap = kn_add_scaled(
        c->bias, kn_sub(kn_velocity_at(&c->sides[0]), kn_velocity_at(&c->sides[1])), isle->seconds);
    for (int k = 0; k < 2 && isle->has_frames; k++)
        if (has_frame(&c->sides[k]))
            gap = kn_add_scaled(
                gap, kn_motion_at(c->sides[k].body->contacts->motion, c->sides[k].arm), k ? -1 : 1);
    return gap;
}

static inline void push_side(const kn_side *side, kn_vec force) {
    for (uint32_t i = 0; i < side->count; i++) {
        kn_quad *v = &side->body->velocity[side->slots[i]];
        *v = kn_quad_of(kn_add_scaled(kn_xyz(*v), force, side->weights[i] * v->w), v->w);
    }
    if (!has_frame(side)) return;
    kn_body_contacts *s = side->body->contacts;
    kn_spatial more = kn_apply_inverse_mass(
        &s->inverse_mass, kn_add_load((kn_spatial){0}, side->arm,
                                      kn_scale(force, 1 / kn_model_mean_mass(side->body->model))));
    s->motion = (kn_spatial){kn_add(s->motion.linear, more.linear),
                             kn_add(s->motion.angular, more.angular)};
}

/* How much of the friction holds against sliding this way, for a body with a grip on something
 * rigid. */
static float grip_of(const kn_constraint *c, kn_vec resistance) {
    const kn_body *body = c->sides[0].body;
    const kn_stored_grip *grip = body->model->data.grip.at;
    uint32_t slot = c->sides[0].slots[0];
    float rotation[4];
    for (int i = 0; i < 4; i++)
        rotation[i] = body->rotations[slot / KN_BLOCK].xyzw[i][slot % KN_BLOCK];
    kn_vec forward = kn_rotate_vec(rotation, kn_get(body->model->data.grip_directions.at, slot));
    float along = kn_dot(
        kn_unit(resistance, forward),
        kn_unit(kn_add_scaled(forward, c->normal, -kn_dot(forward, c->normal)), (kn_vec){0}));
    return along * along * (along < 0 ? grip->forward : grip->backward) +
           (1 - along * along) * grip->sideways;
}

/* Gives the square of how far it moved the gap. */
static inline float relax(const island *isle, kn_constraint *c) {
    kn_vec gap = gap_of(isle, c);
    float normal = kn_max(kn_dot(c->force, c->normal) - c->normal_mass * kn_dot(gap, c->normal), 0);
    kn_vec across = kn_add_scaled(c->force, gap, -c->tangent_mass);
    across = kn_add_scaled(across, c->normal, -kn_dot(across, c->normal));
    float limit = is_bilateral(c) ? c->friction : c->friction * normal,
          square = kn_dot(across, across);
    if (limit == 0 && normal == 0 && kn_dot(c->force, c->force) == 0) return 0;
    if (!c->sides[1].body && c->sides[0].body->model->data.grip.count && !is_bilateral(c))
        limit *= grip_of(c, across);
    if (square > limit * limit) across = kn_scale(across, limit / kn_sqrtf(square));

    kn_vec force = kn_add_scaled(across, c->normal, normal), change = kn_sub(force, c->force);
    if (!(c->tangent_mass > 0 && kn_dot(change, change) < 1e36f)) return 0;
    push_side(&c->sides[0], change);
    push_side(&c->sides[1], kn_scale(change, -1));
    c->force = force;
    return kn_dot(change, change) / (c->tangent_mass * c->tangent_mass);
}

/* False if there was nothing to do. */
static bool sweep(const island *isle, int most) {
    for (int count = 0; count < most; count++) {
        float worst = 0;
        FOR_EACH_CONSTRAINT(c, isle) worst = kn_max(relax(isle, c), worst);
        if (worst < isle->tolerance * isle->tolerance) return count > 0;
    }
    return true;
}

/* ---- The elastic bodies themselves ---- */

static void scatter(const kn_side *side, kn_vectors forces, kn_vec force) {
    for (uint32_t i = 0; i < side->count; i++)
        if (side->body->velocity[side->slots[i]].w > 0)
            kn_set(forces, side->slots[i],
                   kn_add_scaled(kn_get(forces, side->slots[i]), force,
                                 side->weights[i] / kn_model_mean_mass(side->body->model)));
}

static void add_to_pushes(const kn_constraint *c, kn_vec force) {
    for (int k = 0; k < 2; k++)
        if (is_elastic(&c->sides[k]))
            scatter(&c->sides[k], kn_solver_of(c->sides[k].body)->push,
                    kn_scale(force, k ? -1 : 1));
}

static void clear(const kn_body *body, kn_vectors vectors) {
    memset(vectors, 0, body->model->block_count * sizeof *vectors);
}

/* From `push` to `response`. Gives how much more work that takes than the stand-in said, and learns
 * from it. */
static float respond(const island *isle, kn_body *body, bool learns) {
    kn_solver *s = kn_solver_of(body);
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    memcpy(s->response, s->push, body->model->block_count * sizeof *s->push);
    if (!(k->dot(body, s->push, s->push, false) > 0)) return 0;
    kn_respond_elastically(body, s->response);
    s->info.substitutions++;
    if (!learns) return 0;

    kn_spatial load = k->resultant(body, s->push, false),
               rigid = kn_apply_inverse_mass(&body->contacts->inverse_mass, load);
    float own = 0, real = k->dot(body, s->push, s->response, false) -
                          kn_dot(load.linear, rigid.linear) - kn_dot(load.angular, rigid.angular);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        own += kn_dot(kn_get(s->push, slot), kn_get(s->push, slot)) * body->velocity[slot].w *
               isle->seconds * kn_model_mean_mass(body->model);
    s->outer_compliance =
        kn_min(kn_max(s->outer_compliance * kn_min(kn_max(real / own, 0.5f), 8), 0.1f), 1e4f);
    return (real - own) * kn_model_mean_mass(body->model);
}

static void take_response(const island *isle, kn_body *body, float share) {
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_quad *v = &body->velocity[slot];
        *v = kn_quad_of(kn_add_scaled(kn_xyz(*v), kn_get(kn_solver_of(body)->response, slot),
                                      share / isle->seconds),
                        v->w);
    }
    body->contacts->motion = (kn_spatial){0};
    clear(body, kn_solver_of(body)->push);
}

static void check_round(const island *isle) {
    float work = 0, excess = 0;
    FOR_EACH_CONSTRAINT(c, isle) {
        work += kn_dot(kn_sub(c->force, c->round_force), kn_sub(gap_of(isle, c), c->round_gap));
        add_to_pushes(c, kn_sub(c->force, c->round_force));
    }
    FOR_EACH_BODY(body, isle) if (kn_solver_of(body)) excess += respond(isle, body, true);
    float share = excess > 0 && work > 0 ? work / (work + excess) : 1;
    FOR_EACH_CONSTRAINT(c, isle) {
        kn_vec change = kn_sub(c->force, c->round_force);
        for (int k = 0; k < 2; k++)
            push_side(&c->sides[k], kn_scale(change, (is_elastic(&c->sides[k]) ? 1 : 1 - share) *
                                                         (k ? 1.0f : -1.0f)));
        c->force = kn_add_scaled(c->round_force, change, share);
    }
    FOR_EACH_BODY(body, isle) if (kn_solver_of(body)) take_response(isle, body, share);
}

/* ---- The island ---- */

/* Starts from the last step's forces. An elastic body has already taken `outer`, and now gets the
 * difference. */
static void warm_start_island(island *isle) {
    FOR_EACH_BODY(body, isle) {
        isle->tolerance = kn_min(isle->tolerance, SETTLED * body->model->data.cage.at->radius);
        kn_begin_frame(body);
        if (!body->contacts->has_frame) continue;
        isle->has_frames = true;
        kn_find_supports(isle->world, body);
        if (!kn_solver_of(body)) continue;
        isle->has_elastic = true;
        clear(body, kn_solver_of(body)->push);
        if (kn_solver_of(body)->has_outer)
            kn_elastic_kernels_for(body->isa)->combine(body, kn_solver_of(body)->push,
                                                       kn_solver_of(body)->push, -1,
                                                       kn_solver_of(body)->outer);
    }
    FOR_EACH_CONSTRAINT(c, isle) {
        weigh(isle, c);
        if (is_support(c)) continue;
        /* The force may now fall on a much lighter node than it did. */
        c->force = kn_scale(
            c->force,
            kn_min(kn_spacing(c->sides[0].body) * c->normal_mass / kn_length(c->force), 1));
        add_to_pushes(c, c->force);
        for (int k = 0; k < 2; k++)
            if (!is_elastic(&c->sides[k])) push_side(&c->sides[k], kn_scale(c->force, k ? -1 : 1));
    }
    FOR_EACH_BODY(body, isle) {
        if (!kn_solver_of(body)) continue;
        respond(isle, body, false);
        take_response(isle, body, 1);
    }
}

static void fill_cache(kn_body *body) {
    kn_body_contacts *own = body->contacts;
    own->cache_count = 0;
    own->deepest = 0;
    for (const kn_constraint *c = own->constraints; c < own->constraints + own->count; c++) {
        float size = kn_length(c->force), warm_start = kn_min(WARMEST * c->old_size / size, 1);
        if (size > 0) own->deepest = kn_max(kn_min(c->depth, kn_spacing(body)), own->deepest);
        if (is_support(c)) {
            kn_set(kn_solver_of(body)->support, c->sides[0].slots[0],
                   kn_scale(c->force, 1 / kn_model_mean_mass(body->model)));
            kn_solver_of(body)->is_touching = true;
        } else if (size > 0) {
            own->cache[own->cache_count++] = (kn_cached_contact){c->key, kn_place_of(&c->sides[0]),
                                                                 c->normal, c->force, warm_start};
            add_to_pushes(c, kn_scale(c->force, warm_start));
        }
    }
}

/* The body's next step takes these as dead loads. Great ones would flip or buckle it, since no
 * contact holds it meanwhile. */
static void leave_outer(const kn_body *body) {
    kn_solver *s = kn_solver_of(body);
    float total = 0, safe = SAFE_LOAD * (float)body->model->info.node_count *
                            body->model->data.cage.at->radius;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        total += kn_length(kn_get(s->push, slot));
    s->has_outer = total > 0 && s->info.converged;
    clear(body, s->outer);
    if (s->has_outer)
        kn_elastic_kernels_for(body->isa)->combine(body, s->outer, s->outer,
                                                   kn_min(safe / total, 1), s->push);
}

void kn_solve_island(const kn_world *world, uint32_t first_entry) {
    island isle = {world, first_entry, (float)world->blob->info.step, 1e30f};
    warm_start_island(&isle);
    if (!isle.has_elastic) sweep(&isle, isle.has_frames ? SOLID_SWEEPS : SOFT_SWEEPS);
    for (int round = 0; round < ROUNDS && isle.has_elastic; round++) {
        FOR_EACH_CONSTRAINT(c, &isle) {
            if (round > 0) weigh(&isle, c);
            c->round_force = c->force;
            c->round_gap = gap_of(&isle, c);
        }
        bool goes_on = sweep(&isle, ELASTIC_SWEEPS);
        check_round(&isle);
        if (!goes_on) break;
    }

    FOR_EACH_BODY(body, &isle) fill_cache(body);
    FOR_EACH_BODY(body, &isle) {
        if (kn_solver_of(body)) leave_outer(body);
        else if (body->contacts->has_frame) kn_end_frame(body);
    }
}
