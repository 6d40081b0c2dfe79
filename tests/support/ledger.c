#include "support/ledger.h"

static vec from_doubles(const double v[3]) {
    return xyz(v[0], v[1], v[2]);
}

vec vec_from(const float v[3]) {
    return xyz(v[0], v[1], v[2]);
}

kn_measures sums_of(session s) {
    kn_measures sums = {sizeof sums, NAN, NAN, NAN};
    kn_body_measure(s.world, s.body, &sums);
    return sums;
}

const kn_collider_def *collider_at(session s, uint32_t index) {
    return kn_collider_describe(s.world, kn_world_scene_collider(s.world, index));
}

vec place_of_collider(session s, uint32_t index) {
    return from_doubles(collider_at(s, index)->position);
}

static kn_measures sums_of_collider(const kn_collider_def *c) {
    quat turn = {vec_from(c->rotation), c->rotation[3]};
    vec velocity = vec_from(c->velocity), spin = vec_from(c->spin);
    vec swirl = rotate(turn, times(vec_from(c->inertia), rotate(conjugate(turn), spin)));
    kn_measures sums = {.kinetic_energy = (c->mass * square(velocity) + dot(spin, swirl)) / 2};
    for (int i = 0; i < 3; i++) {
        sums.momentum[i] = c->mass * velocity.at[i];
        sums.angular_momentum[i] = swirl.at[i];
    }
    return sums;
}

static void enter(ledger *l, vec gravity, double mass, vec center, kn_measures sums) {
    vec momentum = from_doubles(sums.momentum);
    l->mass += mass;
    l->kinetic += sums.kinetic_energy;
    l->energy += sums.kinetic_energy + sums.elastic_energy - mass * dot(gravity, center);
    l->momentum = add(l->momentum, momentum);
    l->angular_momentum =
        add(l->angular_momentum, add(from_doubles(sums.angular_momentum), cross(center, momentum)));
}

ledger ledger_of(session s) {
    const kn_scene_info *scene = kn_blob_scene(s.blob);
    vec gravity = vec_from(scene->gravity);
    ledger l = {0};
    for (uint32_t i = 0; i < scene->body_count; i++) {
        session b = body_at(s, i);
        enter(&l, gravity, b.info->mass, center_of(b), sums_of(b));
    }
    for (uint32_t i = 0; collider_at(s, i); i++) {
        const kn_collider_def *c = collider_at(s, i);
        if (c->mass > 0) enter(&l, gravity, c->mass, place_of_collider(s, i), sums_of_collider(c));
    }
    return l;
}

uint32_t count_sleepers(session s) {
    return kn_world_describe(s.world)->sleeping_count;
}

double run_until_asleep(session s, double limit) {
    double step = kn_blob_scene(s.blob)->step;
    for (int i = 1; i * step <= limit; i++) {
        kn_world_step(s.world);
        if (count_sleepers(s) == kn_world_describe(s.world)->body_count) return i * step;
    }
    return INFINITY;
}
