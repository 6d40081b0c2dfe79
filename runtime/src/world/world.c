/* Creates worlds, and spawns and removes their bodies. */
#include "world/world.h"

#include "base/error.h"
#include "contact/contact.h"
#include "contact/level/saved.h"
#include "direction/direction.h"
#include "simd/isa.h"

#define MAX_TIME_OFFSET 1e9 /* s */
#define MAX_SCALE 100.0
#define EARTH 9.81f /* m/s^2 */

enum { MIN_ENTRIES = 16, MAX_CAPACITY = 1 << 20, MAX_ENTRIES = 1 << 24 };

/* Without `world` it only measures. */
static uint64_t lay_out_world(kn_world *world, const kn_world_def *def) {
    kn_arena from = {(char *)world, 0};
    kn_arena_take(&from, 1, sizeof *world + def->blob->data.gloves.count * sizeof(kn_glove_state));
    kn_collision *collision = kn_lay_out_collision(&from, def);
    if (world) world->collision = collision;
    return from.used;
}

static bool grow_entries(kn_world *world, uint32_t capacity) {
    uint64_t things = (uint64_t)capacity + kn_colliders_of(world)->count;
    kn_arena from = {0};
    kn_arena_take(&from, capacity, sizeof(kn_entry));
    kn_arena_take(&from, capacity, sizeof(kn_roll));
    kn_lay_out_broad_phase(&from, capacity, things);
    from = (kn_arena){kn_allocate(&world->allocator, from.used), 0};
    if (!from.memory) return false;
    kn_entry *entries = kn_arena_take(&from, capacity, sizeof *entries);
    kn_roll *rolls = kn_arena_take(&from, capacity, sizeof *rolls);
    world->broad_phase = kn_lay_out_broad_phase(&from, capacity, things);
    for (uint32_t i = 0; i < world->entry_count; i++) rolls[i].blob = world->rolls[i].blob;
    if (world->entries) memcpy(entries, world->entries, world->entry_count * sizeof *entries);
    kn_release(&world->allocator, world->entries, world->entries_allocated);
    world->entries = entries;
    world->rolls = rolls;
    world->entries_allocated = from.used;
    world->entry_capacity = capacity;
    return true;
}

static kn_body *create_body(const kn_world *world, const kn_body_def *def, kn_error *error) {
    kn_body *body = kn_body_create(def, &world->allocator);
    if (body) kn_use_blob(def->model->blob);
    else
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for a body of %u nodes",
                (uint64_t)def->model->info.node_count);
    return body;
}

static void destroy_body(const kn_world *world, kn_body *body) {
    if (body) kn_leave_blob(body->spawned_as.model->blob);
    kn_body_destroy(body, &world->allocator);
}

static void adopt(const kn_world *world, kn_body *body, const kn_body_def *def) {
    body->spawned_as = *def;
    kn_time_body(body, world->seconds);
    body->isa = world->info.isa;
    body->gloves = world->gloves;
    body->glove_count = world->blob->info.glove_count;
}

static bool find_replacements(kn_world *world, uint32_t count, kn_describe_entry *describe,
                              const void *context, kn_error *error) {
    for (uint32_t i = 0; i < count; i++) {
        kn_entry *entry = &world->entries[i];
        kn_body_def def = kn_default_body_def(NULL);
        if (!describe(world, context, i, &def, error)) return false;
        if (!def.model) continue;
        entry->replacement = entry->body && entry->body->spawned_as.model == def.model &&
                                     entry->body->spawned_as.scale == def.scale
                                 ? entry->body
                                 : create_body(world, &def, error);
        if (!entry->replacement) return false;
    }
    return true;
}

