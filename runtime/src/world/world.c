/* Creates worlds, and spawns and removes their bodies. */
#include "world/world.h"

#include "base/error.h"
#include "contact/contact.h"
#include "contact/level/saved.h"
#include "direction/direction.h"
#include "simd/isa.h"

#define MAX_SPEED 1e9       /* m/s and rad/s */
#define MAX_TIME_OFFSET 1e9 /* s */

enum { MIN_ENTRIES = 16, MAX_CAPACITY = 1 << 20, MAX_ENTRIES = 1 << 24 };

/* Without `world` it only measures. */
static uint64_t lay_out_world(kn_world *world, const kn_world_def *def) {
    kn_arena from = {(char *)world, 0};
    kn_arena_take(&from, 1, sizeof *world + def->blob->data.gloves.count * sizeof(kn_glove_state));
    kn_collision *collision = kn_lay_out_collision(&from, def);
    if (!world) return from.used;
    world->collision = collision;
    return world->allocated = from.used;
}

static bool grow_entries(kn_world *world, uint32_t capacity) {
    uint64_t things = (uint64_t)capacity + kn_colliders_of(world)->count;
    kn_arena from = {0};
    kn_arena_take(&from, capacity, sizeof(kn_entry));
    kn_lay_out_broad_phase(&from, things);
    from = (kn_arena){kn_allocate(&world->allocator, from.used), 0};
    if (!from.memory) return false;
    kn_entry *entries = kn_arena_take(&from, capacity, sizeof *entries);
    world->broad_phase = kn_lay_out_broad_phase(&from, things);
    if (world->entries) memcpy(entries, world->entries, world->entry_count * sizeof *entries);
    kn_release(&world->allocator, world->entries, world->entries_allocated);
    world->entries = entries;
    world->entries_allocated = from.used;
    world->entry_capacity = capacity;
    return true;
}

static kn_body *create_body(const kn_world *world, const kn_body_def *def, kn_error *error) {
    kn_body *body = kn_body_create(def, &world->allocator);
    if (!body)
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for a body of %u nodes",
                (uint64_t)def->model->info.node_count);
    return body;
}

static void adopt(const kn_world *world, kn_body *body, const kn_body_def *def) {
    body->spawned_as = *def;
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
        entry->replacement = entry->body && entry->body->spawned_as.model == def.model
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
            kn_body_destroy(is_found ? entry->body : entry->replacement, &world->allocator);
        if (is_found)
            *entry = (kn_entry){entry->replacement, .is_new = entry->replacement != entry->body};
        entry->replacement = NULL;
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
    world->first_free = KN_NONE;
    world->scene_body_count = 0;
    kn_world_move_gloves(world, 0);
    kn_move_colliders(world, 0);
    world->scene_body_count = world->entry_count;
}

void kn_empty_world(kn_world *world) {
    kn_replace_bodies(world, 0, describe_placement, NULL, NULL);
    begin_anew(world);
}

kn_status kn_world_reset(kn_world *world, kn_error *error) {
    kn_error own;
    if (!error) error = &own;
    if (!world)
        return kn_fail(error, KN_ERROR_ARGUMENT, "kn_world_reset needs a world"), error->status;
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
        world->entries[i].generation = 1;
    }
    return KN_OK;
}

