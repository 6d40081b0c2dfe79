/* Saves and restores a world: a header as a blob's, a table of its entries, the triangles of the
 * host's colliders, and then the rest. */
#include "base/error.h"
#include "body/measure.h"
#include "contact/contact.h"
#include "contact/level/saved.h"
#include "world/world.h"

#define STATE_MAGIC "KNSTA\r\n\x1a"

enum { STATE_VERSION = 3 };

/* Its `section_count` is that of entries. */
typedef struct state_header {
    kn_header header;
    uint64_t blob; /* its checksum */
} state_header;

typedef struct saved_entry {
    uint64_t blob;
    uint32_t model; /* KN_NONE for an empty entry */
    uint32_t groups, meets, meets_itself;
    double position[3], time_offset;
    float rotation[4], velocity[3], spin[3], friction;
    uint32_t zero;
    double scale; /* from here on, since format 3 */
    uint64_t user_data;
} saved_entry;

static size_t entry_size(uint32_t version) {
    return version < 3 ? offsetof(saved_entry, scale) : sizeof(saved_entry);
}

_Static_assert(sizeof(state_header) == 40 && sizeof(saved_entry) == 120, "no padding");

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
        (to).scale = (from).scale;                                                                 \
        (to).user_data = (from).user_data;                                                         \
        (to).meets_itself = (from).meets_itself != 0;                                              \
    } while (0)

static void serialize_entries(kn_archive *t, kn_world *world) {
    KN_SERIALIZE(t, world->first_free);
    kn_serialize_count(t, &world->scene_body_count, world->entry_count);
    if (t->version < 3) world->scene_generation = 1;
    else KN_SERIALIZE(t, world->scene_generation);
    for (kn_entry *entry = world->entries; entry < world->entries + world->entry_count; entry++) {
        KN_SERIALIZE(t, entry->generation);
        if (!entry->body) KN_SERIALIZE(t, entry->next_free);
        if (t->version < 3) continue;
        kn_serialize_flag(t, &entry->was_let_go);
        kn_serialize_flag(t, &entry->was_parted);
        kn_serialize_flag(t, &entry->has_vacated);
        if (entry->has_vacated) KN_SERIALIZE(t, entry->vacated);
    }
    for (uint32_t entry = world->first_free, count = 0; entry != KN_NONE;
         entry = world->entries[entry].next_free)
        if (!kn_expect(t, entry < world->entry_count && !world->entries[entry].body &&
                              count++ < world->entry_count))
            return;
}

/* Of colliders and of holds: those past these have never been used. */
typedef struct usage {
    uint32_t colliders, holds;
} usage;

static void serialize_clock(kn_archive *t, kn_world *world) {
    double step = world->blob->info.step,
           clock = t->version < 3 ? (double)world->info.step_count : world->clock,
           seconds = t->version < 3 ? step : world->seconds;
    if (t->version >= 3) {
        KN_SERIALIZE(t, clock);
        KN_SERIALIZE(t, seconds);
    }
    if (!t->in || !kn_expect(t, clock >= 0 && clock < 1e15 && seconds > 0 && seconds < 1e9)) return;
    world->clock = clock;
    world->seconds = seconds;
    world->info.time = clock * step;
}

/* So that no id which the saved world gave out is given out here. */
static void note_generations(kn_world *world, usage used) {
    for (uint32_t i = 0; i < world->entry_count; i++)
        kn_note_generation(world, world->entries[i].generation);
    for (uint32_t i = 0; i < used.colliders; i++)
        kn_note_generation(world, kn_colliders_of(world)->at[i].generation);
    for (uint32_t i = 0; i < used.holds; i++)
        kn_note_generation(world, world->collision->holds[i].generation);
}

static void serialize_world(kn_archive *t, kn_world *world, usage used) {
    kn_world_info *info = &world->info;
    uint64_t *const counts[] = {&info->step_count,        &info->reset_count,
                                &info->unconverged_count, &info->dropped_count,
                                &info->refused_count,     &info->irregular_count};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) KN_SERIALIZE(t, *counts[i]);
    KN_SERIALIZE(t, info->sleeping_count);
    serialize_clock(t, world);
    kn_serialize_surroundings(t, world);
    kn_serialize_pairs(t, &world->collision->pairs);
    serialize_entries(t, world);
    for (uint32_t i = 0; i < world->blob->info.glove_count; i++) {
        KN_SERIALIZE(t, world->gloves[i].hand);
        kn_serialize_flag(t, &world->gloves[i].is_hosted);
    }
    kn_expect(t, used.colliders >= world->blob->info.collider_count);
    for (uint32_t i = 0; i < kn_colliders_of(world)->count && !t->is_malformed; i++)
        if (i < used.colliders) kn_serialize_collider(t, world, i);
        else if (t->in) kn_colliders_of(world)->at[i] = (kn_collider){0};
    for (uint32_t i = 0; i < world->entry_count && !t->is_malformed; i++)
        if (world->entries[i].body) kn_serialize_body(t, world, world->entries[i].body);
    for (uint32_t i = 0; i < world->collision->hold_count; i++)
        if (i < used.holds) kn_serialize_hold(t, world, &world->collision->holds[i]);
        else if (t->in)
            world->collision->holds[i].generation = world->collision->holds[i].count = 0;
}

/* Worlds without a blob are alike if their steps are. */
static uint64_t name_of_scene(const kn_world *world) {
    return world->blob != &world->no_blob ? world->blob->checksum
                                          : kn_hash_number(1, world->blob->info.step);
}