bool kn_replace_bodies(kn_world *world, uint32_t count, kn_describe_entry *describe,
                       const void *context, kn_error *error) {
    uint32_t capacity = MIN_ENTRIES, end = count > world->entry_count ? count : world->entry_count;
    while (capacity < count && capacity < MAX_ENTRIES) capacity *= 2;
    if (count > capacity ||
        ((count > world->entry_capacity || !world->entries) && !grow_entries(world, capacity)))
        return kn_fail(error, KN_ERROR_MEMORY, "out of memory for %u bodies", (uint64_t)count);
    bool is_found = find_replacements(world, count, describe, context, error);
    if (is_found) world->info.body_count = 0;
    for (uint32_t i = 0; i < end; i++) {
        kn_entry *entry = &world->entries[i];
        if (entry->replacement != entry->body)
            destroy_body(world, is_found ? entry->body : entry->replacement);
        if (is_found)
            *entry = (kn_entry){entry->replacement, .is_new = entry->replacement != entry->body};
        entry->replacement = NULL;
        world->rolls[i] = (kn_roll){entry->body ? entry->body->spawned_as.model->blob : NULL};
        kn_body_def def = kn_default_body_def(NULL);
        if (!is_found || !entry->body || !describe(world, context, i, &def, NULL)) continue;
        adopt(world, entry->body, &def);
        world->info.body_count++;
    }
    if (is_found) world->entry_count = count;
    return is_found;
}

static bool describe_placement(const kn_world *world, const void *context, uint32_t entry,
                               kn_body_def *def, kn_error *error) {
    (void)context;
    const kn_placement *placement = &world->blob->placements[entry];
    def->model = placement->model;
    memcpy(def->position, placement->position, sizeof def->position);
    memcpy(def->rotation, placement->rotation, sizeof def->rotation);
    memcpy(def->velocity, placement->velocity, sizeof def->velocity);
    memcpy(def->spin, placement->spin, sizeof def->spin);
    def->time_offset = placement->time_offset;
    def->groups = placement->groups;
    def->meets = placement->meets;
    def->friction = placement->friction;
    def->meets_itself = placement->meets_itself;
    return kn_check_body_def(world, def, error);
}

/* All but the bodies. */
static void begin_anew(kn_world *world) {
    kn_settle_level(world, NULL, true);
    memset(world->gloves, 0, world->allocated - offsetof(kn_world, gloves));
    lay_out_world(world, &world->created_as);
    world->info = (kn_world_info){world->info.isa, world->entry_count};
    world->clock = 0;
    world->seconds = world->blob->info.step;
    world->first_free = KN_NONE;
    world->scene_body_count = 0;
    world->scene_generation = world->first_generation;
    for (uint32_t i = 0; i < world->blob->info.collider_count; i++)
        kn_colliders_of(world)->at[i].generation = world->first_generation;
    kn_reset_surroundings(world);
    kn_world_move_gloves(world, 0);
    kn_move_colliders(world, 0);
    world->scene_body_count = world->entry_count;
}

void kn_empty_world(kn_world *world) {
    kn_replace_bodies(world, 0, describe_placement, NULL, NULL);
    begin_anew(world);
}

static void remove_body(kn_world *world, uint32_t index) {
    kn_entry *entry = &world->entries[index];
    kn_release_holds(world, index);
    kn_vacate(world, index);
    kn_take_lock(&world->lock);
    destroy_body(world, entry->body);
    entry->body = NULL;
    world->rolls[index] = (kn_roll){0};
    entry->next_free = world->first_free;
    world->first_free = index;
    world->info.body_count--;
    kn_free_lock(&world->lock);
}

static void drop_blob(kn_world *world) {
    if (!world->blob->is_destroyed) return;
    kn_leave_blob(world->blob);
    world->blob = world->created_as.blob = &world->no_blob; /* which needs no more memory */
    kn_empty_world(world);
}

void kn_drop_destroyed(kn_world *world) {
    drop_blob(world);
    for (uint32_t i = 0; i < world->entry_count; i++)
        if (world->rolls[i].blob && world->rolls[i].blob->is_destroyed) remove_body(world, i);
}

