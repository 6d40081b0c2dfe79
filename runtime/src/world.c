/* Creates worlds, and spawns and removes their bodies. */
#include "world.h"

#include "support.h"

#define MAX_SPEED 1e9       /* m/s and rad/s */
#define MAX_TIME_OFFSET 1e9 /* s */

enum { FEWEST_SEATS = 16, MOST_ROOM = 1 << 20, MOST_SEATS = 1 << 24, PAIRS_EACH = 48 };

/* Without `world` it only measures. */
static uint64_t lay_out_world(kn_world *world, const kn_world_def *def) {
    const kn_scene_data *data = &def->blob->data;
    kn_carver from = {(char *)world, 0};
    kn_world measured = {0};
    kn_carve(&from, 1, sizeof *world + data->gloves.count * sizeof(kn_glove_state));
    if (!world) world = &measured;
    world->collider_count =
        data->colliders.count + KN_HAND_BONES * data->gloves.count + def->collider_room;
    world->hold_count = data->events.count + def->hold_room;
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

static kn_body *create_body(const kn_world *world, const kn_body_def *def, kn_error *error) {
    kn_body *body = kn_body_create(def, &world->allocator);
    if (!body)
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for a body of %u nodes",
                (uint64_t)def->model->info.node_count);
    return body;
}

static void settle_in(const kn_world *world, kn_body *body, const kn_body_def *def) {
    body->spawned_as = *def;
    body->kernels = world->kernels;
    body->gloves = world->gloves;
    body->glove_count = world->blob->info.glove_count;
}

static bool find_heirs(kn_world *world, uint32_t count, kn_seating *describe, const void *context,
                       kn_error *error) {
    for (uint32_t i = 0; i < count; i++) {
        kn_seat *seat = &world->seats[i];
        kn_body_def def = kn_default_body_def(NULL);
        if (!describe(world, context, i, &def, error)) return false;
        if (!def.model) continue;
        seat->heir = seat->body && seat->body->spawned_as.model == def.model
                         ? seat->body
                         : create_body(world, &def, error);
        if (!seat->heir) return false;
    }
    return true;
}

bool kn_reseat(kn_world *world, uint32_t count, kn_seating *describe, const void *context,
               kn_error *error) {
    uint32_t capacity = FEWEST_SEATS, end = count > world->seat_count ? count : world->seat_count;
    while (capacity < count && capacity < MOST_SEATS) capacity *= 2;
    if (count > capacity || (count > world->seat_capacity && !grow_seats(world, capacity)))
        return kn_fail(error, KN_ERROR_MEMORY, "out of memory for %u bodies", (uint64_t)count);
    bool is_found = find_heirs(world, count, describe, context, error);
    if (is_found) world->info.body_count = 0;
    for (uint32_t i = 0; i < end; i++) {
        kn_seat *seat = &world->seats[i];
        if (seat->heir != seat->body)
            kn_body_destroy(is_found ? seat->body : seat->heir, &world->allocator);
        if (is_found) *seat = (kn_seat){seat->heir};
        seat->heir = NULL;
        kn_body_def def = kn_default_body_def(NULL);
        if (!is_found || !seat->body || !describe(world, context, i, &def, NULL)) continue;
        settle_in(world, seat->body, &def);
        world->info.body_count++;
    }
    if (is_found) world->seat_count = count;
    return is_found;
}

static bool describe_placement(const kn_world *world, const void *context, uint32_t seat,
                               kn_body_def *def, kn_error *error) {
    (void)context;
    const kn_placement *placement = &world->blob->placements[seat];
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
    memset(world->gloves, 0, world->allocated - offsetof(kn_world, gloves));
    lay_out_world(world, &world->created_as);
    world->info = (kn_world_info){world->info.isa, world->seat_count};
    world->first_free = KN_NONE;
    world->scene_body_count = 0;
    kn_world_move_gloves(world, 0);
    kn_world_move_colliders(world, 0);
    world->scene_body_count = world->seat_count;
}

void kn_empty_world(kn_world *world) {
    kn_reseat(world, 0, describe_placement, NULL, NULL);
    begin_anew(world);
}

kn_status kn_world_reset(kn_world *world, kn_error *error) {
    kn_error own;
    if (!error) error = &own;
    if (!world)
        return kn_fail(error, KN_ERROR_ARGUMENT, "kn_world_reset needs a world"), error->status;
    if (!kn_reseat(world, world->created_as.spawn_scene ? world->blob->info.body_count : 0,
                   describe_placement, NULL, error))
        return error->status;
    begin_anew(world);
    for (uint32_t i = 0; i < world->seat_count; i++) {
        kn_body *body = world->seats[i].body;
        kn_body_def def = body->spawned_as;
        kn_body_wipe(body);
        settle_in(world, body, &def);
        kn_body_reset(body);
        world->seats[i].generation = 1;
    }
    return KN_OK;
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
           grow_seats(world, world->seat_capacity ? 2 * world->seat_capacity : FEWEST_SEATS);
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
        (reserve_seat(world) || kn_fail(error, KN_ERROR_MEMORY, "out of memory for more bodies"));
    kn_body *body = is_ready ? create_body(world, &own, error) : NULL;
    if (!body) return (kn_body_id){0};
    settle_in(world, body, &own);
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
