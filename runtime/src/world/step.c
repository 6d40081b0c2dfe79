/* Steps a world. Small islands go whole, one to a thread, and a large one shares out its parties.
 */
#include "direction/direction.h"
#include "direction/gait.h"
#include "direction/rig/rig.h"
#include "world/world.h"

/* Of all the work: an island past this would keep other threads waiting. */
#define LARGE_SHARE 0.25f

/* In an island: below this a tick is shorter than handing it out. */
enum { SHARED_SLOTS = 4 * KN_CHUNK };

typedef struct islands_task {
    const kn_world *world;
    float large_work;
} islands_task;

static bool is_large(const islands_task *task, const kn_island *island) {
    if (!task->world->threads.parallel_for || island->work < task->large_work) return false;
    uint64_t slots = 0;
    for (uint32_t i = 0; i < island->count; i++)
        slots += island->parties[i]->body ? island->parties[i]->body->model->slot_count : 0;
    return slots >= (island->count > 1 ? SHARED_SLOTS : KN_LARGE_BODY);
}

static void step_small_islands(void *context, uint32_t first, uint32_t end) {
    const islands_task *task = context;
    const kn_island *islands = task->world->broad_phase->islands;
    bool is_irregular = !kn_floats_are_regular();
    for (const kn_island *island = islands + first; island < islands + end; island++) {
        if (!island->is_awake || is_large(task, island)) continue;
        if (is_irregular && island->parties[0]->body)
            task->world->entries[island->parties[0]->who].is_irregular = true;
        kn_step_island(task->world, island, NULL);
    }
}

static void step_islands(const kn_world *world) {
    const kn_broad_phase *b = world->broad_phase;
    islands_task task = {world};
    uint32_t small = 0;
    for (uint32_t i = 0; i < b->island_count; i++)
        task.large_work += b->islands[i].is_awake ? LARGE_SHARE * b->islands[i].work : 0;
    for (const kn_island *island = b->islands; island < b->islands + b->island_count; island++) {
        if (island->is_awake && is_large(&task, island))
            kn_step_island(world, island, &world->threads);
        else small += island->is_awake;
    }
    if (small > 1 && world->threads.parallel_for)
        kn_run_in_parallel(&world->threads, step_small_islands, &task, b->island_count);
    else step_small_islands(&task, 0, b->island_count);
}

static bool moves_itself(const kn_body *body) {
    return body && (body->rig || (body->gait && !body->is_rigid)) && !kn_is_put_to_sleep(body);
}

static void animate_entries(void *context, uint32_t first, uint32_t end) {
    const kn_world *world = *(const kn_world **)context;
    for (uint32_t i = first; i < end; i++) {
        kn_body *body = kn_stirred_body(world, i);
        if (!moves_itself(body)) continue;
        if (body->rig) kn_animate(body);
        if (body->gait) kn_take_stride(world, body);
    }
}

/* Skeletons and gaits come before the broad phase, since they may wake their bodies. */
static void animate_bodies(const kn_world *world) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_body *body = kn_stirred_body(world, i);
        if (!body) continue;
        kn_time_body(body, world->seconds);
        count += moves_itself(body);
        world->entries[i].was_put_to_sleep = kn_is_put_to_sleep(body);
    }
    if (count > 1 && world->threads.parallel_for)
        kn_run_in_parallel(&world->threads, animate_entries, &world, world->entry_count);
    else if (count) animate_entries(&world, 0, world->entry_count);
}

/* One that was put to sleep, and that a neighbour has woken, has yet to be posed for this step. */
static void rouse_islands(const kn_world *world) {
    const kn_broad_phase *b = world->broad_phase;
    for (const kn_island *island = b->islands; island < b->islands + b->island_count; island++)
        for (uint32_t i = 0; i < island->count && island->is_awake; i++) {
            const kn_party *p = island->parties[i];
            if (!p->body || !world->entries[p->who].was_put_to_sleep) continue;
            kn_wake(world, p->who);
            animate_entries(&world, p->who, p->who + 1);
        }
}

