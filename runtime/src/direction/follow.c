/* Holds a body to its keyframes and its trajectory. Both look at where the nodes are about to land,
 * and change their velocities so that they land nearer to where they should. */
#include "body/frame.h"
#include "body/kernels.h"
#include "body/rig.h"
#include "direction/direction.h"
#include "direction/kernels.h"
#include "direction/timeline.h"

#define HELD_WEIGHT 1e4f /* a pose is fitted to the pins first */

/* The rigid motion that lays a shape best over where the nodes will land. */
typedef struct fit {
    kn_vec center, shape_center;
    float rotation[4];
} fit;

/* Sums of weight (landing, 1) (place, 1)^T. */
typedef struct moments {
    double of[4][4];
} moments;

static kn_vec landing_of(const kn_step *step, uint32_t slot) {
    const kn_body *body = step->body;

    return kn_add(kn_xyz(body->position[slot]),
                  kn_scale(kn_xyz(body->velocity[slot]), step->seconds));
}

/* In the rest shape as it is now. */
static kn_vec place_in(const kn_body *body, uint32_t slot) {
    return body->keys.pose ? kn_xyz(body->keys.pose[slot])
                           : kn_get_lane(body->model->data.nodes.at[slot / KN_BLOCK].rest, slot);
}

static void add_moment(moments *m, kn_vec x, kn_vec p, double weight) {
    const double landing[4] = {weight * x.x, weight * x.y, weight * x.z, weight},
                 place[4] = {p.x, p.y, p.z, 1};
    for (int j = 0; j < 4; j++)
        for (int i = 0; i < 4; i++) m->of[j][i] += landing[i] * place[j];
}

/* A spring's firmness for a substep, from that for a baked step: each is w h / (1 + w h). */
static float firmness_for(const kn_step *step, float firmness) {
    float parts = (float)step->substep_count / (float)step->body->span;
    return firmness / (firmness + parts * (1 - firmness));
}

/* The share of the way to its pose that a node is taken in each of some rounds. */
static float pull_on(const kn_step *step, uint32_t slot, uint32_t rounds) {
    const kn_model_data *data = &step->body->model->data;
    float firmness = data->keyframes.at->firmness;
    if (data->follow.count) {
        float phase =
            data->follow.at[slot / KN_BLOCK].rate[slot % KN_BLOCK] * (float)step->body->model->step;
        firmness = phase / (1 + phase);
    }
    firmness = firmness_for(step, firmness);
    float share = firmness * firmness;
    return share / (share + (float)rounds * (1 - share));
}

/* Where `follow` is a field, a fit that is weighted by the pulls leaves no net force or torque.
 * `rounds` is 0 for a fit that is by mass alone. */
static moments measure_landing(const kn_step *step, uint32_t rounds) {
    const kn_body *body = step->body;
    moments m = {0};
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        add_moment(
            &m, landing_of(step, slot), place_in(body, slot),
            kn_model_mass_share(body->model, slot) *
                ((rounds && body->model->data.follow.count ? pull_on(step, slot, rounds) : 1) +
                 (rounds && body->is_pinned && body->anchor[slot].w > 0 ? HELD_WEIGHT : 0)));
    return m;
}

/* `rotation` is a guess, and becomes the result's. */
static fit fit_shape(const kn_stepper *s, const moments *m, float rotation[4]) {
    const double(*sums)[4] = m->of;
    float means[2][3];
    kn_vec moment[3];
    for (int j = 0; j < 3; j++) {
        double mean = sums[j][3] / sums[3][3];
        means[0][j] = (float)(sums[3][j] / sums[3][3]);
        means[1][j] = (float)mean;
        moment[j] = (kn_vec){(float)(sums[j][0] - sums[3][0] * mean),
                             (float)(sums[j][1] - sums[3][1] * mean),
                             (float)(sums[j][2] - sums[3][2] * mean)};
    }
    kn_body_kernels_for(s->step.body->isa)->fit_rotation(moment, rotation);
    return (fit){{means[0][0], means[0][1], means[0][2]},
                 {means[1][0], means[1][1], means[1][2]},
                 {rotation[0], rotation[1], rotation[2], rotation[3]}};
}

static void shift_landing(const kn_step *step, uint32_t slot, kn_vec shift) {
    const kn_body *body = step->body;
    if (body->is_pinned && body->anchor[slot].w > 0) return;
    kn_quad *v = &body->velocity[slot];
    *v = kn_quad_of(kn_add_scaled(kn_xyz(*v), shift, 1 / step->seconds), v->w);
}

static kn_vec goal_of(const kn_body *body, const fit *f, uint32_t slot) {
    return kn_add(f->center,
                  kn_rotate_vec(f->rotation, kn_sub(place_in(body, slot), f->shape_center)));
}

void kn_follow_pose(const kn_stepper *s, uint32_t rounds) {
    kn_body *body = s->step.body;
    if (!kn_follows_pose(body)) return;
    moments m = measure_landing(&s->step, rounds);
    fit f = fit_shape(s, &m, body->keys.rotation);
    float share = pull_on(&s->step, 0, rounds);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        if (body->model->data.follow.count) share = pull_on(&s->step, slot, rounds);
        shift_landing(&s->step, slot,
                      kn_scale(kn_sub(goal_of(body, &f, slot), landing_of(&s->step, slot)), share));
    }
}

