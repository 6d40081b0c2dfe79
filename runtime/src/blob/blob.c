/* Loads a blob: the header, the table of sections, and the scene. */
#include "blob/blob.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "blob/check.h"

#define REBAKE "; bake it again from its scene"

uint64_t kn_checksum(const void *blob, size_t size) {
    uint64_t sum = 0xcbf29ce484222325u;
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        if (at != offsetof(kn_header, checksum)) memcpy(&word, (const char *)blob + at, 8);
        sum = kn_hash_word(sum, word);
    }
    return sum;
}

static bool starts_with_magic(const char *bytes, size_t size) {
    for (size_t i = 0; i < size && i < sizeof KN_MAGIC - 1; i++)
        if (bytes[i] != KN_MAGIC[i]) return false;
    return size > 0;
}

static bool check_header(const void *bytes, size_t size, kn_error *error) {
    const kn_header *header = bytes;
    if (!starts_with_magic(bytes, size))
        return kn_fail(error, KN_ERROR_NOT_A_BLOB,
                       "not a Knead blob: it does not start as the output of `knead bake` does");
    if (size < sizeof *header)
        return kn_fail(error, KN_ERROR_SIZE, "the blob is cut short inside its header" REBAKE);
    if (header->version > KN_FORMAT_VERSION)
        return kn_fail(error, KN_ERROR_VERSION,
                       "the blob has format %u, but Knead " KN_VERSION
                       " reads up to format %u; use a newer Knead",
                       (uint64_t)header->version, (uint64_t)KN_FORMAT_VERSION);
    if (header->size != size || size % KN_SECTION_ALIGNMENT != 0)
        return kn_fail(error, KN_ERROR_SIZE, "the blob has %u bytes, but its header says %u" REBAKE,
                       (uint64_t)size, header->size);
    if (header->checksum != kn_checksum(bytes, size))
        return kn_fail(error, KN_ERROR_CHECKSUM,
                       "the blob is damaged: its checksum does not match" REBAKE);
    return true;
}

static const kn_section *section_table(const kn_header *header) {
    return (const kn_section *)(header + 1);
}

static const char *check_table(const kn_header *header) {
    uint64_t end = sizeof *header + (uint64_t)header->section_count * sizeof(kn_section);
    if (header->version == 0) return "its format is 0";
    if (end > header->size) return "its table of sections runs past its end";
    for (uint32_t i = 0; i < header->section_count; i++) {
        const kn_section *section = &section_table(header)[i];
        if (section->offset % KN_SECTION_ALIGNMENT != 0) return "a section is not aligned";
        if (section->offset < end) return "two sections overlap";
        if (section->offset > header->size || section->size > header->size - section->offset)
            return "a section runs past its end";
        end = section->offset + section->size;
    }
    return NULL;
}

typedef struct binding {
    char tag[5];
    uint16_t offset,
        element_size; /* the first is of its array, in a kn_scene_data or a kn_model_data */
} binding;

#define SCENE_BINDING(name, tag, element, bytes) {tag, offsetof(kn_scene_data, name), bytes},
#define MODEL_BINDING(name, tag, element, bytes) {tag, offsetof(kn_model_data, name), bytes},
static const binding scene_bindings[] = {KN_SCENE_SECTIONS(SCENE_BINDING){""}};
static const binding model_bindings[] = {KN_MODEL_SECTIONS(MODEL_BINDING){""}};

/* Points the array that a section belongs to at its bytes. Unknown tags are passed over. */
static const char *bind_section(void *data, const binding *b, const kn_header *header,
                                const kn_section *section) {
    while (*b->tag && KN_TAG(b->tag) != section->tag) b++;
    if (!*b->tag) return NULL;
    struct {
        const char *at;
        uint32_t count;
    } array;
    memcpy(&array, (char *)data + b->offset, sizeof array);
    if (array.at) return "a section is there twice";
    if (section->size % b->element_size != 0 || section->size / b->element_size > INT32_MAX)
        return "a section has an impossible size";
    array.at = (const char *)header + section->offset;
    array.count = (uint32_t)(section->size / b->element_size);
    memcpy((char *)data + b->offset, &array, sizeof array);
    return NULL;
}

static const char *load_scene(kn_scene_data *data, const kn_header *header) {
    const char *problem = check_table(header);
    for (uint32_t i = 0; i < header->section_count && !problem; i++)
        if (section_table(header)[i].model == KN_NONE)
            problem = bind_section(data, scene_bindings, header, &section_table(header)[i]);
    return problem ? problem : kn_check_scene(data);
}

static const char *bind_models(kn_blob *blob, const kn_header *header) {
    for (uint32_t i = 0; i < header->section_count; i++) {
        const kn_section *section = &section_table(header)[i];
        if (section->model == KN_NONE) continue;
        if (section->model >= blob->info.model_count) return "a section belongs to no model";
        const char *problem =
            bind_section(&blob->models[section->model].data, model_bindings, header, section);
        if (problem) return problem;
    }

    return NULL;
}

