/* These are first, since the baker's types would shadow their names. */
#include "base/vector.h"
#include "direction/gait.h"

#include "bake/material/standing.h"
#include "base/table.h"
#include "train/trial.h"

#define SETTLING 3 /* usual strides for which it is left to land, before any trial */
#define STARTING 1 /* usual strides that are not scored for speed */
#define FALLEN 0.9 /* radians of tilt */
#define LOST -3.0  /* the score for falling at once, which is less than any other */

/* A gait that only just stays up would fall on another cage, or at a nudge. So in a trial each
 * muscle is stronger or weaker by up to this share, and each leg of the course begins with a shove.
 */
#define UNEVENNESS 0.15
#define SHOVE 0.35 /* of the wanted speed */
/* A body on a narrow stance would fall at that whatever its gait, and so learn nothing. No shove is
 * more than this share of one that topples it as it stands. */
#define BEARABLE 0.4

/* What each fault takes from the score. */
#define TILT_COST 4.0     /* for the mean square in radians: 9 degrees cost a tenth */
#define LURCH 0.2         /* radians of tilt, past which it looks as if it would fall */
#define LURCH_COST 1.5    /* for each radian past that, at the worst moment */
#define HEADING_COST 0.5  /* for the mean of 1 - cosine */
#define DRIFT_COST 0.7    /* for going sideways at the wanted speed */
#define HASTE_COST 1.5    /* for each share by which it is too fast, of which 1 undoes its gain */
#define EFFORT_COST 0.004 /* for the sum of the mean squares of its activations */
#define WRITHING_COST 20  /* for the mean square of its change of shape, over its size */
#define HURRY_COST 0.1    /* for the square of the logarithm of its period over the usual */
#define JOLT_COST 0.1     /* for a mean square acceleration of one gravity */

/* A creature of its own for each trial, since a rhythm is part of a model. */
typedef struct lane {
    kn_blob *blob;
    kn_world *world;
    kn_stored_gait gait;
    kn_drive drives[KN_MAX_MUSCLES];
} lane;

struct track {
    const lesson *lesson;
    kn_threads threads;
    lane *lanes;
    uint32_t lane_count;
    bytes start;     /* a saved state */
    vec up, forward; /* in the world */
    double shove;    /* m/s */
    trial *trials;
};

/* ---- Lanes ---- */

static bool open_lane(lane *l, bytes blob, fault *error) {
    kn_error refusal;
    l->blob = kn_blob_load(blob.at, blob.size, NULL, &refusal);
    kn_world_def def = kn_default_world_def(l->blob);
    if (l->blob) l->world = kn_world_create(&def, &refusal);
    if (!l->world) return FAIL(error, in_file("knead"), "%s", refusal.message);
    kn_model_data *data = &l->blob->models->data;
    l->gait = *data->gait.at;
    data->gait.at = &l->gait;
    data->drives.at = l->drives;
    return true;
}

static int steps_in(const track *t, double strides) {
    return (int)ceil(strides * t->lesson->usual_period / t->lesson->now.step);
}

static void let_it_land(arena *memory, track *t) {
    const lane *l = t->lanes;
    kn_steering still = kn_default_steering();
    still.pace = 0;
    kn_body_steer(l->world, kn_world_scene_body(l->world, 0), &still);
    for (int step = 0; step < steps_in(t, SETTLING); step++) kn_world_step(l->world);
    t->start.size = kn_world_save(l->world, NULL, 0);
    t->start.at = NEW(memory, char, t->start.size);
    kn_world_save(l->world, t->start.at, t->start.size);
    kn_vec up = kn_up_against(l->blob->info.gravity),
           forward = kn_rotate_vec(l->blob->placements->rotation, kn_vec_of(l->gait.forward));
    t->up = xyz(up.x, up.y, up.z);
    t->forward = normalize(reject(xyz(forward.x, forward.y, forward.z), t->up));
}

void close_track(track *t) {
    for (uint32_t i = 0; t && i < t->lane_count; i++) {
        kn_world_destroy(t->lanes[i].world);
        kn_blob_destroy(t->lanes[i].blob);
    }
}

