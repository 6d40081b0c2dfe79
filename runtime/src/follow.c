/* Holds a body to its keyframes and its trajectory. Both look at where the nodes are about to land,
 * and change their velocities so that they land nearer to where they should. */
#include "passes.h"
#include "vector.h"

#define HELD_WEIGHT 1e4f /* a pose is fitted to the pins first */

/* The rigid motion that lays a shape best over where the nodes will land. */
typedef struct fit {
    kn_vec center, shape_center;
} fit;

static kn_vec landing_of(const kn_step *step, uint32_t slot) {
    const kn_body *body = step->body;
    if (body->is_pinned && body->anchor[slot].w > 0) return kn_xyz(body->anchor[slot]);
    return kn_add(kn_xyz(body->position[slot]),
                  kn_scale(kn_xyz(body->velocity[slot]), step->seconds));
}

/* `pose` is null for the baked rest shape. */
static kn_vec place_in(const kn_body *body, const kn_quad *pose, uint32_t slot) {
    return pose ? kn_xyz(pose[slot])
                : kn_get_lane(body->model->data.nodes.at[slot / KN_BLOCK].rest, slot);
}

static fit fit_shape(const kn_stepper *s, const kn_quad *pose, float turn[4]) {
    const kn_body *body = s->step.body;
    double sums[4][4] = {0}; /* of weight (landing, 1) (place, 1)^T */
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        double weight = kn_model_mass_share(body->model, slot) *
                        (pose && body->is_pinned ? 1 + HELD_WEIGHT * body->anchor[slot].w : 1);
        kn_vec x = landing_of(&s->step, slot), p = place_in(body, pose, slot);
        const double landing[4] = {weight * x.x, weight * x.y, weight * x.z, weight},
                     place[4] = {p.x, p.y, p.z, 1};
        for (int j = 0; j < 4; j++)
            for (int i = 0; i < 4; i++) sums[j][i] += landing[i] * place[j];
    }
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
    s->kernels->fit_rotation(moment, turn);
    return (fit){{means[0][0], means[0][1], means[0][2]}, {means[1][0], means[1][1], means[1][2]}};
}

static void shift_landing(const kn_step *step, uint32_t slot, kn_vec shift) {
    kn_vec v = kn_add(kn_xyz(step->body->velocity[slot]), kn_scale(shift, 1 / step->seconds));
    step->body->velocity[slot] = (kn_quad){v.x, v.y, v.z, 0};
}

void kn_follow_pose(const kn_stepper *s) {
    kn_body *body = s->step.body;
    float firmness = body->keys.pose ? body->model->data.keyframes.at->firmness : 0;
    if (!(firmness > 0)) return;
    fit f = fit_shape(s, body->keys.pose, body->keys.turn);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_vec goal =
            kn_add(f.center,
                   kn_turn(body->keys.turn, kn_sub(kn_xyz(body->keys.pose[slot]), f.shape_center)));
        shift_landing(&s->step, slot,
                      kn_scale(kn_sub(goal, landing_of(&s->step, slot)), firmness * firmness));
    }
}

/* A critically damped spring, stepped implicitly. Takes what the body would miss by, and gives how
 * much of that to make good. */
static double correction(double miss, double *last_miss, double firmness) {
    double slack = 1 - firmness, left = slack * slack * miss + 2 * slack * firmness * *last_miss;
    *last_miss = left;
    return miss - left;
}

static void choose_turn(kn_path_state *path, const float wanted[4], double firmness,
                        float turn[4]) {
    const float *now = path->turn, back[4] = {-now[0], -now[1], -now[2], now[3]};
    kn_compose(wanted, back, turn);
    float sign = turn[3] < 0 ? -1 : 1, square = 0;
    for (int i = 0; i < 3; i++) {
        turn[i] = (float)correction(sign * turn[i], &path->miss[1][i], firmness);
        square += turn[i] * turn[i];
    }
    turn[3] = kn_sqrtf(kn_most(1 - square, 0));
    kn_normalize_rotation(turn);
}

void kn_follow_path(const kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_model_data *data = &body->model->data;
    kn_body_def wanted;
    if (!kn_path_at(data, &body->spawned_as, kn_body_time(body, 1), &wanted)) return;
    kn_vec center = fit_shape(s, NULL, body->path.turn).center;
    float turn[4] = {0, 0, 0, 1}, shift[3] = {center.x, center.y, center.z},
          firmness = data->trajectory.at->firmness;
    for (int i = 0; i < 3; i++)
        shift[i] = (float)correction(wanted.position[i] - body->origin[i] - shift[i],
                                     &body->path.miss[0][i], firmness);
    if (data->trajectory.at->flags & KN_TURNS)
        choose_turn(&body->path, wanted.rotation, firmness, turn);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_vec arm = kn_sub(landing_of(&s->step, slot), center);
        shift_landing(
            &s->step, slot,
            kn_add((kn_vec){shift[0], shift[1], shift[2]}, kn_sub(kn_turn(turn, arm), arm)));
    }
}
