#include "direction/gait.h"

#include "body/motion.h"
#include "direction/timeline.h"

#define TWO_PI 6.283185307179586

#define HARD_TURN 0.5f   /* radians off its heading at which it turns with 0.7 of all that it has */
#define STEEPEST 0.4f    /* the sine of the steepest climb or dive that a swimmer aims for */
#define SENSING 4.0      /* strides^-1: its senses lag by enough to ignore each stride's own sway */
#define RECKONING 0.3    /* strides^-1: the same for the way that it is really going */
#define CRAWL 0.05f      /* radii a stride: the course of one that is slower means little */
#define FALLEN 0.4f      /* the cosine of a tilt at which a walker lies still */
#define SETTING_OFF 1.5f /* times `within`: how far a goal that it has reached may then stray */
#define TONE 0.2f        /* of strain at an activation of 1, as in the muscles that a gait makes */

/* ---- Senses ---- */

/* Without a host or a goal, it keeps the heading that it was spawned with. */
static kn_steering find_steering(const kn_world *world, const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    const kn_stored_gait *gait = data->gait.at;
    if (body->gait->is_hosted) return body->gait->steering;
    kn_steering s = {
        .is_direction = !data->route.count, .pace = gait->pace, .within = gait->within};
    if (s.is_direction)
        kn_shift(s.goal, s.goal,
                 kn_rotate_vec(body->spawned_as.rotation, kn_vec_of(gait->forward)));
    else kn_route_at(data, world->info.time, s.goal);
    return s;
}

/* A walker takes no notice of its goal's height. */
static kn_vec find_way(const kn_body *body, const kn_steering *s, kn_vec up) {
    kn_vec way = s->is_direction
                     ? kn_between((const double[3]){0}, s->goal)
                     : kn_sub(kn_between(body->origin, s->goal), kn_vec_of(body->center));
    return body->model->data.gait.at->swims ? way : kn_across(way, up);
}

/* About the radians by which it goes to the left of its heading, as no body is quite even. */
static float find_leeway(kn_body *body, kn_vec velocity, kn_vec heading, kn_vec up) {
    const kn_model_data *data = &body->model->data;
    float *course = body->gait->course,
          share = 1 - (float)kn_decay(RECKONING * body->seconds / data->gait.at->period),
          crawl = CRAWL * data->cage.at->radius / (float)data->gait.at->period;
    course[0] += share * (kn_dot(velocity, heading) - course[0]);
    course[1] += share * (kn_dot(velocity, kn_cross(up, heading)) - course[1]);
    return course[1] * kn_max(course[0], 0) /
           (course[0] * course[0] + course[1] * course[1] + crawl * crawl);
}

static void sense(kn_body *body, kn_vec way, kn_vec up) {
    const kn_stored_gait *gait = body->model->data.gait.at;
    kn_gait_state *g = body->gait;
    kn_vec velocity = kn_fit_rest_shape(body, g->rotation),
           forward = kn_rotate_vec(g->rotation, kn_vec_of(gait->forward)),
           left = kn_cross(kn_rotate_vec(g->rotation, kn_vec_of(gait->up)), forward),
           heading = kn_unit(kn_across(forward, up), forward),
           level = kn_unit(kn_across(way, up), heading);
    float error = kn_angle_of(kn_dot(heading, level), kn_dot(kn_cross(heading, level), up)) +
                  gait->trim - find_leeway(body, velocity, heading, up),
          climb = kn_min(kn_max(kn_dot(kn_unit(way, level), up), -STEEPEST), STEEPEST),
          share = 1 - (float)kn_decay(SENSING * body->seconds / gait->period);
    g->turn += share * (error / kn_sqrtf(error * error + HARD_TURN * HARD_TURN) - g->turn);
    g->roll += share * (kn_dot(left, up) - g->roll);
    g->pitch += share * (kn_dot(forward, up) - climb - g->pitch);
}

/* ---- Muscles ---- */

typedef struct demand {
    float cos, sin, steady;
} demand;

static demand demand_on(const kn_body *body, uint32_t muscle) {
    const kn_gait_state *g = body->gait;
    const kn_drive *d = &body->model->data.drives.at[muscle];
    float onwards = 1 - body->model->data.gait.at->slowing * g->turn * g->turn,
          v = g->vigour * g->vigour * (3 - 2 * g->vigour);
    return (demand){v * (onwards * d->beat[0] + g->turn * d->turn_beat[0]),
                    v * (onwards * d->beat[1] + g->turn * d->turn_beat[1]),
                    v * (d->stance + g->turn * d->turn + g->roll * d->roll + g->pitch * d->pitch)};
}

