/* Holds a body to its keyframes and its trajectory. Both look at where the nodes are about to land,
 * and change their velocities so that they land nearer to where they should. */
#include "body/kernels.h"
#include "direction/direction.h"
#include "direction/timeline.h"

#define HELD_WEIGHT 1e4f /* a pose is fitted to the pins first */

#define GROUND_WEIGHT 30 /* times the body's: and then to the ground, at its deepest node */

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
    if (body->is_pinned && body->anchor[slot].w > 0) return kn_xyz(body->anchor[slot]);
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

static moments measure_landing(const kn_step *step, float held_weight) {
    const kn_body *body = step->body;
    moments m = {0};
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        add_moment(&m, landing_of(step, slot), place_in(body, slot),
                   kn_model_mass_share(body->model, slot) *
                       (body->is_pinned ? 1 + held_weight * body->anchor[slot].w : 1));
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
    kn_vec v = kn_add(kn_xyz(step->body->velocity[slot]), kn_scale(shift, 1 / step->seconds));
    step->body->velocity[slot] = (kn_quad){v.x, v.y, v.z, 0};
}

static kn_vec goal_of(const kn_body *body, const fit *f, uint32_t slot) {
    return kn_add(f->center,
                  kn_rotate_vec(f->rotation, kn_sub(place_in(body, slot), f->shape_center)));
}

static float depth_of(const kn_step *step, const fit *f, uint32_t slot) {
    const kn_body *body = step->body;
    float floor =
        step->ground_height + body->model->data.nodes.at[slot / KN_BLOCK].skin[slot % KN_BLOCK];
    return kn_min(floor, body->position[slot].y + KN_FASTEST_RISE * step->seconds) -
           goal_of(body, f, slot).y;
}

/* Draws the nodes that the fit would bury to the ground, and holds them back by its friction. Left
 * to themselves they would carry only their own weight, and be crushed. False if there are none. */
static bool add_ground(const kn_step *step, const fit *f, moments *m) {
    const kn_body *body = step->body;
    float deepest = 0;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        deepest = kn_max(depth_of(step, f, slot), deepest);
    for (uint32_t slot = 0; slot < body->model->info.node_count && deepest > 0; slot++) {
        float depth = depth_of(step, f, slot);
        if (!(depth > 0)) continue;
        kn_vec goal = goal_of(body, f, slot),
               slip = {goal.x - body->position[slot].x, 0, goal.z - body->position[slot].z};
        float held = kn_min(
            step->ground->sliding_friction * depth / kn_sqrtf(kn_dot(slip, slip) + 1e-36f), 1);
        add_moment(m, kn_add(goal, (kn_vec){-held * slip.x, depth, -held * slip.z}),
                   place_in(body, slot), GROUND_WEIGHT * depth / deepest);
    }
    return deepest > 0;
}

void kn_follow_pose(const kn_stepper *s) {
    kn_body *body = s->step.body;
    float firmness = body->keys.pose ? body->model->data.keyframes.at->firmness : 0;
    if (!(firmness > 0)) return;
    moments m = measure_landing(&s->step, HELD_WEIGHT);
    fit f = fit_shape(s, &m, body->keys.rotation);
    for (int round = 0;
         round < 2 && s->step.ground && !body->is_pinned && add_ground(&s->step, &f, &m); round++)
        f = fit_shape(s, &m, body->keys.rotation);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        shift_landing(&s->step, slot,
                      kn_scale(kn_sub(goal_of(body, &f, slot), landing_of(&s->step, slot)),
                               firmness * firmness));
}

/* A critically damped spring, stepped implicitly. Takes what the body would miss by, and gives how
 * much of that to make good. */
static double correction(double miss, double *last_miss, double firmness) {
    double slack = 1 - firmness, left = slack * slack * miss + 2 * slack * firmness * *last_miss;
    *last_miss = left;
    return miss - left;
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

void kn_follow_path(const kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_model_data *data = &body->model->data;
    kn_body_def wanted;
    if (!kn_path_at(data, &body->spawned_as, kn_body_time(body, 1), &wanted)) return;
    moments m = measure_landing(&s->step, 0);
    kn_vec center = fit_shape(s, &m, body->path.rotation).center;
    float rotation[4] = {0, 0, 0, 1}, shift[3] = {center.x, center.y, center.z},
          firmness = data->trajectory.at->firmness;
    for (int i = 0; i < 3; i++)
        shift[i] = (float)correction(wanted.position[i] - body->origin[i] - shift[i],
                                     &body->path.miss[0][i], firmness);
    if (data->trajectory.at->flags & KN_HAS_ROTATIONS)
        choose_rotation(&body->path, wanted.rotation, firmness, rotation);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_vec arm = kn_sub(landing_of(&s->step, slot), center);
        shift_landing(&s->step, slot,
                      kn_add((kn_vec){shift[0], shift[1], shift[2]},
                             kn_sub(kn_rotate_vec(rotation, arm), arm)));
    }
}
