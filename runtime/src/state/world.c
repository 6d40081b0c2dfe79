/* Saves and restores a world: a header as a blob's, a table of its seats, and then the rest. */
#include "transfer.h"

#define STATE_MAGIC "KNSTA\r\n\x1a"

enum { STATE_VERSION = 1 };

/* Its `section_count` is that of seats. */
typedef struct state_header {
    kn_header header;
    uint64_t blob; /* its checksum */
} state_header;

typedef struct saved_seat {
    uint64_t blob;
    uint32_t model; /* KN_NONE for an empty seat */
    uint32_t groups, meets, meets_itself;
    double position[3], time_offset;
    float rotation[4], velocity[3], spin[3], friction;
    uint32_t zero;
} saved_seat;

_Static_assert(sizeof(state_header) == 40 && sizeof(saved_seat) == 104, "no padding");

#define COPY_PLACEMENT(to, from)                                                                   \
    do {                                                                                           \
        memcpy((to).position, (from).position, sizeof(to).position);                               \
        memcpy((to).rotation, (from).rotation, sizeof(to).rotation);                               \
        memcpy((to).velocity, (from).velocity, sizeof(to).velocity);                               \
        memcpy((to).spin, (from).spin, sizeof(to).spin);                                           \
        (to).time_offset = (from).time_offset;                                                     \
        (to).groups = (from).groups;                                                               \
        (to).meets = (from).meets;                                                                 \
        (to).friction = (from).friction;                                                           \
        (to).meets_itself = (from).meets_itself != 0;                                              \
    } while (0)

static void pass_seats(kn_transfer *t, kn_world *world) {
    KN_PASS(t, world->first_free);
    kn_pass_count(t, &world->scene_body_count, world->seat_count);
    for (uint32_t i = 0; i < world->seat_count; i++) {
        KN_PASS(t, world->seats[i].generation);
        if (!world->seats[i].body) KN_PASS(t, world->seats[i].next_free);
    }
    for (uint32_t seat = world->first_free, count = 0; seat != KN_NONE;
         seat = world->seats[seat].next_free)
        if (!kn_expect(t, seat < world->seat_count && !world->seats[seat].body &&
                              count++ < world->seat_count))
            return;
}

static void pass_collider(kn_transfer *t, kn_collider *c, bool is_baked) {
    kn_collider_def *def = &c->def;
    uint32_t shape = def->shape;
    if (!is_baked) kn_pass_count(t, &shape, KN_SHAPE_BOX);
    if (t->in) {
        def->size = sizeof *def;
        def->shape = (kn_shape)shape;
    }
    KN_PASS(t, def->half);
    KN_PASS(t, def->position);
    KN_PASS(t, def->rotation);
    KN_PASS(t, def->friction);
    KN_PASS(t, def->groups);
    KN_PASS(t, def->meets);
    KN_PASS(t, def->color);
    KN_PASS(t, c->was);
    KN_PASS(t, c->wanted);
    KN_PASS(t, c->was_half);
    KN_PASS(t, c->generation);
    kn_pass_flag(t, &c->is_used);
    kn_pass_flag(t, &c->is_hosted);
    kn_pass_flag(t, &c->has_moved);
}

static bool can_be_tied(const kn_world *world, uint32_t seat, const kn_embedding *e) {
    const kn_body *body = seat < world->seat_count ? world->seats[seat].body : NULL;
    for (int k = 0; k < 4; k++)
        if (!kn_can_meet(body) || e->nodes[k] >= body->model->info.node_count) return false;
    return true;
}

static void pass_hold(kn_transfer *t, const kn_world *world, kn_hold *h) {
    KN_PASS(t, h->generation);
    kn_pass_count(t, &h->count, KN_TIES);
    if (!h->count) return;
    KN_PASS(t, h->body);
    KN_PASS(t, h->other);
    KN_PASS(t, h->start);
    KN_PASS(t, h->was);
    KN_PASS(t, h->place);
    KN_PASS_ALL(t, h->ties, h->count);
    for (const kn_tie *tie = h->ties; tie < h->ties + h->count; tie++)
        kn_expect(t, can_be_tied(world, h->body, &tie->own) &&
                         (h->other == KN_NONE || can_be_tied(world, h->other, &tie->other)));
}

/* Of colliders and of holds: those past these have never been used. */
typedef struct usage {
    uint32_t colliders, holds;
} usage;

static void pass_world(kn_transfer *t, kn_world *world, usage used) {
    kn_world_info *info = &world->info;
    uint64_t *const counts[] = {&info->step_count,        &info->reset_count,
                                &info->unconverged_count, &info->dropped_count,
                                &info->refused_count,     &info->irregular_count};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) KN_PASS(t, *counts[i]);
    KN_PASS(t, info->sleeping_count);
    pass_seats(t, world);
    for (uint32_t i = 0; i < world->blob->info.glove_count; i++) {
        KN_PASS(t, world->gloves[i].hand);
        kn_pass_flag(t, &world->gloves[i].is_hosted);
    }
    kn_expect(t, used.colliders >= world->blob->info.collider_count);
    for (uint32_t i = 0; i < world->collider_count && !t->is_malformed; i++)
        if (i < used.colliders)
            pass_collider(t, &world->colliders[i], i < world->blob->info.collider_count);
        else if (t->in) world->colliders[i] = (kn_collider){0};
    for (uint32_t i = 0; i < world->seat_count && !t->is_malformed; i++)
        if (world->seats[i].body) kn_pass_body(t, world, world->seats[i].body);
    for (uint32_t i = 0; i < world->hold_count; i++)
        if (i < used.holds) pass_hold(t, world, &world->holds[i]);
        else if (t->in) world->holds[i].generation = world->holds[i].count = 0;
}