double stride_cost(const track *t) {
    return steps_in(t, 1) * (double)t->lanes->blob->models->info.cost;
}

/* ---- A trial ---- */

/* Sums over steps. */
typedef struct tally {
    int steps, timed_steps;
    double headway, onwards, drift; /* m/s: along its way, as it faces, and across its way. The last
                                       is of each leg's sum, whatever its sign */
    double tilt, worst_tilt, heading, effort, jolt;
    vec velocity;
} tally;

static vec turned(const kn_body *body, const float *direction) {
    kn_vec v = kn_rotate_vec(body->gait->rotation, kn_vec_of(direction));
    return xyz(v.x, v.y, v.z);
}

/* A swimmer may pitch as far as its way climbs. */
static double tilt_of(const track *t, const lane *l, const kn_body *body, vec way) {
    double pitch = asin(clamp(dot(turned(body, l->gait.forward), t->up), -1, 1)),
           whole = acos(clamp(dot(turned(body, l->gait.up), t->up), -1, 1)),
           allowed = lesser(fabs(pitch), greater(copysign(1, pitch) * asin(dot(way, t->up)), 0));
    return sqrt(greater(whole * whole - pitch * pitch, 0) + pow(fabs(pitch) - allowed, 2));
}

static vec way_of(const track *t, const lane *l, const leg *stretch) {
    vec level = rotate(quat_from_rotation_vector(scale(t->up, stretch->heading)), t->forward);
    double climb = l->gait.swims ? stretch->climb : 0;
    return add_scaled(scale(level, cos(climb)), t->up, sin(climb));
}

/* False if it falls. */
static bool run_leg(const track *t, const lane *l, const leg *stretch, tally *sum) {
    kn_body_id id = kn_world_scene_body(l->world, 0);
    const kn_body *body = kn_find_body(l->world, id);
    vec way = way_of(t, l, stretch), aside = all(0);
    kn_body_steer(l->world, id,
                  &(kn_steering){sizeof(kn_steering), {way.x, way.y, way.z}, 1, 0, true});
    for (int step = 0; step < steps_in(t, stretch->strides); step++, sum->steps++) {
        kn_world_step(l->world);
        float read[3];
        kn_body_read_motion(l->world, id, NULL, read);
        vec velocity = vec_of(read);
        double tilt = tilt_of(t, l, body, way);
        if (!(tilt < FALLEN) || kn_world_describe(l->world)->reset_count) return false;
        sum->tilt += tilt * tilt;
        sum->worst_tilt = greater(tilt, sum->worst_tilt);
        sum->heading += 1 - dot(turned(body, l->gait.forward), way);
        sum->jolt += sum->steps ? square(sub(velocity, sum->velocity)) : 0;
        sum->velocity = velocity;
        for (uint32_t i = 0; i < body->model->data.drives.count; i++)
            sum->effort +=
                pow(body->gait->to[i], 2) *
                (EFFORT_COST + WRITHING_COST * pow(t->lesson->record.muscles.at[i].reach, 2));
        if (sum->steps < steps_in(t, STARTING)) continue;
        sum->timed_steps++;
        sum->headway += dot(velocity, way);
        sum->onwards += dot(velocity, turned(body, l->gait.forward));
        aside = add(aside, reject(velocity, way));
    }
    sum->drift += length(l->gait.swims ? aside : reject(aside, t->up));
    return true;
}

static double score_of(const track *t, const tally *sum, double period) {
    const conditions *c = &t->lesson->now;
    double unit = c->speed * sum->timed_steps, headway = sum->headway / unit,
           faults = TILT_COST * sum->tilt + HEADING_COST * sum->heading + sum->effort +
                    JOLT_COST * sum->jolt / pow(EARTH * c->step, 2);
    return headway - HASTE_COST * greater(sum->onwards / unit - 1, 0) -
           DRIFT_COST * sum->drift / unit - LURCH_COST * greater(sum->worst_tilt - LURCH, 0) -
           faults / sum->steps - HURRY_COST * pow(log(period / t->lesson->usual_period), 2);
}

