/* Steps a world. A large body shares each pass among the host's threads; small bodies go whole, one
 * to a thread. */
#include "modal/modal.h"
#include "sums.h"
#include "world.h"

enum { LARGE_BODY = 8 * KN_CHUNK }; /* slots: below this a pass is shorter than handing it out */

#define WILDEST 1e10 /* m/s */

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

static void add_ground_load(const kn_step *step) {
    float kick[3], twist[3], unit = (float)step->body->model->info.mass / step->seconds;
    kn_take_sum(step->body, KN_SUM_VELOCITY, kick);
    kn_take_sum(step->body, KN_SUM_ANGULAR, twist);
    kn_screw *load = &step->body->company.ground_load;
    *load = (kn_screw){kn_add_scaled(load->linear, kn_vec_of(kick), unit),
                       kn_add_scaled(load->angular, kn_vec_of(twist), unit)};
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
    if (s->step.ground) add_ground_load(&s->step);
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
        .ground =
            scene->has_ground && (body->spawned_as.meets & 1) ? world->blob->data.ground.at : NULL,
        .water = scene->has_water ? world->blob->data.water.at : NULL,
        .wind = scene->has_wind ? world->blob->data.wind.at : NULL,
        .ground_height = (float)(scene->ground_height - body->origin[1]),
        .water_level = (float)(scene->water_level - body->origin[1]),
    };
    if (step.wind) find_gust_phases(world, &step);
    return (kn_stepper){step, world->kernels, threads};
}

static void accelerate(kn_stepper *s) {
    kn_body *body = s->step.body;
    s->step.pose = kn_pose_at(&body->model->data, kn_body_time(body, 1));
    if (body->anchors_are_stale) kn_body_place_anchors(body);
    ease_muscles(body);
    if (body->keys.pose) kn_run_pass(s, s->kernels->pose, NULL);
    (body->solver ? kn_accelerate_elastic : kn_accelerate_soft)(s);
    kn_follow_pose(s);
    kn_follow_path(s);
}

static void finish_step(kn_seat *seat, kn_stepper *s) {
    kn_body *body = seat->body;
    if (kn_can_meet(body)) {
        kn_weigh_supports(&s->step);
        move(s);
        advance_clocks(body);
    }
    if (body->puppet) return;
    s->kernels->measure_bounds(body);
    seat->was_reset = !kn_within(kn_widest_gap(&body->speeds, &(kn_box){0}), WILDEST) ||
                      !kn_floats_within(body->center, 3, KN_MAX_DISTANCE) ||
                      !kn_doubles_within(body->origin, 3, 1e3 * KN_MAX_DISTANCE);
    if (seat->was_reset) kn_body_reset(body);
}

typedef void stage(const kn_world *world, kn_seat *seat, const kn_threads *threads);

/* For a body that is alone, the whole of its step. */
static void begin(const kn_world *world, kn_seat *seat, const kn_threads *threads) {
    kn_body *body = seat->body;
    seat->was_reset = false;
    if (seat->standing == KN_ASLEEP) {
        advance_clocks(body);
        return;
    }
    kn_stepper s = kn_begin_step(world, body, threads);
    if (body->puppet) kn_step_puppet(&s);
    else if (body->modal) kn_modal_advance(&s, body->model->step);
    else accelerate(&s);
    if (seat->standing == KN_ALONE) {
        body->company.trace_count = 0;
        body->company.is_emerging = false;
        finish_step(seat, &s);
        return;
    }
    kn_hull *hull = &body->company.hull;
    *hull = (kn_hull){body->position, body->model->data.face_blocks.at,
                      body->model->data.face_blocks.count, hull->boxes};
    s.kernels->measure_bounds(body);
    if (seat->end_pair > seat->first_pair) s.kernels->fit_hull(hull);
}

static void look_round(const kn_world *world, kn_seat *seat, const kn_threads *threads) {
    (void)threads;
    if (seat->standing == KN_IN_COMPANY)
        kn_find_constraints(world, (uint32_t)(seat - world->seats));
}

