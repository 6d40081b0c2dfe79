/* A step of the elastic material: backward Euler, as the least of an energy.
 *
 * L-BFGS finds it, with the baked factor, turned by each node's rotation, as its first inverse
 * Hessian. Rigid motion is taken round the factor, so that it is exact however the body is bent.
 * The material is that of Kondo, Kanai and Anjyo, "Elastic Body Animation Using Physics-Oriented
 * Interpolation". Vectors are in blocks by slot, and forces are scaled to metres (blob/format.h).
 */
#include "body/kernels.h"
#include "body/sums.h"
#include "direction/direction.h"
#include "direction/kernels.h"
#include "material/elastic/ground.h"
#include "material/elastic/kernels.h"

#define ROUNDING 5e-7f /* of the body's radius: a move that floats can hardly tell from none */
#define ENERGY_ROUNDING 1e-4f /* of the energy */
#define LOAD_SHARE                                                                                 \
    0.1f /* of what the loads alone would do: the least motion that errors are held against */

#define CONTACT_SLACK 4      /* the worst contact may be this much further off than the mean node */
#define MISLED 0.1f          /* of a step: if no more is downhill, what guided it was wrong */
#define MANGLED 0.1f         /* a mean square of the strain at which tets must be inside out */
#define STRESSED 100         /* times the work of inertia */
#define LARGEST_MOTION 0.05f /* of the body's radius: errors are held against no more */
#define LARGEST_REPAIR                                                                             \
    0.05f /* radians in a step: more than this was not lost, but is a change of shape */

enum { BACKTRACKS = 8, STALLS = 5, CONTACT_ROUNDS = 6 };

typedef struct search {
    kn_stepper *stepper;
    const kn_elastic_kernels *k;
    kn_body *body;
    kn_solver *s;
    const kn_stored_elastic *material;
    float mass; /* of all nodes in the factor, or a little more */
    kn_rigid_inverse_mass inverse_mass;
    float energy, residual; /* at `move`; the second is the gradient's square over the diagonal */
    float rounding;         /* m */
    float floor;            /* m: an error that is always allowed */
    uint32_t remembered;    /* iterations, of which the last KN_HISTORY are kept */
    float curvatures[KN_HISTORY];
    float stalled_at; /* the energy when progress was last made */
    uint32_t stalls;  /* iterations since */
    bool is_tangled;  /* the nodes' rotations are no guide, so the factor is not turned */
} search;

static void copy(const search *e, kn_vectors to, const kn_vector_block *from) {
    memcpy(to, from, e->body->model->block_count * sizeof *to);
}

/* m, as a root mean square by mass. */
static float size_of(const search *e, const kn_vector_block *vectors) {
    return kn_sqrtf(e->k->dot(e->body, vectors, vectors, true) / e->mass);
}

static float distance(const search *e, const kn_vector_block *a, const kn_vector_block *b) {
    e->k->combine(e->body, e->s->response, a, -1, b);
    return size_of(e, e->s->response);
}

static void evaluate(search *e) {
    float sums[3];
    kn_run_pass(e->stepper, e->k->try_move, NULL);
    kn_run_pass(e->stepper, e->k->find_stress, NULL);
    kn_run_pass(e->stepper, e->k->balance, NULL);
    kn_take_sum(e->body, KN_SUM_ENERGY, sums);
    e->energy = sums[0] + sums[1];
    e->residual = sums[2];
    e->s->stored_energy = sums[0];
}

/* ---- The inverse Hessian ---- */

