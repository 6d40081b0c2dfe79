/* Tells rest from a slow creep.
 *
 * Some landmarks must stay near their places for two windows of time. If they then moved less in
 * the second than in the first, the two make a geometric series, whose sum is how far they have
 * still to go. Velocities would not do: they tremble in a body that bears one with longer substeps.
 */
#include "contact/contact.h"
#include "direction/gait.h"

#define WINDOW 0.25    /* s */
#define SLOW 0.005f    /* of a radius, in a window: well above the tremor that rounding leaves */
#define ARRIVED 2e-4f  /* of its radius: a third of a pixel, if it fills a screen */
#define ROUNDING 2e-5f /* of its radius: less drift than this cannot be told from none */

/* Of its radius. Within this the landmarks keep their places from window to window, so that
 * trembling to and fro does not count as going anywhere. */
#define TREMBLE 2e-3f

#define BRISK 0.2f /* of a radius in a window: a collider that is faster is no tremor */

static bool is_driven(const kn_world *world, const kn_body *body) {
    const kn_scene_data *scene = &world->blob->data;
    const kn_model_data *data = &body->model->data;
    double time = kn_body_time(body, 0);
    for (uint32_t i = 0; i < data->muscles.count && !kn_gait_works_muscles(body) && !body->is_rigid;
         i++)
        if (body->muscles[i].gain != 0 &&
            (body->muscles[i].tempo != 0 || body->muscles[i].effort != body->muscles[i].gain))
            return true;
    return !scene->scene.at->sleeps || world->surroundings.has_wind ||
           (data->gas.count && time <= data->gas_keys.at[data->gas_keys.count - 1].time + WINDOW) ||
           (data->keys.count && (data->keyframes.at->period > 0 ||
                                 time <= data->keys.at[data->keys.count - 1].time + WINDOW)) ||
           (data->waypoints.count &&
            (data->trajectory.at->period > 0 ||
             time <= data->waypoints.at[data->waypoints.count - 1].time + WINDOW));
}

static bool has_settled(const kn_world *world, kn_rest *rest, const double origin[3],
                        const kn_vec landmarks[KN_LANDMARKS], float radius) {
    uint32_t window = 1 + (uint32_t)(WINDOW / world->blob->info.step);
    kn_vec shift = kn_between(rest->origin, origin);
    for (int i = 0; i < KN_LANDMARKS; i++) {
        float drift = kn_length(kn_add(shift, kn_sub(landmarks[i], rest->landmarks[i])));
        if (!(drift <= rest->drift)) rest->drift = drift;
    }
    if (!(rest->drift < SLOW * radius)) rest->still_steps = 0;
    if (rest->still_steps == KN_READY_TO_SLEEP) return true;
    /* It counts the scene's steps, however long the host's are. */
    uint32_t steps = rest->still_steps, passed = world->passed_steps;
    rest->still_steps += passed;
    if (passed == 0 || (steps % window != 0 && steps % window + passed <= window)) return false;
    float growth = rest->drift - rest->reached;
    if (steps >= 2 * window && (growth < ROUNDING * radius ||
                                growth * growth < ARRIVED * radius * (rest->last_growth - growth)))
        rest->still_steps = KN_READY_TO_SLEEP;
    rest->last_growth = growth;
    if (steps == 0 || !(rest->drift < TREMBLE * radius)) {
        rest->drift = 0;
        memcpy(rest->origin, origin, sizeof rest->origin);
        memcpy(rest->landmarks, landmarks, sizeof rest->landmarks);
    }
    rest->reached = rest->drift;
    return rest->still_steps == KN_READY_TO_SLEEP;
}

/* Slots are in order of place, so even steps through them are spread over the body. */
bool kn_is_ready_to_sleep(const kn_world *world, kn_body *body) {
    if (kn_is_put_to_sleep(body)) return true;
    if (!kn_has_free_nodes(body)) return false;
    float radius = body->model->data.cage.at->radius;
    if (is_driven(world, body)) {
        body->rest.still_steps = 0;
        return false;
    }
    kn_vec landmarks[KN_LANDMARKS] = {body->bounds.low, body->bounds.high, kn_vec_of(body->center)};
    for (uint64_t i = 3; i < KN_LANDMARKS; i++)
        landmarks[i] = kn_xyz(
            body->position[(i - 3) * (body->model->info.node_count - 1) / (KN_LANDMARKS - 4)]);
    return has_settled(world, &body->rest, body->origin, landmarks, radius);
}

bool kn_is_collider_ready_to_sleep(const kn_world *world, kn_collider *c) {
    float radius = kn_length(kn_half_size(c)), speed = kn_length(kn_vec_of(c->def.velocity)) +
                                                       radius * kn_length(kn_vec_of(c->def.spin));
    if (!(speed * (float)WINDOW < BRISK * radius) || !world->blob->data.scene.at->sleeps) {
        c->rest.still_steps = 0;
        return false;
    }
    kn_vec landmarks[KN_LANDMARKS] = {0};
    for (int i = 0; i < 3; i++)
        landmarks[i] = kn_rotate_vec(c->def.rotation, kn_scale(kn_axis(i), radius));
    return has_settled(world, &c->rest, c->def.position, landmarks, radius);
}

kn_status kn_body_sleep(kn_world *world, kn_body_id id) {
    kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    body->rest.still_steps = KN_PUT_TO_SLEEP;
    kn_stir(world, id.index);
    return KN_OK;
}

kn_status kn_body_wake(kn_world *world, kn_body_id id) {
    return kn_find_and_wake(world, id) ? KN_OK : KN_ERROR_NO_BODY;
}

bool kn_body_is_asleep(const kn_world *world, kn_body_id id) {
    const kn_body *body = kn_find_body(world, id);
    return body && body->is_asleep && body->rest.still_steps > 0;
}
