/* Creates worlds, and spawns and removes their bodies. */
#include "world.h"

#include "support.h"

#define MAX_SPEED 1e9       /* m/s and rad/s */
#define MAX_TIME_OFFSET 1e9 /* s */

enum { MOST_ROOM = 1 << 20, MOST_SEATS = 1 << 24, PAIRS_EACH = 48 };

/* Without `world` it only measures. */
static uint64_t lay_out_world(kn_world *world, const kn_world_def *def) {
    const kn_scene_data *data = &def->blob->data;
    kn_carver from = {(char *)world, 0};
    kn_world measured = {0};
    kn_carve(&from, 1, sizeof *world + data->gloves.count * sizeof(kn_glove_state));
    if (!world) world = &measured;
    world->collider_count =
        data->colliders.count + KN_HAND_BONES * data->gloves.count + def->collider_room;
    world->hold_count = data->deeds.count + def->hold_room;
    world->colliders = kn_carve(&from, world->collider_count, sizeof *world->colliders);
    world->holds = kn_carve(&from, world->hold_count, sizeof *world->holds);
    kn_lay_out_colliders(&from, def->blob, world);
    return world->allocated = from.used;
}

static bool grow_seats(kn_world *world, uint32_t capacity) {
    kn_carver from = {0};
    kn_seat *old = world->seats;
    uint64_t things = (uint64_t)capacity + world->collider_count;
    for (int pass = 0; pass < 2; pass++) {
        kn_seat *seats = kn_carve(&from, capacity, sizeof *seats);
        for (int i = 0; i < 2; i++) {
            kn_extent *extents = kn_carve(&from, things, sizeof *extents);
            uint64_t *keys = kn_carve(&from, PAIRS_EACH * things, sizeof *keys);
            if (seats) world->extents[i] = extents, world->keys[i] = keys;
        }
        if (seats) world->seats = seats;
        else from = (kn_carver){kn_allocate(&world->allocator, from.used), 0};
        if (!from.memory) return false;
    }
    if (old) memcpy(world->seats, old, world->seat_count * sizeof *old);
    kn_release(&world->allocator, old, world->seats_allocated);
    world->seats_allocated = from.used;
    world->seat_capacity = capacity;
    world->key_room = (uint32_t)(PAIRS_EACH * things);
    return true;
}

static bool spawn_scene(kn_world *world, kn_error *error) {
    for (uint32_t i = 0; i < world->blob->info.body_count; i++) {
        const kn_placement *placement = &world->blob->placements[i];
        kn_body_def def = kn_default_body_def(placement->model);
        memcpy(def.position, placement->position, sizeof def.position);
        memcpy(def.rotation, placement->rotation, sizeof def.rotation);
        memcpy(def.velocity, placement->velocity, sizeof def.velocity);
        memcpy(def.spin, placement->spin, sizeof def.spin);
        def.time_offset = placement->time_offset;
        def.groups = placement->groups;
        def.meets = placement->meets;
        def.friction = placement->friction;
        def.meets_itself = placement->meets_itself;
        if (!kn_body_spawn(world, &def, error).generation) return false;
        world->scene_body_count++;
    }
    return true;
}

kn_world *kn_world_create(const kn_world_def *def, kn_error *error) {
    kn_world_def own = kn_default_world_def(NULL);
    if (!kn_read_sized(&own, sizeof own, def, KN_SIZE_THROUGH(kn_world_def, hold_room)) ||
        !own.blob || own.collider_room > MOST_ROOM || own.hold_room > MOST_ROOM ||
        !kn_allocator_is_whole(&own.allocator)) {
        kn_fail(error, KN_ERROR_ARGUMENT,
                "kn_world_create needs a def from kn_default_world_def, with a blob, rooms of up "
                "to 2^20, and both "
                "allocator hooks or neither");
        return NULL;
    }
    const kn_kernels *kernels = kn_choose_kernels(&own.isa);
    if (!kernels) {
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
        .kernels = kernels,
        .allocator = own.allocator,
        .threads = own.threads,
        .first_free = KN_NONE,
    };
    lay_out_world(world, &own);
    kn_world_move_gloves(world, 0);
    kn_world_move_colliders(world, 0);
    if (!own.spawn_scene || spawn_scene(world, error)) return world;
    kn_world_destroy(world);
    return NULL;
}