void kn_take_stride(const kn_world *world, kn_body *body) {
    const kn_model_data *data = &body->model->data;
    kn_gait_state *g = body->gait;
    kn_steering s = find_steering(world, body);
    kn_vec up = kn_up_against(world->surroundings.gravity), way = find_way(body, &s, up);
    g->has_arrived =
        !s.is_direction && kn_length(way) < s.within * (g->has_arrived ? SETTING_OFF : 1);
    float wanted = g->has_arrived || !data->drives.count ? 0 : s.pace,
          strides = (float)(body->seconds / data->gait.at->period);
    if (wanted > 0 || g->vigour > 0) sense(body, way, up);
    if (!data->gait.at->swims &&
        kn_dot(kn_rotate_vec(g->rotation, kn_vec_of(data->gait.at->up)), up) < FALLEN)
        wanted = 0;
    /* It takes a stride to start or to stop. */
    g->vigour = kn_min(kn_max(wanted, g->vigour - strides), g->vigour + strides);
    g->cycle = kn_fraction(g->cycle + body->seconds / data->gait.at->period);
    if (g->vigour > 0) body->rest.still_steps = 0;
    kn_circle stride = kn_cos_sin(TWO_PI * g->cycle);
    for (uint32_t i = 0; i < data->drives.count; i++) {
        demand d = demand_on(body, i);
        g->from[i] = g->to[i];
        g->to[i] = d.cos * (float)stride.cos + d.sin * (float)stride.sin + d.steady;
    }
}

/* Each plays its own graph once in a stride, and never harder than the scene has it. */
void kn_lead_muscles(kn_body *body) {
    const kn_model_data *data = &body->model->data;
    double strides = body->seconds / data->gait.at->period;
    for (uint32_t i = 0; i < data->muscles.count; i++) {
        kn_muscle_state *m = &body->muscles[i];
        demand d = demand_on(body, i);
        float size = kn_sqrtf(d.cos * d.cos + d.sin * d.sin), lag = kn_angle_of(d.cos, d.sin);
        m->effort *= kn_min(size, 1);
        m->tone = m->gain * TONE * d.steady;
        m->tempo = kn_min((float)(data->muscles.at[i].period / data->gait.at->period), 1e6f);
        m->cycle =
            kn_fraction(body->gait->cycle - strides - (kn_within(lag, 4) ? lag / TWO_PI : 0));
    }
}

/* ---- State, and hosts ---- */

void kn_reset_gait(kn_body *body, const float rotation[4]) {
    kn_gait_state *g = body->gait;
    *g = (kn_gait_state){
        kn_fraction(body->spawned_as.time_offset / body->model->data.gait.at->period),
        .is_hosted = g->is_hosted, .steering = g->steering};
    memcpy(g->rotation, rotation, sizeof g->rotation);
}

void kn_serialize_gait(kn_archive *t, kn_body *body) {
    kn_gait_state *g = body->gait;
    KN_SERIALIZE(t, g->cycle);
    kn_expect(t, kn_within(g->cycle, 1));
    KN_SERIALIZE(t, g->vigour);
    KN_SERIALIZE(t, g->rotation);
    KN_SERIALIZE(t, g->turn);
    KN_SERIALIZE(t, g->roll);
    KN_SERIALIZE(t, g->pitch);
    KN_SERIALIZE(t, g->course);
    KN_SERIALIZE(t, g->steering.goal);
    KN_SERIALIZE(t, g->steering.pace);
    KN_SERIALIZE(t, g->steering.within);
    kn_serialize_flag(t, &g->steering.is_direction);
    kn_serialize_flag(t, &g->has_arrived);
    kn_serialize_flag(t, &g->is_hosted);
    KN_SERIALIZE_ALL(t, g->to, body->model->data.drives.count);
}

kn_status kn_body_steer(kn_world *world, kn_body_id id, const kn_steering *steering) {
    kn_body *body = kn_find_body(world, id);
    kn_steering s = kn_default_steering();
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->gait) return KN_ERROR_UNSUPPORTED;
    if (steering &&
        !(kn_read_sized(&s, sizeof s, steering, KN_SIZE_THROUGH(kn_steering, is_direction)) &&
          kn_is_place(s.goal) && s.pace >= 0 && s.pace <= 1 && s.within >= 0))
        return KN_ERROR_ARGUMENT;
    if (s.within == 0) s.within = body->model->data.gait.at->within;
    body->gait->is_hosted = steering != NULL;
    body->gait->steering = s;
    if (kn_is_put_to_sleep(body)) kn_wake(world, id.index);
    return KN_OK;
}

kn_status kn_body_read_progress(const kn_world *world, kn_body_id id, float heading[3],
                                bool *has_arrived) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->gait) return KN_ERROR_UNSUPPORTED;
    if (heading)
        kn_store(heading, kn_rotate_vec(body->gait->rotation,
                                        kn_vec_of(body->model->data.gait.at->forward)));
    if (has_arrived) *has_arrived = body->gait->has_arrived;
    return KN_OK;
}
