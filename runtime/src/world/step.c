/* Steps a world. A large body shares each pass among the host's threads; small bodies go whole, one
 * to a thread. */
#include "body/kernels.h"
#include "body/sums.h"
#include "contact/contact.h"
#include "contact/kernels.h"
#include "direction/direction.h"
#include "direction/kernels.h"
#include "direction/timeline.h"
#include "world/world.h"

enum { LARGE_BODY = 8 * KN_CHUNK }; /* slots: below this a pass is shorter than handing it out */

#define WILDEST 1e10 /* m/s */

static void add_ground_load(const kn_step *step) {
    float kick[3], twist[3], unit = (float)step->body->model->info.mass / step->seconds;
    kn_take_sum(step->body, KN_SUM_VELOCITY, kick);
    kn_take_sum(step->body, KN_SUM_ANGULAR, twist);
    kn_spatial *load = &step->body->contacts->ground_load;
    *load = (kn_spatial){kn_add_scaled(load->linear, kn_vec_of(kick), unit),
                         kn_add_scaled(load->angular, kn_vec_of(twist), unit)};
}

/* Moves the nodes, and the origin after them once they have strayed. */
static void move(kn_stepper *s) {
    kn_body *body = s->step.body;
    kn_take_sum(body, KN_SUM_DRIFT, s->step.drift);
    if (body->is_pinned) memset(s->step.drift, 0, sizeof s->step.drift); /* pins do push */
    bool strayed = !kn_floats_within(body->center, 3, body->model->data.cage.at->radius / 4);
    if (strayed) memcpy(s->step.shift, body->center, sizeof body->center);

    kn_run_pass(s, kn_body_kernels_for(body->isa)->advance, NULL);

    kn_take_sum(body, KN_SUM_PLACE, body->center);
    if (s->step.ground) add_ground_load(&s->step);
    for (int i = 0; i < 3; i++) body->origin[i] += s->step.shift[i];
    body->anchors_are_stale = strayed;
    body->is_forced = false;
}

static void accelerate(kn_stepper *s) {
    kn_body *body = s->step.body;
    s->step.pose = kn_pose_at(&body->model->data, kn_body_time(body, 1));
    if (body->anchors_are_stale) kn_body_place_anchors(body);
    kn_ease_muscles(body);
    if (body->keys.pose) kn_run_pass(s, kn_direction_kernels_for(body->isa)->blend_pose, NULL);
    kn_material_of(body)->step(s);
    kn_follow_pose(s);
    kn_follow_path(s);
}

static void finish_step(kn_entry *entry, kn_stepper *s) {
    kn_body *body = entry->body;
    if (kn_can_collide(body)) {
        kn_measure_supports(&s->step);
        move(s);
        kn_advance_clocks(body);
    }
    if (!kn_material_of(body)->has_cage) return;
    kn_body_kernels_for(body->isa)->measure_bounds(body);
    entry->was_reset = !kn_within(kn_widest_gap(&body->speeds, &(kn_box){0}), WILDEST) ||
                       !kn_floats_within(body->center, 3, KN_MAX_DISTANCE) ||
                       !kn_doubles_within(body->origin, 3, 1e3 * KN_MAX_DISTANCE);
    if (entry->was_reset) kn_body_reset(body);
}

typedef void stage(const kn_world *world, kn_entry *entry, const kn_threads *threads);

/* For a body that is alone, the whole of its step. */
static void begin(const kn_world *world, kn_entry *entry, const kn_threads *threads) {
    kn_body *body = entry->body;
    entry->was_reset = false;
    if (entry->activity == KN_ASLEEP) {
        kn_advance_clocks(body);
        return;
    }
    kn_stepper s = kn_begin_step(world, body, threads);
    if (kn_can_collide(body)) accelerate(&s);
    else kn_material_of(body)->step(&s);
    if (entry->activity == KN_ALONE) {
        body->contacts->cache_count = 0;
        body->contacts->is_emerging = false;
        finish_step(entry, &s);
        return;
    }
    kn_bvh *bvh = &body->contacts->bvh;
    *bvh = (kn_bvh){body->position, body->model->data.face_blocks.at,
                    body->model->data.face_blocks.count, bvh->boxes};
    kn_body_kernels_for(body->isa)->measure_bounds(body);
    if (entry->end_pair > entry->first_pair) kn_contact_kernels_for(body->isa)->fit_bvh(bvh);
}