static kn_status reset(kn_world *world, kn_error *error) {
    drop_blob(world);
    if (!kn_replace_bodies(world, world->created_as.spawn_scene ? world->blob->info.body_count : 0,
                           describe_placement, NULL, error))
        return error->status;
    begin_anew(world);
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_body *body = world->entries[i].body;
        kn_body_def def = body->spawned_as;
        if (!world->entries[i].is_new) kn_body_wipe(body);
        adopt(world, body, &def);
        kn_body_reset(body);
        world->entries[i].generation = world->first_generation;
    }
    return KN_OK;
}

kn_status kn_world_reset(kn_world *world, kn_error *error) {
    kn_error own;
    if (!error) error = &own;
    if (!world)
        return kn_fail(error, KN_ERROR_ARGUMENT, "kn_world_reset needs a world"), error->status;
    kn_traps traps = kn_mask_traps();
    return kn_unmask_traps(traps, reset(world, error));
}

static bool read_world_def(const kn_world_def *def, kn_world_def *own, kn_error *error) {
    if (!kn_read_sized(own, sizeof *own, def, KN_SIZE_THROUGH(kn_world_def, hold_room)) ||
        (own->blob ? own->step != 0 : !(own->step >= 1e-6 && own->step <= 10)) ||
        own->collider_room > MAX_CAPACITY || own->hold_room > MAX_CAPACITY ||
        own->pair_room > MAX_CAPACITY || !kn_allocator_is_whole(&own->allocator))
        return kn_fail(
            error, KN_ERROR_ARGUMENT,
            "kn_world_create needs a def from kn_default_world_def, with a blob or else a step of "
            "1e-6 to 10 s, rooms of up to 2^20, and both allocator hooks or neither");
    if (kn_choose_isa(&own->isa)) return true;
    const char *name = kn_isa_name(own->isa);
    return kn_fail(error, KN_ERROR_ISA,
                   "this processor or build lacks %s; any other gives the same result",
                   name ? name : "that instruction set");
}

static void stand_in_for_blob(kn_world *world, double step) {
    world->no_scene = (kn_stored_scene){step, .gravity = {0, -EARTH, 0}, .sleeps = true};
    world->no_blob.data.scene.at = &world->no_scene;
    world->no_blob.data.scene.count = 1;
    world->no_blob.info =
        (kn_scene_info){KN_FORMAT_VERSION, .step = step, .gravity = {0, -EARTH, 0}};
}

/* Far from those of other serials, and from the small ones of older states. */
static uint32_t choose_generation(const kn_world *world, const kn_world_def *def) {
    uint64_t serial = def->serial ? def->serial
                      : def->blob ? kn_take_serial(def->blob)
                                  : (uintptr_t)world;
    return (uint32_t)kn_hash_word(kn_hash_word(1, serial), def->blob ? def->blob->checksum : 0) |
           1u << 31;
}

kn_world *kn_world_create(const kn_world_def *def, kn_error *error) {
    kn_world_def own = kn_default_world_def(NULL);
    if (!read_world_def(def, &own, error)) return NULL;
    kn_world_def measured = own;
    const kn_blob nothing = {0};
    if (!own.blob) measured.blob = &nothing;
    uint64_t size = lay_out_world(NULL, &measured);
    kn_world *world = kn_allocate(&own.allocator, size);
    if (!world) {
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for a world");
        return NULL;
    }
    *world = (kn_world){.info.isa = own.isa,
                        .allocator = own.allocator,
                        .threads = own.threads,
                        .created_as = own,
                        .allocated = size};
    stand_in_for_blob(world, own.blob ? own.blob->info.step : own.step);
    world->first_generation = world->last_generation = choose_generation(world, &own);
    world->blob = world->created_as.blob = own.blob ? own.blob : &world->no_blob;
    if (own.blob) kn_use_blob(own.blob);
    kn_traps traps = kn_mask_traps();
    lay_out_world(world, &world->created_as);
    if (kn_unmask_traps(traps, kn_world_reset(world, error)) == KN_OK) return world;
    kn_world_destroy(world);
    return NULL;
}

