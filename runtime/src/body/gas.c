#include "body/gas.h"

#include "body/kernels.h"
#include "body/registry.h"
#include "body/sums.h"

#define ATMOSPHERE 101325.0 /* Pa */
#define INFLOW 4.0          /* rest volumes in a second, or its own if that is more: a brisk pump */
#define MOST_AMOUNT 125.0   /* five times its size, which stops a pressure that no wall can hold */
#define LEAST_AMOUNT 1e-3

void kn_reset_gas(kn_body *body) {
    *body->gas = (kn_gas_state){1, 0, body->uncut->data.gas.at->volume};
}

void kn_serialize_gas(kn_archive *t, kn_body *body) {
    kn_gas_state *gas = body->gas;
    KN_SERIALIZE(t, gas->amount);
    KN_SERIALIZE(t, gas->pressure);
    KN_SERIALIZE(t, gas->volume);
    KN_SERIALIZE(t, gas->wanted);
    kn_serialize_flag(t, &gas->is_hosted);
    kn_serialize_flag(t, &gas->wants_pressure);
}

static double between(double value, double low, double high) {
    return value > high ? high : value > low ? value : low;
}

/* It eases from key to key. */
static double keyed_value(const kn_body *body) {
    const kn_gas_key *key = body->model->data.gas_keys.at,
                     *last = key + body->model->data.gas_keys.count - 1;
    double time = kn_body_time(body, 1);
    while (key < last && key[1].time <= time) key++;
    if (key == last) return key->value;
    double t = between((time - key->time) / (key[1].time - key->time), 0, 1);
    return key->value + t * t * (3 - 2 * t) * (key[1].value - key->value);
}

/* The volume at the end of the substep is `coasting`, plus `give` for each pascal. */
static void supply(const kn_step *step, double coasting, double give) {
    const kn_stored_gas *stored = step->body->model->data.gas.at;
    kn_gas_state *gas = step->body->gas;
    double wanted = gas->is_hosted ? gas->wanted : keyed_value(step->body),
           most = INFLOW * step->seconds * (gas->amount > 1 ? gas->amount : 1);
    if (gas->is_hosted ? gas->wants_pressure : stored->has_pressure)
        wanted = (1 + wanted / ATMOSPHERE) * (coasting + give * wanted) / stored->volume;
    gas->amount =
        between(between(wanted, gas->amount - most, gas->amount + most), LEAST_AMOUNT, MOST_AMOUNT);
}

void kn_press_gas(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_body_kernels *k = kn_body_kernels_for(body->isa);
    kn_gas_state *gas = body->gas;
    float sums[3];
    kn_run_pass(s, k->measure_gas, NULL);
    kn_take_sum(body, KN_SUM_RESIDUAL, sums);
    double seconds = s->step.seconds, coasting = sums[0] + seconds * sums[1],
           give = seconds * seconds * sums[2];
    supply(&s->step, coasting, give);

    /* (ATMOSPHERE + p) (coasting + give p) is that of the amount. */
    double lack = ATMOSPHERE * (gas->amount * body->model->data.gas.at->volume - coasting),
           slope = coasting + give * ATMOSPHERE,
           divisor = slope + kn_sqrt(slope * slope + 4 * give * lack);
    gas->pressure = divisor > 0 ? 2 * lack / divisor : 0;
    gas->volume = coasting + give * gas->pressure;
    s->step.pressure = (float)gas->pressure;
    kn_run_pass(s, k->press_gas, NULL);
}

static kn_status set_gas(kn_body *body, double wanted, bool is_pressure, bool is_in_range) {
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->model->data.gas.count) return KN_ERROR_UNSUPPORTED;
    if (!is_in_range) return KN_ERROR_ARGUMENT;
    body->gas->wanted = wanted;
    body->gas->wants_pressure = is_pressure;
    body->gas->is_hosted = true;
    return KN_OK;
}

kn_status kn_body_set_gas_amount(kn_world *world, kn_body_id id, double amount) {
    return set_gas(kn_find_and_wake(world, id), amount, false,
                   amount >= 0 && amount <= MOST_AMOUNT);
}

kn_status kn_body_set_gas_pressure(kn_world *world, kn_body_id id, double pressure) {
    return set_gas(kn_find_and_wake(world, id), pressure, true,
                   pressure > -ATMOSPHERE && pressure <= 100 * ATMOSPHERE);
}

kn_status kn_body_read_gas(const kn_world *world, kn_body_id id, double *pressure, double *volume) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->model->data.gas.count) return KN_ERROR_UNSUPPORTED;
    if (pressure) *pressure = body->gas->pressure;
    if (volume) *volume = body->gas->volume;
    return KN_OK;
}