void kn_world_destroy(kn_world *world) {
    if (!world) return;
    kn_allocator allocator = world->allocator;
    for (uint32_t i = 0; i < world->seat_count; i++)
        kn_body_destroy(world->seats[i].body, &allocator);
    kn_release(&allocator, world->seats, world->seats_allocated);
    kn_release(&allocator, world, world->allocated);
}

const kn_world_info *kn_world_describe(const kn_world *world) {
    return world ? &world->info : NULL;
}

static bool reserve_seat(kn_world *world) {
    if (world->first_free != KN_NONE || world->seat_count < world->seat_capacity) return true;
    return world->seat_capacity < MOST_SEATS &&
           grow_seats(world, world->seat_capacity ? 2 * world->seat_capacity : 16);
}

static bool read_body_def(const kn_world *world, const kn_body_def *given, kn_body_def *def,
                          kn_error *error) {
    if (!kn_read_sized(def, sizeof *def, given, KN_SIZE_THROUGH(kn_body_def, meets_itself)) ||
        !world || !def->model)
        return kn_fail(
            error, KN_ERROR_ARGUMENT,
            "kn_body_spawn needs a world, and a def from kn_default_body_def with a model");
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
    if (!read_body_def(world, def, &own, error)) return (kn_body_id){0};
    kn_body *body = reserve_seat(world) ? kn_body_create(&own, &world->allocator) : NULL;
    if (!body) {
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for a body of %u nodes",
                (uint64_t)own.model->info.node_count);
        return (kn_body_id){0};
    }
    body->kernels = world->kernels;
    body->gloves = world->gloves;
    body->glove_count = world->blob->info.glove_count;
    kn_body_reset(body);
    uint32_t index = world->first_free;
    if (index == KN_NONE) index = world->seat_count++;
    else world->first_free = world->seats[index].next_free;
    world->seats[index].body = body;
    world->info.body_count++;
    return (kn_body_id){index, ++world->seats[index].generation};
}

kn_status kn_body_remove(kn_world *world, kn_body_id id) {
    if (!kn_world_find(world, id)) return KN_ERROR_NO_BODY;
    kn_seat *seat = &world->seats[id.index];
    kn_release_holds(world, id.index);
    kn_wake_all(world);
    kn_body_destroy(seat->body, &world->allocator);
    seat->body = NULL;
    world->info.body_count--;
    if (seat->generation < UINT32_MAX) { /* a seat that has used up its ids stays empty */
        seat->next_free = world->first_free;
        world->first_free = id.index;
    }
    return KN_OK;
}

kn_body *kn_world_find(const kn_world *world, kn_body_id id) {
    if (!world || id.index >= world->seat_count) return NULL;
    return world->seats[id.index].generation == id.generation ? world->seats[id.index].body : NULL;
}

kn_body *kn_world_rouse(const kn_world *world, kn_body_id id) {
    kn_body *body = kn_world_find(world, id);
    if (body) body->company.still_steps = 0;
    return body;
}

void kn_wake_all(const kn_world *world) {
    for (uint32_t i = 0; i < world->seat_count; i++)
        if (world->seats[i].body) world->seats[i].body->company.still_steps = 0;
}

kn_body_id kn_world_scene_body(const kn_world *world, uint32_t index) {
    return world && index < world->scene_body_count ? (kn_body_id){index, 1} : (kn_body_id){0};
}

const kn_model *kn_body_model(const kn_world *world, kn_body_id id) {
    const kn_body *body = kn_world_find(world, id);
    return body ? body->model : NULL;
}