kn_world *kn_world_create(const kn_world_def *def, kn_error *error) {
    kn_world_def own = kn_default_world_def(NULL);
    if (!kn_read_sized(&own, sizeof own, def, KN_SIZE_THROUGH(kn_world_def, hold_room)) ||
        !own.blob || own.collider_room > MAX_CAPACITY || own.hold_room > MAX_CAPACITY ||
        !kn_allocator_is_whole(&own.allocator)) {
        kn_fail(error, KN_ERROR_ARGUMENT,
                "kn_world_create needs a def from kn_default_world_def, with a blob, rooms of up "
                "to 2^20, and both "
                "allocator hooks or neither");
        return NULL;
    }
    if (!kn_choose_isa(&own.isa)) {
        const char *name = kn_isa_name(own.isa);
        kn_fail(error, KN_ERROR_ISA,
                "this processor or build lacks %s; any other gives the same result",
                name ? name : "that instruction set");
        return NULL;
    }
    kn_world *world = kn_allocate(&own.allocator, lay_out_world(NULL, &own));
    if (!world) {
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for a world");
        return NULL;
    }
    *world = (kn_world){
        .info.isa = own.isa,
        .blob = own.blob,

        .allocator = own.allocator,
        .threads = own.threads,
        .created_as = own,
    };
    lay_out_world(world, &own);
    if (kn_world_reset(world, error) == KN_OK) return world;
    kn_world_destroy(world);
    return NULL;
}

void kn_world_destroy(kn_world *world) {
    if (!world) return;
    kn_allocator allocator = world->allocator;
    for (uint32_t i = 0; i < world->entry_count; i++)
        kn_body_destroy(world->entries[i].body, &allocator);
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
    if (def->model->info.cut_count)
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "the model is a cut body's own; spawn from the blob's");
    if (def->model->step != world->blob->info.step)
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "the model was baked for another step than the world's; give both scenes "
                       "the same step");
    const char *wrong = !kn_doubles_within(def->position, 3, KN_MAX_DISTANCE) ? "position"
                        : !kn_normalize_rotation(def->rotation)               ? "rotation"
                        : !kn_floats_within(def->velocity, 3, MAX_SPEED)      ? "velocity"
                        : !kn_floats_within(def->spin, 3, MAX_SPEED)          ? "spin"
                        : !kn_within(def->time_offset, MAX_TIME_OFFSET)       ? "time_offset"
                        : !(def->friction >= 0 && def->friction <= 1e3f)      ? "friction"
                                                                              : NULL;
    return !wrong ||
           kn_fail(error, KN_ERROR_ARGUMENT, "the body's %s is not finite or out of range", wrong);
}

kn_body_id kn_body_spawn(kn_world *world, const kn_body_def *def, kn_error *error) {
    kn_body_def own = kn_default_body_def(NULL);
    bool is_ready =
        kn_read_sized(&own, sizeof own, def, KN_SIZE_THROUGH(kn_body_def, meets_itself)) && world &&
        own.model;
    if (!is_ready)
        kn_fail(error, KN_ERROR_ARGUMENT,
                "kn_body_spawn needs a world, and a def from kn_default_body_def with a model");
    is_ready =
        is_ready && kn_check_body_def(world, &own, error) &&
        (reserve_entry(world) || kn_fail(error, KN_ERROR_MEMORY, "out of memory for more bodies"));
    kn_body *body = is_ready ? create_body(world, &own, error) : NULL;
    if (!body) return (kn_body_id){0};
    adopt(world, body, &own);
    kn_body_reset(body);
    uint32_t index = world->first_free;
    if (index == KN_NONE) index = world->entry_count++;
    else world->first_free = world->entries[index].next_free;
    world->entries[index].body = body;
    world->info.body_count++;
    return (kn_body_id){index, ++world->entries[index].generation};
}

kn_status kn_body_remove(kn_world *world, kn_body_id id) {
    if (!kn_find_body(world, id)) return KN_ERROR_NO_BODY;
    kn_entry *entry = &world->entries[id.index];
    kn_release_holds(world, id.index);
    if (entry->body->model->collides) {
        kn_extent left = kn_body_extent(world, entry->body);
        kn_wake_near(world, &left);
    }
    kn_body_destroy(entry->body, &world->allocator);
    entry->body = NULL;
    world->info.body_count--;
    if (entry->generation < UINT32_MAX) { /* an entry that has used up its ids stays empty */
        entry->next_free = world->first_free;
        world->first_free = id.index;
    }
    return KN_OK;
}