/* Only restoring writes through the world's pointers. */
static void save_world(kn_archive *t, kn_world *world) {
    usage used = {kn_colliders_of(world)->count, world->collision->hold_count};
    while (used.colliders > 0 && !kn_colliders_of(world)->at[used.colliders - 1].generation)
        used.colliders--;
    while (used.holds > 0 && !world->collision->holds[used.holds - 1].generation) used.holds--;
    state_header first = {{{0}, STATE_VERSION, world->entry_count, t->size}, name_of_scene(world)};
    memcpy(first.header.magic, STATE_MAGIC, sizeof first.header.magic);
    KN_SERIALIZE(t, first);
    KN_SERIALIZE(t, used);
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = world->entries[i].body;
        saved_entry saved = {.model = KN_NONE};
        if (body) {
            const kn_model *model = body->spawned_as.model;
            saved.blob = model->blob->checksum;
            saved.model = (uint32_t)(model - model->blob->models);
            COPY_PLACEMENT(saved, body->spawned_as);
        }
        KN_SERIALIZE(t, saved);
    }
    kn_save_level(t, world, used.colliders);
    serialize_world(t, world, used);
    kn_serialize(t, &(uint64_t){0}, -t->at % 8, 1);
}

size_t kn_world_save(const kn_world *world, void *state, size_t room) {
    if (!world) return 0;
    kn_drop_destroyed((kn_world *)world);
    kn_archive t = {.version = STATE_VERSION};
    save_world(&t, (kn_world *)world);
    size_t size = (size_t)t.at;
    if (!state || room < size) return size;
    save_world(&(kn_archive){.out = state, .size = size, .version = STATE_VERSION},
               (kn_world *)world);
    memcpy((char *)state + offsetof(kn_header, checksum), &(uint64_t){kn_checksum(state, size)}, 8);
    return size;
}

typedef struct saved_entries {
    const char *table;
    size_t size; /* of one */
    const kn_blob *const *others;
} saved_entries;

static bool describe_saved(const kn_world *world, const void *context, uint32_t entry,
                           kn_body_def *def, kn_error *error) {
    const saved_entries *all = context;
    saved_entry saved = {.scale = 1};
    memcpy(&saved, all->table + entry * all->size, all->size);
    if (saved.model == KN_NONE) return true;
    const kn_blob *blob = world->blob, *const *next = all->others;
    while (blob && blob->checksum != saved.blob) blob = next ? *next++ : NULL;
    if (!blob || saved.model >= blob->info.model_count)
        return kn_fail(error, KN_ERROR_OTHER_BLOB,
                       "the state has a body from another blob; give that among the others");
    def->model = &blob->models[saved.model];
    COPY_PLACEMENT(*def, saved);
    if (def->scale == 0) def->scale = 1;
    return kn_check_body_def(world, (kn_body_def[]){*def}, error);
}

static bool check_state(const kn_world *world, const char *state, size_t size, state_header *first,
                        usage *used, kn_error *error) {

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
        (uint64_t)first->header.section_count * entry_size(first->header.version) >
            size - sizeof *first - sizeof *used)
        return kn_fail(error, KN_ERROR_SIZE, "the state has %u bytes, and its header disagrees",
                       (uint64_t)size);
    if (first->header.checksum != kn_checksum(state, size))
        return kn_fail(error, KN_ERROR_CHECKSUM,
                       "the state is damaged: its checksum does not match");
    if (first->blob != name_of_scene(world))
        return kn_fail(
            error, KN_ERROR_OTHER_BLOB,
            "the state was saved with another blob; load the one that it was saved with");
    return (used->colliders <= kn_colliders_of(world)->count &&
            used->holds <= world->collision->hold_count) ||
           kn_fail(error, KN_ERROR_NO_ROOM,
                   "the state has more colliders or holds; raise collider_room or hold_room");
}

static kn_status restore(kn_world *world, const void *state, size_t size,
                         const kn_blob *const *others, kn_error *error) {
    state_header first = {0};
    usage used = {0};
    kn_archive t = {state, NULL, sizeof first + sizeof used, size};
    if (!check_state(world, state, size, &first, &used, error)) return error->status;
    const saved_entries entries = {t.in + t.at, entry_size(first.header.version), others};
    t.version = first.header.version;
    t.at += first.header.section_count * entries.size;
    kn_geometry *level = NULL;
    bool is_ready =
        kn_read_level(&t, world, used.colliders, &level, error) &&
        kn_replace_bodies(world, first.header.section_count, describe_saved, &entries, error);
    kn_settle_level(world, level, is_ready);
    if (!is_ready) return error->status;
    serialize_world(&t, world, used);
    for (uint32_t i = 0; i < kn_colliders_of(world)->count; i++) kn_index_collider(world, i);
    note_generations(world, used);
    if (!t.is_malformed) return KN_OK;
    kn_empty_world(world);
    kn_fail(error, KN_ERROR_MALFORMED, "the state is malformed, and the world is now empty");
    return KN_ERROR_MALFORMED;
}

kn_status kn_world_restore(kn_world *world, const void *state, size_t size,
                           const kn_blob *const *others, kn_error *error) {
    kn_error own = {KN_ERROR_ARGUMENT};
    if (!error) error = &own;
    if (!world || !state)
        return kn_fail(error, KN_ERROR_ARGUMENT, "kn_world_restore needs a world and a state"),
               KN_ERROR_ARGUMENT;
    kn_traps traps = kn_mask_traps();
    kn_drop_destroyed(world);
    return kn_unmask_traps(traps, restore(world, state, size, others, error));
}