static void find_inverse_mass(search *e) {
    kn_vec inertia[3];
    for (int i = 0; i < 3; i++) {
        memset(e->s->response, 0, e->body->model->block_count * sizeof *e->s->response);
        e->k->add_rigid(
            e->body, e->s->response,
            (kn_spatial){.angular = {(float)(i == 0), (float)(i == 1), (float)(i == 2)}}, true);
        inertia[i] = e->k->resultant(e->body, e->s->response, false).angular;
    }
    /* The margin is for a body that is crushed to a line. */
    float trace = inertia[0].x + inertia[1].y + inertia[2].z + e->mass * e->floor * e->floor;
    for (int i = 0; i < 3; i++) inertia[i] = kn_scale(inertia[i], 1 / trace);
    inertia[0].x += 1e-6f;
    inertia[1].y += 1e-6f;
    inertia[2].z += 1e-6f;
    float size = kn_max(kn_dot(inertia[0], kn_cross(inertia[1], inertia[2])), 1e-7f);
    for (int i = 0; i < 3; i++)
        e->inverse_mass.angular[i] =
            kn_scale(kn_cross(inertia[(i + 1) % 3], inertia[(i + 2) % 3]), 1 / (size * trace));
    e->inverse_mass.linear = 1 / e->mass;
}

/* Finds the body's frames at `move`, which has been evaluated. */
static void orient(search *e) {
    kn_vec shift = kn_scale(e->k->resultant(e->body, e->s->move, true).linear, 1 / e->mass);
    const float *center = e->body->center;
    memcpy(e->stepper->step.center,
           (float[]){center[0] + shift.x, center[1] + shift.y, center[2] + shift.z}, sizeof shift);
    e->stepper->step.matched = e->body->goal;
    kn_run_pass(e->stepper, e->k->orient, e->k->measure_arms);
    if (!e->material->is_anchored) find_inverse_mass(e);
}

static kn_spatial rigid_part(const search *e, const kn_vector_block *vectors, bool are_moves) {
    return kn_apply_inverse_mass(&e->inverse_mass, e->k->resultant(e->body, vectors, are_moves));
}

static kn_spatial subtract_spatial(kn_spatial a, kn_spatial b) {
    return (kn_spatial){kn_sub(a.linear, b.linear), kn_sub(a.angular, b.angular)};
}

/* Takes the rigid part out of some moves, or the part that would cause one out of some forces. */
static kn_spatial take_out_rigid(const search *e, kn_vectors vectors, bool are_moves) {
    if (e->material->is_anchored) return (kn_spatial){0};
    kn_spatial rigid = rigid_part(e, vectors, are_moves);
    e->k->add_rigid(e->body, vectors,
                    (kn_spatial){kn_scale(rigid.linear, -1), kn_scale(rigid.angular, -1)},
                    !are_moves);
    return rigid;
}

/* Turns forces into the moves that they cause, by Nocedal's two loops. */
static void respond(const search *e, kn_vectors vectors) {
    kn_solver *s = e->s;
    kn_spatial rigid = take_out_rigid(e, vectors, false);
    uint32_t oldest = e->remembered > KN_HISTORY ? e->remembered - KN_HISTORY : 0;
    float shares[KN_HISTORY];
    for (uint32_t n = e->remembered; n-- > oldest;) {
        uint32_t i = n % KN_HISTORY;
        shares[i] = e->k->dot(e->body, s->steps[i], vectors, false) / e->curvatures[i];
        e->k->combine(e->body, vectors, vectors, -shares[i], s->changes[i]);
    }
    e->k->substitute(e->body, vectors, !e->is_tangled);
    s->info.substitutions++;
    for (uint32_t n = oldest; n < e->remembered; n++) {
        uint32_t i = n % KN_HISTORY;
        float share = e->k->dot(e->body, s->changes[i], vectors, false) / e->curvatures[i];
        e->k->combine(e->body, vectors, vectors, shares[i] - share, s->steps[i]);
    }
    if (!e->material->is_anchored)
        e->k->add_rigid(e->body, vectors, subtract_spatial(rigid, rigid_part(e, vectors, true)),
                        false);
}

/* Takes `share` of `direction` as the last step, and `push` as the gradient before it. */
static void remember(search *e, float share) {
    kn_solver *s = e->s;
    uint32_t i = e->remembered % KN_HISTORY;
    e->k->combine(e->body, s->response, s->direction, share - 1, s->direction);
    take_out_rigid(e, s->response, true);
    float slope = e->k->dot(e->body, s->response, s->push, false);
    e->k->combine(e->body, s->push, s->gradient, -1, s->push);
    take_out_rigid(e, s->push, false);
    float curvature = e->k->dot(e->body, s->response, s->push, false);
    if (!(slope < 0 && curvature > -1e-3f * share * slope)) return;
    copy(e, s->steps[i], s->response);
    copy(e, s->changes[i], s->push);
    e->curvatures[i] = curvature;
    e->remembered++;
}

