/* Finds the blend of the rest shape and the examples that is nearest to a body's present stretch.
 */
#include "body/sums.h"
#include "direction/direction.h"
#include "direction/kernels.h"

#define SETTLED 1e-6

enum { MOST_TRADES = 64 };

/* Least squares over convex weights. From the last step's answer, weight is traded again and again
 * from the shape that fits worst to the one that fits best. Index `count` is the rest shape, whose
 * products are 0. */
static void fit_set(const kn_body *body, const kn_example_set *set) {
    uint32_t count = set->count, all = body->model->example_count;
    const double *products = body->model->data.example_products.at + (size_t)set->first * (all + 1);
    double *fits = body->examples.fits + set->first, weights[KN_MAX_EXAMPLES + 1],
           slopes[KN_MAX_EXAMPLES + 1];
    weights[count] = 1;
    slopes[count] = 0;
    for (size_t i = 0; i < count; i++) {
        weights[count] -= weights[i] = fits[i];
        slopes[i] =
            -kn_fold_sum(body, (const float *)body->examples.sums, all, set->first + (uint32_t)i);
        for (size_t k = 0; k < count; k++) slopes[i] += products[i * all + k] * fits[k];
    }

    for (uint32_t trade = 0; trade < MOST_TRADES + count; trade++) {
        size_t to = count, from = count;
        for (size_t i = 0; i < count; i++) {
            if (slopes[i] < slopes[to]) to = i;
            if (weights[i] > 0 && (!(weights[from] > 0) || slopes[i] > slopes[from])) from = i;
        }
        double changes[KN_MAX_EXAMPLES + 1];
        for (size_t i = 0; i <= count; i++)
            changes[i] = i == count ? 0
                                    : (to < count ? products[to * all + i] : 0) -
                                          (from < count ? products[from * all + i] : 0);
        double amount = (slopes[from] - slopes[to]) / (changes[to] - changes[from]);
        if (!(amount > SETTLED)) break;
        if (amount > weights[from]) amount = weights[from];
        weights[from] -= amount;
        weights[to] += amount;
        for (size_t i = 0; i < count; i++) slopes[i] += amount * changes[i];
    }
    memcpy(fits, weights, count * sizeof *fits);
}

void kn_weigh_examples(kn_stepper *s) {
    const kn_body *body = s->step.body;
    const kn_direction_kernels *kernels = kn_direction_kernels_for(body->isa);
    kn_run_pass(s, kn_model_is_flexed(body->model) ? kernels->flex : NULL,
                kernels->measure_examples);
    for (uint32_t i = 0; i < body->model->info.example_set_count; i++) {
        const kn_example_set *set = &body->model->data.example_sets.at[i];
        if (body->examples.is_hosted[i]) continue;
        fit_set(body, set);
        for (uint32_t k = set->first; k < set->first + set->count; k++)
            body->examples.weights[k] = set->strength * (float)body->examples.fits[k];
    }
}

kn_status kn_body_read_examples(const kn_world *world, kn_body_id id, uint32_t set,
                                float *weights) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    uint32_t count = kn_model_example_count(body->model, set);
    if (!count || !weights) return KN_ERROR_ARGUMENT;
    memcpy(weights, body->examples.weights + body->model->data.example_sets.at[set].first,
           count * sizeof *weights);
    return KN_OK;
}

kn_status kn_body_set_examples(kn_world *world, kn_body_id id, uint32_t set, const float *weights) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    uint32_t count = kn_model_example_count(body->model, set);
    double sum = 0;
    for (uint32_t i = 0; i < count && weights; i++) sum += weights[i] >= 0 ? weights[i] : 2;
    if (!count || !(sum <= 1 + 1e-5)) return KN_ERROR_ARGUMENT;
    body->examples.is_hosted[set] = weights != NULL;
    if (weights)
        memcpy(body->examples.weights + body->model->data.example_sets.at[set].first, weights,
               count * sizeof *weights);
    return KN_OK;
}
