#include "direction/timeline.h"

static double looped(double period, double time) {
    return period > 0 ? period * kn_fraction(time / period) : time;
}

/* The last of some structs, which start with their times, that is not after `time`; or the first.
 */
static uint32_t find_time(const void *items, uint32_t count, size_t size, double time) {
    uint32_t low = 0;
    for (uint32_t high = count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(*(const double *)((const char *)items + middle * size) <= time ? &low : &high) = middle;
    }
    return low;
}

static double share_between(double from, double to, double now) {
    return !(now > from) ? 0 : now < to ? (now - from) / (to - from) : 1;
}

kn_pose_blend kn_pose_at(const kn_model_data *data, double time) {
    if (!data->keys.count) return (kn_pose_blend){0};
    time = looped(data->keyframes.at->period, time);
    uint32_t index = find_time(data->keys.at, data->keys.count, sizeof(kn_stored_key), time);
    const kn_stored_key *key = &data->keys.at[index];
    const kn_vector_block *poses = data->poses.at;
    size_t pose = key->pose, blocks = data->nodes.count;
    if (index + 1 == data->keys.count)
        return (kn_pose_blend){poses + pose * blocks, poses + pose * blocks, 0};

    double t = share_between(key[0].time, key[1].time, time);
    if (key->eases) t = t * t * (3 - 2 * t);
    const float *progress = data->pose_progress.at;
    while (pose + 1 < key[1].pose && progress[pose + 1] <= t) pose++;
    double end = pose + 1 < key[1].pose ? progress[pose + 1] : 1;
    return (kn_pose_blend){poses + pose * blocks, poses + (pose + 1) * blocks,
                           (float)share_between(progress[pose], end, t)};
}

static kn_waypoint interpolate(const kn_waypoint *waypoints, uint32_t count, double time) {
    uint32_t index = find_time(waypoints, count, sizeof(kn_waypoint), time);
    const kn_waypoint *from = &waypoints[index], *to = from + 1;
    kn_waypoint now = *from;
    if (index + 1 == count || time < from->time) {
        memset(now.slope, 0, sizeof now.slope);
        return now;
    }
    double span = to->time - from->time, t = share_between(from->time, to->time, time);
    for (int i = 0; i < 7; i++) {
        double rise = to->value[i] - from->value[i], in = span * from->slope[i],
               out = span * to->slope[i];
        double square = 3 * rise - 2 * in - out, cube = in + out - 2 * rise;
        now.value[i] += t * (in + t * (square + t * cube));
        now.slope[i] = (in + t * (2 * square + 3 * t * cube)) / span;
    }
    return now;
}

static void rotate_to_floats(const float rotation[4], const double vector[3], float result[3]) {
    double rotated[3];
    kn_rotate(rotation, vector, rotated);
    for (int i = 0; i < 3; i++) result[i] = (float)rotated[i];
}

bool kn_path_at(const kn_model_data *data, const kn_body_def *spawned_as, double time,
                kn_body_def *state) {
    const kn_stored_timeline *path = data->trajectory.at;
    if (!data->trajectory.count) return false;
    double end = data->waypoints.at[data->waypoints.count - 1].time;
    if (path->flags & KN_LETS_GO && time > end * (1 + 1e-12)) return false;
    kn_waypoint now =
        interpolate(data->waypoints.at, data->waypoints.count, looped(path->period, time));
    if (!(path->flags & KN_ROAMS)) {
        kn_rotate(spawned_as->rotation, now.value, state->position);
        for (int i = 0; i < 3; i++) state->position[i] += spawned_as->position[i];
        rotate_to_floats(spawned_as->rotation, now.slope, state->velocity);
    }
    if (!(path->flags & KN_HAS_ROTATIONS)) return true;

    const double *q = now.value + 3, *rate = now.slope + 3;
    float own[4] = {(float)q[0], (float)q[1], (float)q[2], (float)q[3]};
    double spin[3];
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        spin[i] = 2 * (q[3] * rate[i] - rate[3] * q[i] + q[j] * rate[k] - q[k] * rate[j]);
    if (!(path->flags & KN_TURNS)) rotate_to_floats(spawned_as->rotation, spin, state->spin);
    kn_normalize_rotation(own);
    kn_compose(spawned_as->rotation, own, state->rotation);
    return true;
}

void kn_route_at(const kn_model_data *data, double time, double goal[3]) {
    kn_waypoint now =
        interpolate(data->route.at, data->route.count, looped(data->gait.at->route_period, time));
    memcpy(goal, now.value, 3 * sizeof *goal);
}