/* ---- One iteration ---- */

static float allowed_error(const search *e, float motion) {
    return e->floor + e->material->tolerance *
                          kn_min(motion, LARGEST_MOTION * e->body->model->data.cage.at->radius);
}

/* Bends `direction` round the contacts. Gives how far it may still be from that, in metres. */
static float meet_contacts(search *e, bool is_first) {
    kn_solver *s = e->s;
    if (!e->stepper->step.ground && !s->is_touching &&
        !(e->body->is_pinned && e->material->has_releasable_pins))
        return 0;
    for (int round = 0;; round++) {
        kn_contact_change change = kn_settle_contacts(&e->stepper->step, &e->inverse_mass);
        if (!(change.reach > e->rounding) || round == CONTACT_ROUNDS) return change.reach;
        e->k->combine(e->body, s->response, s->move, 1, s->direction);
        if (!(is_first && round == 0) &&
            change.reach <= CONTACT_SLACK * allowed_error(e, distance(e, s->response, s->guess)))
            return change.reach;
        copy(e, s->response, s->push);
        respond(e, s->response);

        /* The model is trusted only as far as it was right, and learns from how far it was not. */
        float work = e->k->dot(e->body, s->push, s->response, false),
              modelled = change.rigid_work + change.own_work;
        float share = work > modelled ? modelled / work : 1;
        float misjudged = kn_min(kn_max((work - change.rigid_work) / change.own_work, 0.25f), 16);
        s->contact_compliance = kn_min(kn_max(s->contact_compliance * misjudged, 0.1f), 1e4f);
        e->k->combine(e->body, s->support, s->support, share, s->push);
        e->k->combine(e->body, s->gradient, s->gradient, -share, s->push);
        e->k->combine(e->body, s->direction, s->direction, share, s->response);
    }
}

/* Moves along `direction`, and less far if that is uphill. Gives the share of it that was taken.
 * Near the least, rounding hides the energy's changes, but not the slope's. */
static float descend(search *e, float slope, bool is_tiny, float *end_slope) {
    kn_solver *s = e->s;
    float start = e->energy, share = 1, taken = 0;
    float support_work = s->is_touching ? e->k->dot(e->body, s->support, s->direction, false) : 0;
    for (int tries = 0;; tries++) {
        e->k->combine(e->body, s->move, s->move, share - taken, s->direction);
        taken = share;
        evaluate(e);
        *end_slope = e->k->dot(e->body, s->gradient, s->direction, false);
        bool is_uphill =
            is_tiny ? *end_slope > -slope
                    : !(e->energy - start - share * support_work <= ENERGY_ROUNDING * start);
        if (!is_uphill || tries == BACKTRACKS) return share;
        share *= *end_slope > 0 ? kn_min(kn_max(slope / (slope - *end_slope), 0.2f), 0.7f) : 0.5f;
    }
}

/* Bends the rigid part of some moves into an arc. */
static void swing(const search *e, kn_vectors moves, float factor) {
    kn_vec rotation = rigid_part(e, moves, true).angular;
    if (kn_dot(rotation, rotation) > 1e-8f && kn_dot(rotation, rotation) < 1)
        e->k->add_swing(e->body, moves, kn_scale(rotation, kn_sqrtf(factor)));
}

/* After a step that was cut to `share`, and was not the last. */
static void learn(search *e, float share) {
    kn_solver *s = e->s;
    bool is_mangled = s->stored_energy > MANGLED * e->material->total_mu;
    if (share < MISLED && e->remembered > 0) e->remembered = 0;
    else if (share < MISLED / 5 && is_mangled && !e->is_tangled) e->is_tangled = true;
    else remember(e, share);
    if (share == 1 || !s->is_touching) return;
    e->k->combine(e->body, s->old_support, s->old_support, -1,
                  s->support); /* forces go only as far */
    e->k->combine(e->body, s->support, s->support, 1 - share, s->old_support);
    e->k->combine(e->body, s->gradient, s->gradient, share - 1, s->old_support);
}