static void run_narrow_phase(const kn_world *world, kn_entry *entry, const kn_threads *threads) {
    (void)threads;
    if (entry->activity == KN_IN_CONTACT)
        kn_find_constraints(world, (uint32_t)(entry - world->entries));
}

static void solve(const kn_world *world, kn_entry *entry, const kn_threads *threads) {
    (void)threads;
    uint32_t index = (uint32_t)(entry - world->entries);
    if (entry->activity == KN_IN_CONTACT && world->parents[index] == index)
        kn_solve_island(world, index);
}

static void end(const kn_world *world, kn_entry *entry, const kn_threads *threads) {
    if (entry->activity != KN_IN_CONTACT) return;
    kn_stepper s = kn_begin_step(world, entry->body, threads);
    finish_step(entry, &s);
}

typedef struct stage_task {
    const kn_world *world;
    stage *run;
    bool shares_large; /* a large body's passes go to the threads */
} stage_task;

static bool is_shared(const stage_task *e, const kn_body *body) {
    return e->shares_large && e->world->threads.parallel_for &&
           body->model->slot_count >= LARGE_BODY;
}

static void run_whole_bodies(void *context, uint32_t first, uint32_t last) {
    const stage_task *e = context;
    if (first < last && !kn_floats_are_regular()) e->world->entries[first].is_irregular = true;
    for (kn_entry *entry = e->world->entries + first; entry < e->world->entries + last; entry++)
        if (entry->body && !is_shared(e, entry->body)) e->run(e->world, entry, NULL);
}

static void run_stage(stage_task e) {
    const kn_world *world = e.world;
    uint32_t awake = 0;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_entry *entry = &world->entries[i];
        if (entry->body && is_shared(&e, entry->body)) e.run(world, entry, &world->threads);
        else awake += entry->body && entry->activity != KN_ASLEEP;
    }
    if (awake > 1 && world->threads.parallel_for)
        world->threads.parallel_for(world->threads.user, run_whole_bodies, &e, world->entry_count);
    else run_whole_bodies(&e, 0, world->entry_count);
}

static void count_irregular(kn_world *world) {
    bool is_irregular = !kn_floats_are_regular();
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_entry *entry = &world->entries[i];
        is_irregular |= entry->is_irregular;
        entry->is_irregular = false;
        if (!entry->body || entry->body->model->slot_count < LARGE_BODY) continue;
        for (uint32_t chunk = 0; chunk < entry->body->model->chunk_count; chunk++) {
            is_irregular |= entry->body->sums[chunk].is_irregular;
            entry->body->sums[chunk].is_irregular = false;
        }
    }
    world->info.irregular_count += is_irregular;
}

static void take_count(kn_world *world) {
    world->info.sleeping_count = 0;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_entry *entry = &world->entries[i];
        if (!entry->body) continue;
        if (entry->was_reset) kn_release_holds(world, i);
        world->info.reset_count += entry->was_reset;
        world->info.sleeping_count += entry->activity == KN_ASLEEP;
        const kn_solve_info *solve =
            kn_body_describe_solve(world, (kn_body_id){i, entry->generation});
        world->info.unconverged_count += entry->activity != KN_ASLEEP && solve && !solve->converged;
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
    if (world->entry_count > 0) {
        bool has_pairs = kn_run_broad_phase(world);
        run_stage((stage_task){world, begin, true});
        if (has_pairs) {
            run_stage((stage_task){world, run_narrow_phase, false});
            kn_find_islands(world);
            run_stage((stage_task){world, solve, false});
            run_stage((stage_task){world, end, true});
        }
    }
    count_irregular(world);
    take_count(world);
}