static void describe_scene(kn_blob *blob, uint32_t version) {
    const kn_scene_data *data = &blob->data;
    const kn_stored_scene *scene = data->scene.at;
    blob->info = (kn_scene_info){
        .format_version = version,
        .body_count = data->bodies.count,
        .model_count = scene->model_count,
        .step = scene->step,
        .duration = scene->duration,
        .gravity = {scene->gravity[0], scene->gravity[1], scene->gravity[2]},
        .has_ground = data->ground.count > 0,
        .has_water = data->water.count > 0,
        .has_wind = data->wind.count > 0,
        .collider_count = data->colliders.count,
        .ground_height = data->ground.count > 0 ? data->ground.at->height : 0,
        .water_level = data->water.count > 0 ? data->water.at->level : 0,
        .water_density = data->water.count > 0 ? data->water.at->density : 0,
    };
    for (uint32_t i = 0; i < data->events.count; i++)
        blob->info.cut_count += data->events.at[i].kind == KN_EVENT_CUT;
    for (uint32_t i = 0; i < data->bodies.count; i++) {
        const kn_stored_body *body = &data->bodies.at[i];
        kn_placement *placement = &blob->placements[i];
        placement->name = body->name;
        placement->model = &blob->models[body->model];
        placement->time_offset = body->time_offset;
        placement->groups = body->groups;
        placement->meets = body->meets;
        placement->friction = body->friction;
        placement->meets_itself = body->meets_itself != 0;
        memcpy(placement->position, body->position, sizeof placement->position);
        memcpy(placement->rotation, body->rotation, sizeof placement->rotation);
        memcpy(placement->velocity, body->velocity, sizeof placement->velocity);
        memcpy(placement->spin, body->spin, sizeof placement->spin);
        memcpy(placement->color, body->color, sizeof placement->color);
    }
}

static void describe_gloves(kn_blob *blob) {
    blob->info.glove_count = blob->data.gloves.count;
    for (uint32_t i = 0; i < blob->info.glove_count; i++) {
        const kn_stored_glove *stored = &blob->data.gloves.at[i];
        kn_hand_def *def = &blob->gloves[i].placement;
        *def = (kn_hand_def){sizeof *def, stored->is_left != 0, .scale = stored->scale};
        memcpy(def->position, stored->position, sizeof def->position);
        memcpy(def->rotation, stored->rotation, sizeof def->rotation);
        blob->gloves[i].info =
            (kn_glove_info){stored->name, def, *stored->device ? stored->device : NULL,
                            (const float *)stored->calibration};
    }
}

static kn_blob *allocate_blob(const kn_scene_data *data, const kn_allocator *allocator) {
    uint64_t models = data->scene.at->model_count, bodies = data->bodies.count;
    uint64_t size = sizeof(kn_blob) + models * sizeof(kn_model) + bodies * sizeof(kn_placement) +
                    data->gloves.count * sizeof(kn_glove);
    kn_blob *blob = kn_allocate(allocator, size);
    if (!blob) return NULL;
    blob->data = *data;
    blob->models = (kn_model *)(blob + 1);
    blob->placements = (kn_placement *)(blob->models + models);
    blob->gloves = (kn_glove *)(blob->placements + bodies);
    blob->allocator = *allocator;
    blob->allocated = size;
    blob->user_count = 1;
    return blob;
}

kn_blob *kn_refuse_malformed(const char *problem, kn_error *error) {
    kn_fail(error, KN_ERROR_MALFORMED, "the blob is malformed: %s" REBAKE, problem);
    return NULL;
}

kn_blob *kn_blob_open(const void *bytes, size_t size, const kn_allocator *allocator,
                      kn_error *error) {
    const kn_allocator standard = {0};
    if (!allocator) allocator = &standard;
    if (!bytes || (uintptr_t)bytes % 8 != 0 || !kn_allocator_is_whole(allocator)) {
        kn_fail(error, KN_ERROR_ARGUMENT,
                "kn_blob_load needs bytes aligned to 8, and both allocator hooks or neither");
        return NULL;
    }
    if (!check_header(bytes, size, error)) return NULL;

    const kn_header *header = bytes;
    kn_scene_data data = {0};
    const char *problem = load_scene(&data, header);
    if (problem || !data.scene.at) return kn_refuse_malformed(problem, error);

    kn_blob *blob = allocate_blob(&data, allocator);
    if (!blob) {
        kn_fail(error, KN_ERROR_MEMORY, "out of memory for the blob's index");
        return NULL;
    }
    blob->checksum = header->checksum;
    describe_scene(blob, header->version);
    describe_gloves(blob);
    problem = bind_models(blob, header);
    if (!problem) return blob;
    kn_blob_destroy(blob);
    return kn_refuse_malformed(problem, error);
}

const kn_scene_info *kn_blob_scene(const kn_blob *blob) {
    return blob ? &blob->info : NULL;
}

const char *kn_blob_note(const kn_blob *blob, uint32_t index, const char **name) {
    if (!blob || index >= blob->data.notes.count) return NULL;
    if (name) *name = blob->data.note_text.at + blob->data.notes.at[index].name;
    return blob->data.note_text.at + blob->data.notes.at[index].value;
}

const kn_placement *kn_blob_body(const kn_blob *blob, uint32_t index) {
    return blob && index < blob->info.body_count ? &blob->placements[index] : NULL;
}

uint32_t kn_blob_find_body(const kn_blob *blob, const char *name) {
    for (uint32_t i = 0; name && kn_blob_body(blob, i); i++)
        if (kn_same_text(blob->placements[i].name, name)) return i;
    return KN_NONE;
}
