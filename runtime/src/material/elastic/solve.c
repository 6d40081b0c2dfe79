/* Backward Euler, as the least of an energy.
 *
 * L-BFGS finds it, with the baked factor, turned by each node's rotation, as its first inverse
 * Hessian. A free body's rigid motion is its frame's, and is kept out of every vector here. Floats
 * cannot tell a stiff body's energies apart, so the line search goes by slopes, and
 * the energy only stops a step that is far wrong. */
#include "body/sums.h"
#include "material/elastic/kernels.h"

#define ROUNDING 5e-7f /* of the body's radius: a move that floats can hardly tell from none */
#define MISLED 0.1f    /* of a step: if no more is downhill, what guided it was wrong */
#define STRESSED 100   /* times the work of inertia */
#define LARGEST_MOTION 0.05f /* of the body's radius: errors are held against no more */

#define ENERGY_NOISE 1e-6f /* of the energy of a strain of 1: what floats make of none */
#define ENERGY_ERROR 0.01f /* of the energy: see energy_of */

enum { BACKTRACKS = 8 };

typedef struct search {
    kn_stepper *stepper;
    const kn_elastic_kernels *k;
    kn_body *body;
    kn_implicit *s;
    kn_solve_info *info;
    float mass;            /* of all nodes in the factor, or a little more */
    float residual;        /* the gradient's square over the diagonal, at `move` */
    float energy;          /* the same */
    float rounding, floor; /* m; the second is an error that is always allowed */
    uint32_t remembered;   /* iterations, of which the last KN_HISTORY are kept */
    float curvatures[KN_HISTORY];
    bool is_tangled; /* the nodes' rotations are no guide, so the factor is not turned */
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
    e->stepper->step.matched = e->body->goal;
    kn_find_corner_forces(e->stepper);
    kn_run_pass(e->stepper, e->k->balance, NULL);
    kn_take_sum(e->body, KN_SUM_RESIDUAL, sums);
    e->residual = sums[0];
    e->energy = sums[1];
}

void kn_take_out_rigid(const kn_body *body, kn_vectors vectors, bool are_moves) {
    const kn_stored_elastic *material = body->model->data.elastic.at;
    const kn_elastic_kernels *k = kn_elastic_kernels_for(body->isa);
    if (material->is_anchored) return;
    kn_spatial sum = k->resultant(body, vectors, are_moves);
    float unit = -1 / ((float)body->model->info.node_count * material->inertia);
    k->add_rigid(
        body, vectors,
        (kn_spatial){kn_scale(sum.linear, unit),
                     kn_apply(kn_implicit_of(body)->inverse_inertia, kn_scale(sum.angular, unit))},
        !are_moves);
}

/* Turns forces into the moves that they cause, by Nocedal's two loops. */
static void respond(const search *e, kn_vectors vectors) {
    kn_implicit *s = e->s;
    kn_take_out_rigid(e->body, vectors, false);
    uint32_t oldest = e->remembered > KN_HISTORY ? e->remembered - KN_HISTORY : 0;
    float shares[KN_HISTORY];
    for (uint32_t n = e->remembered; n-- > oldest;) {
        uint32_t i = n % KN_HISTORY;
        shares[i] = e->k->dot(e->body, s->steps[i], vectors, false) / e->curvatures[i];
        e->k->combine(e->body, vectors, vectors, -shares[i], s->changes[i]);
    }
    e->k->substitute(e->body, vectors, !e->is_tangled);
    e->info->substitutions++;
    for (uint32_t n = oldest; n < e->remembered; n++) {
        uint32_t i = n % KN_HISTORY;
        float share = e->k->dot(e->body, s->changes[i], vectors, false) / e->curvatures[i];
        e->k->combine(e->body, vectors, vectors, shares[i] - share, s->steps[i]);
    }
    kn_take_out_rigid(e->body, vectors, true);
}

/* Takes `share` of `direction` as the last step, and `push` as the gradient before it. */
static void remember(search *e, float share) {
    kn_implicit *s = e->s;
    uint32_t i = e->remembered % KN_HISTORY;
    e->k->combine(e->body, s->response, s->direction, share - 1, s->direction);
    float slope = e->k->dot(e->body, s->response, s->push, false);
    e->k->combine(e->body, s->push, s->gradient, -1, s->push);
    kn_take_out_rigid(e->body, s->push, false);
    float curvature = e->k->dot(e->body, s->response, s->push, false);
    if (!(slope < 0 && curvature > -1e-3f * share * slope)) return;
    copy(e, s->steps[i], s->response);
    copy(e, s->changes[i], s->push);
    e->curvatures[i] = curvature;
    e->remembered++;
}