static vec attitude_of(const track *t, const lane *l, const kn_body *body) {
    vec forward = turned(body, l->gait.forward), left = cross(turned(body, l->gait.up), forward);
    return xyz(atan2(dot(cross(t->forward, forward), t->up), dot(t->forward, forward)),
               asin(clamp(dot(left, t->up), -1, 1)), asin(clamp(dot(forward, t->up), -1, 1)));
}

/* From -1 to 1. */
static double draw(const trial *run, uint64_t index) {
    return run->luck ? 2 * random_share(scramble(run->luck) + index) - 1 : 0;
}

static void shove(const track *t, const lane *l, double angle, double speed) {
    vec way = rotate(quat_from_rotation_vector(scale(t->up, angle)), t->forward);
    float force[3];
    store_floats(force, scale(way, speed * t->lesson->now.mass / t->lesson->now.step));
    kn_body_apply_force(l->world, kn_world_scene_body(l->world, 0), force);
}

static kn_body *go_to_start(const track *t, const lane *l) {
    if (kn_world_restore(l->world, t->start.at, t->start.size, NULL, NULL) != KN_OK)
        run_out_of_memory();
    return kn_find_body(l->world, kn_world_scene_body(l->world, 0));
}

static bool is_toppled(const track *t, double speed) {
    const lane *l = t->lanes;
    bool has_fallen = false;
    for (int quarter = 0; quarter < 4 && !has_fallen; quarter++) {
        go_to_start(t, l);
        shove(t, l, quarter * PI / 2, speed);
        has_fallen = !run_leg(t, l, &(leg){2}, &(tally){0});
    }
    return has_fallen;
}

/* The lanes have no rhythm yet. */
static void choose_shove(track *t) {
    t->shove = SHOVE * t->lesson->now.speed;
    for (int i = 0; i < 10 && is_toppled(t, t->shove / BEARABLE); i++) t->shove *= 0.8;
}

track *open_track(arena *memory, const lesson *l, bytes blob, uint32_t most, kn_threads threads,
                  fault *error) {
    track *t = NEW(memory, track, 1);
    *t = (track){l, threads, NEW(memory, lane, most), most};
    for (uint32_t i = 0; i < most; i++)
        if (!open_lane(&t->lanes[i], blob, error)) {
            close_track(t);
            return NULL;
        }
    let_it_land(memory, t);
    choose_shove(t);
    return t;
}

static void run_trial(const track *t, lane *l, trial *run) {
    rhythm uneven = run->rhythm;
    for (uint32_t i = 0; i < t->lesson->record.muscles.count; i++)
        for (int k = 0; k < DRIVE_SIZE; k++)
            uneven.drives[i][k] *= 1 + UNEVENNESS * draw(run, MOST_LEGS + i);
    store_rhythm(&uneven, t->lesson->record.muscles.count, &l->gait, l->drives);
    kn_body *body = go_to_start(t, l);
    body->gait->cycle = run->phase;
    tally sum = {0};
    int planned = 0;
    run->has_fallen = false;
    for (const leg *each = run->course; each < run->course + MOST_LEGS && each->strides > 0;
         each++) {
        if (run->luck && each > run->course)
            shove(t, l, PI * draw(run, (uint64_t)(each - run->course)), t->shove);
        planned += steps_in(t, each->strides);
        run->has_fallen = run->has_fallen || !run_leg(t, l, each, &sum);
    }
    run->attitude = attitude_of(t, l, body);
    run->speed = sum.timed_steps ? sum.headway / sum.timed_steps : 0;
    run->score = run->has_fallen ? LOST + (double)sum.steps / planned
                                 : greater(score_of(t, &sum, run->rhythm.period), LOST + 1);
}

static void run_some(void *context, uint32_t first, uint32_t end) {
    const track *t = context;
    for (uint32_t i = first; i < end; i++) run_trial(t, &t->lanes[i], &t->trials[i]);
}

void run_trials(track *t, trial *trials, uint32_t count) {
    t->trials = trials;
    if (t->threads.parallel_for) t->threads.parallel_for(t->threads.user, run_some, t, count);
    else run_some(t, 0, count);
}