static void count_irregular(kn_world *world) {
    bool is_irregular = !kn_floats_are_regular();
    for (uint32_t i = 0; i < world->entry_count; i++) {
        if (world->rolls[i].is_dormant) continue;
        kn_entry *entry = &world->entries[i];
        is_irregular |= entry->is_irregular;
        entry->is_irregular = false;
        if (!entry->body || entry->body->model->slot_count < KN_LARGE_BODY) continue;
        for (uint32_t chunk = 0; chunk < entry->body->model->chunk_count; chunk++) {
            is_irregular |= entry->body->sums[chunk].is_irregular;
            entry->body->sums[chunk].is_irregular = false;
        }
    }
    world->info.irregular_count += is_irregular;
}

static void take_count(kn_world *world, const kn_party *p, bool is_awake) {
    world->info.dropped_count += p->dropped;
    if (!p->body) return;
    kn_entry *entry = &world->entries[p->who];
    const kn_material_table *material = kn_material_of(p->body);
    p->body->is_asleep = !is_awake;
    p->body->has_previous &= is_awake;
    if (!is_awake && kn_keeps_time(p->body) && !kn_is_put_to_sleep(p->body))
        kn_advance_clocks(p->body);
    if (entry->was_reset) kn_release_holds(world, p->who);
    world->info.reset_count += entry->was_reset;
    world->info.sleeping_count -= is_awake;
    world->info.unconverged_count += is_awake && !p->body->is_rigid && material->solve_info &&
                                     !material->solve_info(p->body)->converged;
    entry->was_reset = false;
}

static void finish_step(kn_world *world) {
    const kn_broad_phase *b = world->broad_phase;
    const kn_collision *all = world->collision;
    world->info.sleeping_count = world->info.body_count;
    for (const kn_island *island = b->islands; island < b->islands + b->island_count; island++)
        for (uint32_t i = 0; i < island->count; i++)
            take_count(world, island->parties[i], island->is_awake);
    for (kn_hold *h = all->holds; h < all->holds + all->hold_count; h++)
        memcpy(h->was, h->place, sizeof h->was);
    kn_index_landed_colliders(world);
    kn_follow_pairs(world);
    kn_tear_bodies(world);
    count_irregular(world);
    kn_leave_dormant(world);
    world->info.step_count++;
}

static void time_step(kn_world *world, double seconds, double end) {
    world->seconds = seconds;
    world->passed_steps = (uint32_t)((uint64_t)end - (uint64_t)world->clock);
    kn_stir_for_step(world);
}

/* A host that pauses goes on pushing and asking in each frame. */
static void pause_world(kn_world *world) {
    for (kn_entry *entry = world->entries; entry < world->entries + world->entry_count; entry++)
        if (entry->body) kn_clear_forces(entry->body);
    world->collision->pairs.are_heard = true;
}

kn_status kn_world_step_by(kn_world *world, double seconds) {
    const double longest = KN_LONGEST_STEP * (1 + 1e-6); /* a host may clamp in floats */
    if (!world || !(seconds >= 0 && seconds <= longest * world->blob->info.step))
        return KN_ERROR_ARGUMENT;
    if (seconds < KN_SHORTEST_STEP * world->blob->info.step) return pause_world(world), KN_OK;
    kn_traps traps = kn_mask_traps();
    kn_drop_destroyed(world);
    double end = kn_count_on(world->clock, seconds / world->blob->info.step);
    time_step(world, seconds, end);
    kn_world_move_gloves(world, end);
    kn_move_colliders(world, end);
    animate_bodies(world);
    kn_move_mounts(world);
    kn_world_do_events(world, end);
    kn_run_broad_phase(world);
    rouse_islands(world);
    step_islands(world);
    finish_step(world);
    world->clock = end;
    world->info.time = end * world->blob->info.step;
    return kn_unmask_traps(traps, KN_OK);
}

void kn_world_step(kn_world *world) {
    if (world) kn_world_step_by(world, world->blob->info.step);
}