/* Only restoring writes through the world's pointers. */
static void save_world(kn_transfer *t, kn_world *world) {
    usage used = {world->collider_count, world->hold_count};
    while (used.colliders > 0 && !world->colliders[used.colliders - 1].generation) used.colliders--;
    while (used.holds > 0 && !world->holds[used.holds - 1].generation) used.holds--;
    state_header first = {{{0}, STATE_VERSION, world->seat_count, t->size}, world->blob->checksum};
    memcpy(first.header.magic, STATE_MAGIC, sizeof first.header.magic);
    KN_PASS(t, first);
    KN_PASS(t, used);
    for (uint32_t i = 0; i < world->seat_count; i++) {
        const kn_body *body = world->seats[i].body;
        saved_seat saved = {.model = KN_NONE};
        if (body) {
            const kn_model *model = body->spawned_as.model;
            saved.blob = model->blob->checksum;
            saved.model = (uint32_t)(model - model->blob->models);
            COPY_PLACEMENT(saved, body->spawned_as);
        }
        KN_PASS(t, saved);
    }
    pass_world(t, world, used);
    kn_pass(t, &(uint64_t){0}, -t->at % 8, 1);
}

size_t kn_world_save(const kn_world *world, void *state, size_t room) {
    if (!world) return 0;
    kn_transfer t = {0};
    save_world(&t, (kn_world *)world);
    size_t size = (size_t)t.at;
    if (!state || room < size) return size;
    save_world(&(kn_transfer){.out = state, .size = size}, (kn_world *)world);
    memcpy((char *)state + offsetof(kn_header, checksum), &(uint64_t){kn_checksum(state, size)}, 8);
    return size;
}

typedef struct saved_seats {
    const char *table;
    const kn_blob *const *others;
} saved_seats;

static bool describe_saved(const kn_world *world, const void *context, uint32_t seat,
                           kn_body_def *def, kn_error *error) {
    const saved_seats *all = context;
    saved_seat saved;
    memcpy(&saved, all->table + seat * sizeof saved, sizeof saved);
    if (saved.model == KN_NONE) return true;
    const kn_blob *blob = world->blob, *const *next = all->others;
    while (blob && blob->checksum != saved.blob) blob = next ? *next++ : NULL;
    if (!blob || saved.model >= blob->info.model_count)
        return kn_fail(error, KN_ERROR_OTHER_BLOB,
                       "the state has a body from another blob; give that among the others");
    def->model = &blob->models[saved.model];
    COPY_PLACEMENT(*def, saved);
    return kn_check_body_def(world, (kn_body_def[]){*def}, error);
}

static bool check_state(const kn_world *world, const char *state, size_t size, state_header *first,
                        usage *used, kn_error *error) {
    if (!world || !state)
        return kn_fail(error, KN_ERROR_ARGUMENT, "kn_world_restore needs a world and a state");
    for (size_t i = 0; i < size && i < sizeof first->header.magic; i++)
        if (state[i] != STATE_MAGIC[i])
            return kn_fail(error, KN_ERROR_NOT_A_BLOB,
                           "not a state: it does not start as kn_world_save's do");
    if (size < sizeof *first + sizeof *used)
        return kn_fail(error, KN_ERROR_SIZE, "the state is cut short inside its header");
    memcpy(first, state, sizeof *first);
    memcpy(used, state + sizeof *first, sizeof *used);
    if (first->header.version > STATE_VERSION)
        return kn_fail(error, KN_ERROR_VERSION,
                       "the state has format %u; use a newer Knead than " KN_VERSION,
                       (uint64_t)first->header.version);
    if (first->header.size != size || size % 8 != 0 ||
        (uint64_t)first->header.section_count * sizeof(saved_seat) >
            size - sizeof *first - sizeof *used)
        return kn_fail(error, KN_ERROR_SIZE, "the state has %u bytes, and its header disagrees",
                       (uint64_t)size);
    if (first->header.checksum != kn_checksum(state, size))
        return kn_fail(error, KN_ERROR_CHECKSUM,
                       "the state is damaged: its checksum does not match");
    if (first->blob != world->blob->checksum)
        return kn_fail(
            error, KN_ERROR_OTHER_BLOB,
            "the state was saved with another blob; load the one that it was saved with");
    return (used->colliders <= world->collider_count && used->holds <= world->hold_count) ||
           kn_fail(error, KN_ERROR_NO_ROOM,
                   "the state has more colliders or holds; raise collider_room or hold_room");
}

kn_status kn_world_restore(kn_world *world, const void *state, size_t size,
                           const kn_blob *const *others, kn_error *error) {
    kn_error own = {KN_ERROR_ARGUMENT};
    if (!error) error = &own;
    state_header first = {0};
    usage used = {0};
    kn_transfer t = {state, NULL, sizeof first + sizeof used, size};
    if (!check_state(world, state, size, &first, &used, error) ||
        !kn_reseat(world, first.header.section_count, describe_saved,
                   &(saved_seats){t.in + t.at, others}, error))
        return error->status;
    t.at += world->seat_count * sizeof(saved_seat);
    pass_world(&t, world, used);
    if (!t.is_malformed) return KN_OK;
    kn_empty_world(world);
    kn_fail(error, KN_ERROR_MALFORMED, "the state is malformed, and the world is now empty");
    return KN_ERROR_MALFORMED;
}