void kn_world_destroy(kn_world *world) {
    if (!world) return;
    kn_allocator allocator = world->allocator;
    for (uint32_t i = 0; i < world->entry_count; i++) destroy_body(world, world->entries[i].body);
    if (world->blob != &world->no_blob) kn_leave_blob(world->blob);
    kn_settle_level(world, NULL, true);
    kn_release(&allocator, world->entries, world->entries_allocated);
    kn_release(&allocator, world, world->allocated);
}

const kn_world_info *kn_world_describe(const kn_world *world) {
    return world ? &world->info : NULL;
}

static bool reserve_entry(kn_world *world) {
    if (world->first_free != KN_NONE || world->entry_count < world->entry_capacity) return true;
    return world->entry_capacity < MAX_ENTRIES &&
           grow_entries(world, world->entry_capacity ? 2 * world->entry_capacity : MIN_ENTRIES);
}

bool kn_check_body_def(const kn_world *world, kn_body_def *def, kn_error *error) {
    if (kn_model_is_own(def->model))
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "the model is a cut or a scaled body's own; spawn from the blob's");
    if (def->scale == 0) def->scale = 1;
    const char *wrong = !kn_doubles_within(def->position, 3, KN_MAX_DISTANCE)       ? "position"
                        : !kn_normalize_rotation(def->rotation)                     ? "rotation"
                        : !kn_is_motion(def->velocity)                              ? "velocity"
                        : !kn_is_motion(def->spin)                                  ? "spin"
                        : !kn_within(def->time_offset, MAX_TIME_OFFSET)             ? "time_offset"
                        : !kn_is_friction(def->friction)                            ? "friction"
                        : !(def->scale >= 1 / MAX_SCALE && def->scale <= MAX_SCALE) ? "scale"
                                                                                    : NULL;
    if (wrong)
        return kn_fail(error, KN_ERROR_ARGUMENT, "the body's %s is not finite or out of range",
                       wrong);
    return kn_is_affordable(world, def->model, def->scale, 1) ||
           kn_fail(error, KN_ERROR_ARGUMENT,
                   "the body would need too many substeps; spawn it larger, or give the world a "
                   "shorter step");
}

kn_body_id kn_body_spawn(kn_world *world, const kn_body_def *def, kn_error *error) {
    kn_body_def own = kn_default_body_def(NULL);
    bool is_ready =
        kn_read_sized(&own, sizeof own, def, KN_SIZE_THROUGH(kn_body_def, meets_itself)) && world &&
        own.model;
    if (is_ready) drop_blob(world);
    if (!is_ready)
        kn_fail(error, KN_ERROR_ARGUMENT,
                "kn_body_spawn needs a world, and a def from kn_default_body_def with a model");
    is_ready =
        is_ready && kn_check_body_def(world, &own, error) &&
        (reserve_entry(world) || kn_fail(error, KN_ERROR_MEMORY, "out of memory for more bodies"));
    kn_traps traps = kn_mask_traps();
    kn_body *body = is_ready ? create_body(world, &own, error) : NULL;
    if (body) {
        adopt(world, body, &own);
        kn_body_reset(body);
    }
    kn_unmask_traps(traps, KN_OK);
    if (!body) return (kn_body_id){0};
    uint32_t index = world->first_free;
    if (index == KN_NONE) index = world->entry_count++;
    else world->first_free = world->entries[index].next_free;
    world->entries[index].body = body;
    world->rolls[index] = (kn_roll){own.model->blob};
    world->info.body_count++;
    world->entries[index].generation = kn_take_generation(world);
    return kn_id_of(world, index);
}

kn_status kn_body_remove(kn_world *world, kn_body_id id) {
    if (!kn_find_body(world, id)) return KN_ERROR_NO_BODY;
    remove_body(world, id.index);
    return KN_OK;
}