static void solve(const kn_world *world, kn_seat *seat, const kn_threads *threads) {
    (void)threads;
    if (seat->standing == KN_IN_COMPANY && world->seats + seat->parent == seat)
        kn_solve_island(world, seat->parent);
}

static void end(const kn_world *world, kn_seat *seat, const kn_threads *threads) {
    if (seat->standing != KN_IN_COMPANY) return;
    kn_stepper s = kn_begin_step(world, seat->body, threads);
    finish_step(seat, &s);
}

typedef struct errand {
    const kn_world *world;
    stage *run;
    bool shares_large; /* a large body's passes go to the threads */
} errand;

static bool is_shared(const errand *e, const kn_body *body) {
    return e->shares_large && e->world->threads.parallel_for &&
           body->model->slot_count >= LARGE_BODY;
}

static void run_whole_bodies(void *context, uint32_t first, uint32_t last) {
    const errand *e = context;
    if (first < last && !kn_floats_are_regular()) e->world->seats[first].is_irregular = true;
    for (kn_seat *seat = e->world->seats + first; seat < e->world->seats + last; seat++)
        if (seat->body && !is_shared(e, seat->body)) e->run(e->world, seat, NULL);
}

static void run_stage(errand e) {
    const kn_world *world = e.world;
    uint32_t awake = 0;
    for (uint32_t i = 0; i < world->seat_count; i++) {
        kn_seat *seat = &world->seats[i];
        if (seat->body && is_shared(&e, seat->body)) e.run(world, seat, &world->threads);
        else awake += seat->body && seat->standing != KN_ASLEEP;
    }
    if (awake > 1 && world->threads.parallel_for)
        world->threads.parallel_for(world->threads.user, run_whole_bodies, &e, world->seat_count);
    else run_whole_bodies(&e, 0, world->seat_count);
}

static void count_irregular(kn_world *world) {
    bool is_irregular = !kn_floats_are_regular();
    for (uint32_t i = 0; i < world->seat_count; i++) {
        kn_seat *seat = &world->seats[i];
        is_irregular |= seat->is_irregular;
        seat->is_irregular = false;
        if (!seat->body || seat->body->model->slot_count < LARGE_BODY) continue;
        for (uint32_t chunk = 0; chunk < seat->body->model->chunk_count; chunk++) {
            is_irregular |= seat->body->sums[chunk].is_irregular;
            seat->body->sums[chunk].is_irregular = false;
        }
    }
    world->info.irregular_count += is_irregular;
}

static void take_count(kn_world *world) {
    world->info.sleeping_count = 0;
    for (uint32_t i = 0; i < world->seat_count; i++) {
        const kn_seat *seat = &world->seats[i];
        if (!seat->body) continue;
        if (seat->was_reset) kn_release_holds(world, i);
        world->info.reset_count += seat->was_reset;
        world->info.sleeping_count += seat->standing == KN_ASLEEP;
        world->info.unconverged_count += seat->standing != KN_ASLEEP && seat->body->solver &&
                                         !seat->body->solver->info.converged;
    }
    for (uint32_t i = 0; i < world->hold_count; i++)
        memcpy(world->holds[i].was, world->holds[i].place, sizeof world->holds[i].was);
    world->info.step_count++;
}

void kn_world_step(kn_world *world) {
    if (!world) return;
    kn_world_move_gloves(world, world->info.step_count + 1);
    kn_world_move_colliders(world, world->info.step_count + 1);
    kn_world_do_events(world);
    if (world->seat_count > 0) {
        bool has_company = kn_find_company(world);
        run_stage((errand){world, begin, true});
        if (has_company) {
            run_stage((errand){world, look_round, false});
            kn_find_islands(world);
            run_stage((errand){world, solve, false});
            run_stage((errand){world, end, true});
        }
    }
    count_irregular(world);
    take_count(world);
}