/* Where a tet is inside out the energy has creases, and in one the gradient never vanishes. */
static bool is_in_crease(search *e, bool is_small_step) {
    if (is_small_step && e->energy > (1 - ENERGY_ROUNDING) * e->stalled_at)
        return ++e->stalls >= STALLS;
    e->stalled_at = e->energy;
    e->stalls = 0;
    return false;
}

/* A guess, in metres, at what is left after `share` of a step that was `reach` long. */
static float error_after(const search *e, float reach, float share, float slope, float end_slope) {
    float along = end_slope / slope, in_ripples = -e->residual / slope;
    float left = kn_sqrtf(along * along + in_ripples);
    /* The work against a large stress hides errors in the soft modes from both of those. */
    float hidden = kn_min(-slope / (STRESSED * e->mass * reach * reach), 1);
    return reach * kn_max(left < 0.9f ? left / (1 - left) : 10, kn_max(1 - share, hidden));
}

/* True once `move` is near enough. */
static bool iterate(search *e) {
    kn_solver *s = e->s;
    e->k->combine(e->body, s->direction, s->gradient, -2, s->gradient);
    respond(e, s->direction);
    copy(e, s->old_support, s->support);
    float contact_error = meet_contacts(e, s->info.iterations == 1);
    float slope = e->k->dot(e->body, s->gradient, s->direction, false),
          reach = size_of(e, s->direction), end_slope;
    if (!(slope < 0)) { /* at the least already, or misled by what was remembered */
        bool has_history = e->remembered > 0;
        e->remembered = 0;
        return !has_history || reach <= e->floor;
    }
    if (!e->material->is_anchored) swing(e, s->direction, 1);
    copy(e, s->push, s->gradient);
    float share = descend(e, slope, reach < 100 * e->rounding, &end_slope);

    float error = error_after(e, reach, share, slope, end_slope),
          allowed = allowed_error(e, distance(e, s->move, s->guess));
    bool is_near = error <= allowed || reach <= 5 * e->rounding ||
                   is_in_crease(e, share * reach <= allowed && reach <= 10 * allowed);
    if (is_near && contact_error <= CONTACT_SLACK * allowed) return true;
    learn(e, share);
    return false;
}

/* ---- The step ---- */

/* Contact forces start as they ended, unless they have just jumped: an impact does not last. */
static void warm_contacts(search *e) {
    kn_solver *s = e->s;
    float now = s->is_touching ? e->k->dot(e->body, s->support, s->support, false) : 0;
    if (now > 2 * s->past_support)
        e->k->combine(e->body, s->support, s->support, kn_sqrtf(s->past_support / now) - 1,
                      s->support);
    s->past_support = now;
}

static void swap_strains(kn_solver *s) {
    kn_strain_block *old = s->old_strains;
    s->old_strains = s->strains;
    s->strains = old;
}

static void find_first_strains(search *e) {
    size_t blocks = e->body->model->data.tet_blocks.count;
    memset(e->s->move, 0, e->body->model->block_count * sizeof *e->s->move);
    memset(e->s->old_strains, 0, blocks * sizeof *e->s->old_strains);
    evaluate(e);
    swap_strains(e->s);
}

static void measure_start(search *e) {
    e->stepper->step.matched = e->body->position;
    memcpy(e->stepper->step.center, e->body->center, sizeof e->body->center);
    kn_run_pass(e->stepper, e->k->measure_arms, NULL);
    find_inverse_mass(e);
}

/* Backward Euler slows a spin, and a solve that stops early leaks momentum. In free flight both are
 * known, and are put back. */
static void keep_momentum(search *e) {
    kn_solver *s = e->s;
    measure_start(e);
    e->k->combine(e->body, s->response, s->inertial, -1, s->move);
    kn_spatial lost = rigid_part(e, s->response, true);
    if (!(kn_dot(lost.angular, lost.angular) < LARGEST_REPAIR * LARGEST_REPAIR))
        lost.angular = (kn_vec){0};
    e->k->add_rigid(e->body, s->move, lost, false);
}

