/* Tells rest from a slow creep.
 *
 * A body must be slow for two windows of time. If it then moved less in the second than in the
 * first, the two make a geometric series, whose sum is how far it has still to go. */
#include "contact/contact.h"

#define WINDOW 0.25 /* s */
#define SLOW 0.02f  /* of a body's radius, in a second: well above the tremor that rounding leaves \
                     */
#define ARRIVED 2e-4f  /* of its radius: a third of a pixel, if it fills a screen */
#define ROUNDING 5e-6f /* of its radius: less drift than this cannot be told from none */

#define READY KN_NONE /* as a count of still steps */

static bool is_driven(const kn_world *world, const kn_body *body) {
    const kn_scene_data *scene = &world->blob->data;
    const kn_model_data *data = &body->model->data;
    double time = kn_body_time(body, 0);
    for (uint32_t i = 0; i < data->muscles.count; i++)
        if (body->muscles[i].gain != 0 &&
            (body->muscles[i].tempo != 0 || body->muscles[i].effort != body->muscles[i].gain))
            return true;
    return !scene->scene.at->sleeps || scene->wind.count ||
           (data->keys.count && (data->keyframes.at->period > 0 ||
                                 time <= data->keys.at[data->keys.count - 1].time + WINDOW)) ||
           (data->waypoints.count &&
            (data->trajectory.at->period > 0 ||
             time <= data->waypoints.at[data->waypoints.count - 1].time + WINDOW));
}

/* Gives how far they have moved since the last call. */
static float move_landmarks(kn_body *body) {
    const kn_vec places[3] = {kn_vec_of(body->center), body->bounds.low, body->bounds.high};
    float drift = 0;
    for (int i = 0; i < 3; i++) {
        double now[3];
        kn_shift(now, body->origin, places[i]);
        drift = kn_max(kn_length(kn_between(body->rest.landmarks[i], now)), drift);
        memcpy(body->rest.landmarks[i], now, sizeof now);
    }
    return drift;
}

static uint32_t steps_in_window(const kn_world *world) {
    return 1 + (uint32_t)(WINDOW / world->blob->info.step);
}

bool kn_is_ready_to_sleep(const kn_world *world, kn_body *body) {
    if (!kn_has_free_nodes(body)) return false;
    kn_rest *rest = &body->rest;
    float radius = body->model->data.cage.at->radius;
    if (!(kn_widest_gap(&body->speeds, &(kn_box){0}) < SLOW * radius) || is_driven(world, body)) {
        rest->still_steps = 0;
        return false;
    }
    if (rest->still_steps == READY) return true;
    uint32_t windows = rest->still_steps / steps_in_window(world);
    if (rest->still_steps++ % steps_in_window(world) != 0) return false;
    float before = rest->last_drift, drift = rest->last_drift = move_landmarks(body);
    if (windows >= 2 &&
        (drift < ROUNDING * radius || drift * drift < ARRIVED * radius * (before - drift)))
        rest->still_steps = READY;
    return rest->still_steps == READY;
}

/* A rigid thing does not creep. */
bool kn_is_collider_ready_to_sleep(const kn_world *world, kn_collider *c) {
    float radius = kn_length(kn_half_size(c)), speed = kn_length(kn_vec_of(c->def.velocity)) +
                                                       radius * kn_length(kn_vec_of(c->def.spin));
    bool has_waited = c->still_steps >= 2 * steps_in_window(world);
    bool is_still = speed < SLOW / 10 * radius && world->blob->data.scene.at->sleeps;
    c->still_steps = is_still ? c->still_steps + !has_waited : 0;
    return is_still && has_waited;
}