/* A guess, in metres, at what is left after `share` of a step that was `reach` long. */
static float error_after(const search *e, float reach, float share, float slope, float end_slope) {
    float along = end_slope / slope, in_ripples = -e->residual / slope;
    float left = kn_sqrtf(along * along + in_ripples);
    /* The work against a large stress hides errors in the soft modes from both of those. */
    float hidden = kn_min(-slope / (STRESSED * e->mass * reach * reach), 1);
    return reach * kn_max(left < 0.9f ? left / (1 - left) : 10, kn_max(1 - share, hidden));
}

/* Moves along `direction`, and less far if that ends steeper than it began, and uphill. Gives the
 * share of it that was taken. */
static float descend(search *e, float slope, float *end_slope) {
    kn_implicit *s = e->s;
    float share = 1, ceiling = e->energy + ENERGY_ERROR * kn_abs(e->energy) +
                               ENERGY_NOISE * e->body->model->data.elastic.at->total_mu;
    copy(e, s->response, s->move);
    for (int tries = 0; tries <= BACKTRACKS; tries++) {
        e->k->combine(e->body, s->move, s->response, share, s->direction);
        evaluate(e);
        *end_slope = e->k->dot(e->body, s->gradient, s->direction, false);
        if (*end_slope <= -slope && e->energy <= ceiling) return share;
        share *= *end_slope > -slope ? kn_max(slope / (slope - *end_slope), 0.2f) : 0.2f;
    }
    copy(e, s->move, s->response);
    evaluate(e);
    *end_slope = slope;
    return 0;
}

/* True once `move` is near enough. */
static bool iterate(search *e) {
    kn_implicit *s = e->s;
    e->k->combine(e->body, s->direction, s->gradient, -2, s->gradient);
    respond(e, s->direction);
    float slope = e->k->dot(e->body, s->gradient, s->direction, false),
          reach = size_of(e, s->direction), end_slope;
    if (!(slope < 0)) { /* at the least already, or misled by what was remembered */
        bool has_history = e->remembered > 0;
        e->remembered = 0;
        return !has_history || reach <= e->floor;
    }
    copy(e, s->push, s->gradient);
    float share = descend(e, slope, &end_slope);
    float motion = kn_min(distance(e, s->move, s->guess),
                          LARGEST_MOTION * e->body->model->data.cage.at->radius);
    float allowed = e->floor + e->body->model->data.elastic.at->tolerance * motion;
    if (error_after(e, reach, share, slope, end_slope) <= allowed || reach <= 5 * e->rounding)
        return true;

    if (share < MISLED && e->remembered > 0) e->remembered = 0;
    else if (share < MISLED / 5 && !e->is_tangled) e->is_tangled = true;
    else remember(e, share);
    return false;
}

/* What an unfinished solve left as velocity may be no guide. Starting from rest, if that is lower,
 * keeps the energy from growing. */
static void choose_start(search *e) {
    kn_implicit *s = e->s;
    float coasting = e->energy;
    e->k->halt(e->body);
    evaluate(e);
    if (e->energy < coasting) return;
    copy(e, s->move, s->guess);
    evaluate(e);
}

void kn_solve_implicit(kn_stepper *stepper, float floor) {
    kn_body *body = stepper->step.body;
    const kn_model_data *data = &body->model->data;
    search e = {stepper,
                kn_elastic_kernels_for(body->isa),
                body,
                kn_implicit_of(body),
                &kn_elastic_of(body)->info,
                (float)data->slots.count * data->elastic.at->inertia,
                .rounding = ROUNDING * data->cage.at->radius};
    e.floor = floor + 5 * e.rounding;
    evaluate(&e);
    if (e.s->is_unfinished) choose_start(&e);
    bool is_near = false;
    for (uint32_t i = 0; i < data->elastic.at->iterations && !is_near; i++, e.info->iterations++) {
        if (i % 4 == 0) {
            kn_run_pass(stepper, e.k->try_move, NULL);
            kn_run_pass(stepper, e.k->orient, NULL);
        }
        is_near = iterate(&e);
    }
    e.info->converged &= is_near;
    e.s->is_unfinished = !is_near;
}