/* Leaves the body only its flight, so that the next solve starts from where the body is. */
static void calm(search *e) {
    kn_solver *s = e->s;
    kn_run_pass(e->stepper, e->k->coast, NULL);
    kn_vec velocity = kn_scale(e->k->resultant(e->body, s->guess, true).linear,
                               e->material->is_anchored ? 0 : 1 / e->mass);
    memset(s->move, 0, e->body->model->block_count * sizeof *s->move);
    e->k->add_rigid(e->body, s->move, (kn_spatial){velocity}, false);
    kn_run_pass(e->stepper, e->k->take_move, NULL);
}

static float total_energy(const search *e, const kn_vector_block *move) {
    return e->s->stored_energy + e->k->dot(e->body, move, move, true) / 2;
}

/* Whether `follow` will set the body's shape, and only pins or flight decide where that goes. */
static bool is_overruled(const search *e) {
    const kn_model_data *data = &e->body->model->data;
    return data->keys.count && data->keyframes.at->firmness == 1 &&
           (e->material->is_anchored || !e->stepper->step.ground);
}

static void solve(search *e) {
    kn_solve_info *info = &e->s->info;
    evaluate(e);
    if (is_overruled(e)) {
        orient(e);
        copy(e, e->s->move, e->s->inertial);
        info->converged = true;
    }
    while (!info->converged && info->iterations < e->material->iterations) {
        if (info->iterations++ % 4 == 0 || !e->material->is_anchored) orient(e);
        info->converged = iterate(e);
    }
}

/* Examples are weighed where the body is heading. A step late, they would slow it as syrup does. */
static void foresee_examples(const search *e) {
    kn_run_pass(e->stepper, e->k->coast, NULL);
    copy(e, e->s->move, e->s->guess);
    kn_run_pass(e->stepper, e->k->try_move, NULL);
    e->stepper->step.matched = e->body->goal;
    kn_weigh_examples(e->stepper);
}

void kn_accelerate_elastic(kn_stepper *stepper) {
    kn_body *body = stepper->step.body;
    const kn_model_data *data = &body->model->data;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    kn_solver *s = kn_solver_of(body);
    search e = {stepper,
                k,
                body,
                s,
                data->elastic.at,
                .mass = (float)data->slots.count * data->elastic.at->inertia};
    if (s->is_wild) calm(&e);
    if (body->age == 0 && e.material->viscosity > 0) find_first_strains(&e);
    if (body->examples.weights) foresee_examples(&e);
    if (data->muscles.count)
        kn_run_pass(stepper,
                    body->examples.weights ? NULL : kn_direction_kernels_for(body->isa)->flex,
                    k->share_stretch);
    kn_run_pass(stepper, s->inverses ? k->reshape : NULL, k->coast);
    kn_run_pass(stepper, kn_body_kernels_for(body->isa)->apply_loads, k->aim);
    if (!e.material->is_anchored) { /* the last step's chord, turned once more */
        measure_start(&e);
        swing(&e, s->move, 2);
    }
    e.rounding = ROUNDING * data->cage.at->radius;
    e.floor =
        5 * e.rounding + e.material->tolerance * LOAD_SHARE * distance(&e, s->inertial, s->guess);
    if (s->has_outer) k->add_forces(body, s->inertial, s->outer);
    warm_contacts(&e);

    float energy = total_energy(&e, s->inertial);
    s->info = (kn_solve_info){0};
    solve(&e);
    s->is_wild = !s->info.converged && !(total_energy(&e, s->move) <= energy);
    if (!e.material->is_anchored && !s->is_touching) keep_momentum(&e);
    swap_strains(s);
    kn_run_pass(stepper, k->take_move, NULL);
    s->inverse_mass = e.inverse_mass;
}

void kn_respond_elastically(kn_body *body, kn_vectors vectors) {
    respond(&(search){NULL, kn_elastic_kernels_for(body->isa), body, kn_solver_of(body),
                      body->model->data.elastic.at,
                      .inverse_mass = kn_solver_of(body)->inverse_mass},
            vectors);
}