/* A critically damped spring, stepped implicitly. Takes what the body would miss by, and gives how
 * much of that to make good. */
static double correction(double miss, double *last_miss, double firmness) {
    double slack = 1 - firmness, left = slack * slack * miss + 2 * slack * firmness * *last_miss;
    *last_miss = left;
    return miss - left;
}

/* Turns a wanted rotation about the vertical, to as near as can be to the body's. */
static void adopt_heading(const kn_step *step, float wanted[4]) {
    const float was[4] = {wanted[0], wanted[1], wanted[2], wanted[3]};
    float twist[4];
    kn_vec up = kn_up_against(step->gravity);
    kn_compose(step->body->path.rotation, (const float[]){-was[0], -was[1], -was[2], was[3]},
               twist);
    kn_store(twist, kn_scale(up, kn_dot(kn_vec_of(twist), up)));
    if (kn_normalize_rotation(twist)) kn_compose(twist, was, wanted);
}

static void choose_rotation(kn_path_state *path, const float wanted[4], double firmness,
                            float rotation[4]) {
    const float *now = path->rotation, back[4] = {-now[0], -now[1], -now[2], now[3]};
    kn_compose(wanted, back, rotation);
    float sign = rotation[3] < 0 ? -1 : 1, square = 0;
    for (int i = 0; i < 3; i++) {
        rotation[i] = (float)correction(sign * rotation[i], &path->miss[1][i], firmness);
        square += rotation[i] * rotation[i];
    }
    rotation[3] = kn_sqrtf(kn_max(1 - square, 0));
    kn_normalize_rotation(rotation);
}

/* Adds the frame's own motion to a fit that was made within it. */
static void carry_fit(const kn_step *step, kn_frame f, fit *landing) {
    for (uint32_t tick = 0; tick < step->tick_count; tick++) {
        kn_begin_tick(&f, step->seconds / (float)step->tick_count);
        kn_end_tick(&f, step->seconds / (float)step->tick_count);
    }
    landing->center = kn_add(landing->center, f.shift);
    kn_compose(f.rotation, landing->rotation, step->body->path.rotation);
}

static void steer_frame(kn_frame *f, kn_vec shift, const float rotation[4], float seconds) {
    const kn_vec *w = f->inverse_inertia;
    const kn_vec adjugate[3] = {kn_cross(w[1], w[2]), kn_cross(w[2], w[0]), kn_cross(w[0], w[1])};
    kn_vec spin =
        kn_scale(kn_vec_of(rotation), 6 / (2 + rotation[3]) / seconds); /* 2 asin, nearly */
    float size = kn_dot(w[0], adjugate[0]);
    f->velocity = kn_add_scaled(f->velocity, shift, 1 / seconds);
    if (size > 0)
        f->angular_momentum =
            kn_add_scaled(f->angular_momentum, kn_apply(adjugate, spin), 1 / size);
}

void kn_follow_path(const kn_stepper *s) {
    const kn_step *step = &s->step;
    kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    kn_body_def wanted;
    if (!kn_path_at(data, &body->spawned_as, kn_substep_end(step), &wanted)) return;
    moments m = measure_landing(step, 0);
    fit landing = fit_shape(s, &m, body->path.rotation);
    bool floats = body->frame && body->frame->inverse_mass > 0;
    if (floats) carry_fit(step, *body->frame, &landing);

    float rotation[4] = {0, 0, 0, 1}, shift[3] = {0},
          firmness = firmness_for(step, data->trajectory.at->firmness);
    for (int i = 0; i < 3 && kn_path_has_places(data); i++)
        shift[i] =
            (float)correction(wanted.position[i] - body->origin[i] - kn_part(landing.center, i),
                              &body->path.miss[0][i], firmness);
    if (data->trajectory.at->flags & KN_TURNS) adopt_heading(step, wanted.rotation);
    if (data->trajectory.at->flags & KN_HAS_ROTATIONS)
        choose_rotation(&body->path, wanted.rotation, firmness, rotation);
    if (floats) steer_frame(body->frame, kn_vec_of(shift), rotation, step->seconds);
    for (uint32_t slot = 0; slot < body->model->info.node_count && !floats; slot++) {
        kn_vec arm = kn_sub(landing_of(step, slot), landing.center);
        shift_landing(step, slot,
                      kn_add(kn_vec_of(shift), kn_sub(kn_rotate_vec(rotation, arm), arm)));
    }
}

void kn_follow_skeleton(kn_stepper *s) {
    kn_run_pass(s, kn_direction_kernels_for(s->step.body->isa)->hold_flesh, NULL);
}

void kn_restrain_flesh(kn_stepper *s) {
    kn_run_pass(s, kn_direction_kernels_for(s->step.body->isa)->restrain_flesh, NULL);
}

void kn_pose_body(kn_stepper *s, double time) {
    const kn_body *body = s->step.body;
    if (!body->keys.pose) return;
    float left = (float)((kn_body_time(body, 1) - time) / body->seconds);
    s->step.pose = body->rig ? (kn_pose_blend){body->rig->to, body->rig->from, left}
                             : kn_pose_at(&body->model->data, time);
    kn_run_pass(s, kn_direction_kernels_for(body->isa)->blend_pose, NULL);
}
