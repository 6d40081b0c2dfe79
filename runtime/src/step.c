/* Steps a world.
 *
 * A body's step is a list of passes over its chunks, and within a pass no chunk reads what another
 * writes. A large body shares each pass among the host's threads; small bodies go whole, one to a
 * thread. Sums are kept by chunk and added in order, so the split never shows in the result.
 */
#include "sums.h"
#include "support.h"
#include "world.h"

enum {
    LARGE_BODY = 8 * KN_CHUNK, /* slots: below this a pass is shorter than handing it out */
    KERNELS_IN_A_PASS = 2
};

typedef struct stepper {
    kn_step step;
    const kn_kernels *kernels;
    const kn_threads *threads; /* null to stay on this thread */
    kn_kernel *pass[KERNELS_IN_A_PASS];
} stepper;

static void run_chunks(void *context, uint32_t first, uint32_t end) {
    const stepper *s = context;
    const kn_body *body = s->step.body;
    for (uint32_t chunk = first; chunk < end; chunk++) {
        kn_span span = {chunk * KN_CHUNK, (chunk + 1) * KN_CHUNK, &body->sums[chunk]};
        if (span.end > body->model->slot_count) span.end = body->model->slot_count;
        for (int i = 0; i < KERNELS_IN_A_PASS; i++)
            if (s->pass[i]) s->pass[i](&s->step, span);
    }
}

/* Runs one kernel and then another on each chunk. Either may be null. */
static void run_pass(stepper *s, kn_kernel *first, kn_kernel *second) {
    if (!first && !second) return;
    uint32_t chunks = s->step.body->model->chunk_count;
    s->pass[0] = first;
    s->pass[1] = second;
    if (s->threads) s->threads->parallel_for(s->threads->user, run_chunks, s, chunks);
    else run_chunks(s, 0, chunks);
}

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

/* Changes velocities by the soft material, then by loads from outside. */
static void accelerate_soft(stepper *s) {
    kn_body *body = s->step.body;
    const kn_stored_soft *soft = body->model->data.soft.at;
    const kn_kernels *k = s->kernels;
    bool damps = soft->damping > 0, settles = soft->settling > 0;
    run_pass(s, damps ? k->measure_motion : NULL, settles ? k->measure_flight : NULL);
    if (settles) kn_take_flight(body, s->step.flight, s->step.spin);
    run_pass(s, damps ? k->damp : NULL, settles ? k->settle : NULL);
    s->step.matched = body->position;
    run_pass(s, body->model->info.muscle_count ? k->flex : NULL, k->match);
    s->step.matched = body->goal;
    for (uint32_t i = 1; i < soft->iterations; i++) {
        run_pass(s, k->blend, NULL);
        run_pass(s, k->match, NULL);
    }
    run_pass(s, k->pull, k->load);
}

/* Moves the nodes, and the origin after them once they have strayed. */
static void move(stepper *s) {
    kn_body *body = s->step.body;
    kn_take_sum(body, KN_SUM_DRIFT, s->step.drift);
    if (body->is_pinned) memset(s->step.drift, 0, sizeof s->step.drift); /* pins do push */
    bool strayed = !kn_floats_within(body->center, 3, body->model->data.cage.at->radius / 4);
    if (strayed) memcpy(s->step.shift, body->center, sizeof body->center);

    run_pass(s, s->kernels->advance, NULL);

    kn_take_sum(body, KN_SUM_PLACE, body->center);
    for (int i = 0; i < 3; i++) body->origin[i] += s->step.shift[i];
    body->anchors_are_stale = strayed;
    body->is_forced = false;
}

static void step_body(const kn_world *world, kn_seat *seat, const kn_threads *threads) {
    const kn_scene_info *scene = &world->blob->info;
    kn_body *body = seat->body;
    stepper s = {.kernels = world->kernels, .threads = threads};
    s.step = (kn_step){
        .body = body,
        .seconds = (float)scene->step,
        .gravity = {scene->gravity[0], scene->gravity[1], scene->gravity[2]},
        .ground = scene->has_ground ? world->blob->data.ground.at : NULL,
        .water = scene->has_water ? world->blob->data.water.at : NULL,
        .ground_height = (float)(scene->ground_height - body->origin[1]),
        .water_level = (float)(scene->water_level - body->origin[1]),
    };
    if (body->anchors_are_stale) kn_body_place_anchors(body);
    ease_muscles(body);
    accelerate_soft(&s);
    move(&s);
    advance_clocks(body);

    seat->was_reset = !kn_floats_within(body->center, 3, KN_MAX_DISTANCE);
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

    for (uint32_t i = 0; i < world->seat_count; i++)
        world->info.reset_count += world->seats[i].body && world->seats[i].was_reset;
    world->info.step_count++;
}
