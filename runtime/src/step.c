/* Steps a world. A large body shares each pass among the host's threads; small bodies go whole, one
 * to a thread. */
#include "modal/modal.h"
#include "sums.h"
#include "world.h"

enum { LARGE_BODY = 8 * KN_CHUNK }; /* slots: below this a pass is shorter than handing it out */

static void ease_muscles(kn_body *body) {
    const kn_model *model = body->model;
    for (uint32_t i = 0; i < model->info.muscle_count; i++) {
        double seconds = (double)body->age * model->step, span = model->data.muscles.at[i].ease_in;
        double t = seconds < span ? seconds / span : 1;
        body->muscles[i].effort = body->muscles[i].gain * (float)(t * t * (3 - 2 * t));
    }
}

static void advance_clocks(kn_body *body) {
    const kn_model *model = body->model;
    body->age++;
    for (uint32_t i = 0; i < model->info.muscle_count; i++) {
        kn_muscle_state *muscle = &body->muscles[i];
        double cycles = model->step / model->data.muscles.at[i].period * muscle->tempo;
        muscle->cycle = kn_fraction(muscle->cycle + cycles);
    }
}

/* Moves the nodes, and the origin after them once they have strayed. */
static void move(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_take_sum(body, KN_SUM_DRIFT, s->step.drift);
    if (body->is_pinned) memset(s->step.drift, 0, sizeof s->step.drift); /* pins do push */
    bool strayed = !kn_floats_within(body->center, 3, body->model->data.cage.at->radius / 4);
    if (strayed) memcpy(s->step.shift, body->center, sizeof body->center);

    kn_run_pass(s, s->kernels->advance, NULL);

    kn_take_sum(body, KN_SUM_PLACE, body->center);
    for (int i = 0; i < 3; i++) body->origin[i] += s->step.shift[i];
    body->anchors_are_stale = strayed;
    body->is_forced = false;
}

static void find_gust_phases(const kn_world *world, kn_step *step) {
    for (int i = 0; i < KN_GUSTS; i++) {
        const kn_stored_gust *gust = &step->wind->gusts[i];
        double cycles = -gust->rate * world->blob->info.step * (double)world->info.step_count;
        for (int k = 0; k < 3; k++) cycles += gust->number[k] * step->body->origin[k];
        step->gust_phases[i] = kn_within(cycles, 1e15) ? (float)kn_fraction(cycles) : 0;
    }
}

kn_stepper kn_begin_step(const kn_world *world, kn_body *body, const kn_threads *threads) {
    const kn_scene_info *scene = &world->blob->info;
    kn_step step = {
        .body = body,
        .seconds = (float)scene->step,
        .gravity = {scene->gravity[0], scene->gravity[1], scene->gravity[2]},
        .ground = scene->has_ground && body->spawned_as.meets ? world->blob->data.ground.at : NULL,
        .water = scene->has_water ? world->blob->data.water.at : NULL,
        .wind = scene->has_wind ? world->blob->data.wind.at : NULL,
        .ground_height = (float)(scene->ground_height - body->origin[1]),
        .water_level = (float)(scene->water_level - body->origin[1]),
    };
    if (step.wind) find_gust_phases(world, &step);
    return (kn_stepper){step, world->kernels, threads};
}

static void step_cage(kn_stepper *s) {
    kn_body *body = s->step.body;
    s->step.pose = kn_pose_at(&body->model->data, kn_body_time(body, 1));
    if (body->anchors_are_stale) kn_body_place_anchors(body);
    ease_muscles(body);
    if (body->keys.pose) kn_run_pass(s, s->kernels->pose, NULL);
    (body->solver ? kn_accelerate_elastic : kn_accelerate_soft)(s);
    kn_follow_pose(s);
    kn_follow_path(s);
    move(s);
    advance_clocks(body);
}

static void step_body(const kn_world *world, kn_seat *seat, const kn_threads *threads) {
    kn_body *body = seat->body;
    kn_stepper s = kn_begin_step(world, body, threads);
    if (body->puppet) kn_step_puppet(&s);
    else if (body->modal) kn_modal_advance(&s, body->model->step);
    else step_cage(&s);
    seat->was_reset = !kn_floats_within(body->center, 3, KN_MAX_DISTANCE) ||
                      !kn_doubles_within(body->origin, 3, 1e3 * KN_MAX_DISTANCE);
    if (seat->was_reset) kn_body_reset(body);
}

static bool is_shared_among_threads(const kn_world *world, const kn_body *body) {
    return world->threads.parallel_for && body->model->slot_count >= LARGE_BODY;
}

static void step_small_bodies(void *context, uint32_t first, uint32_t end) {
    const kn_world *world = context;
    for (kn_seat *seat = world->seats + first; seat < world->seats + end; seat++)
        if (seat->body && !is_shared_among_threads(world, seat->body)) step_body(world, seat, NULL);
}

void kn_world_step(kn_world *world) {
    if (!world) return;
    kn_world_move_gloves(world, world->info.step_count + 1);
    uint32_t small_count = 0;
    for (uint32_t i = 0; i < world->seat_count; i++) {
        kn_seat *seat = &world->seats[i];
        if (!seat->body) continue;
        if (is_shared_among_threads(world, seat->body)) step_body(world, seat, &world->threads);
        else small_count++;
    }
    if (small_count > 1 && world->threads.parallel_for)
        world->threads.parallel_for(world->threads.user, step_small_bodies, world,
                                    world->seat_count);
    else if (small_count > 0) step_small_bodies(world, 0, world->seat_count);

    for (uint32_t i = 0; i < world->seat_count; i++) {
        const kn_body *body = world->seats[i].body;
        world->info.reset_count += body && world->seats[i].was_reset;
        world->info.unconverged_count += body && body->solver && !body->solver->info.converged;
    }
    world->info.step_count++;
}
